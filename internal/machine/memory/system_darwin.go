package memory

import (
	"math"

	"golang.org/x/sys/unix"
)

func adviseHuge(_, _ uintptr) {}

func systemAvailable() int64 {
	if total, err := unix.SysctlUint64("hw.memsize"); err == nil {
		return int64(total)
	}
	return math.MaxInt64
}
