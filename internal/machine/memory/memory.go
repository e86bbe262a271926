// Package memory tells how much memory is at hand, allocates large arrays, and views memory as
// another type.
package memory

import (
	"fmt"
	"math"
	"runtime/debug"
	"strconv"
	"strings"
)

// Available returns the bytes that this process can still expect to get: the least that
// the system, its container, its resource limits and GOMEMLIMIT allow.
func Available() int64 { return min(systemAvailable(), debug.SetMemoryLimit(-1)) }

// Check returns an error, with the figures, if a job needs more memory than is at hand.
func Check(job string, need int64) error {
	if need < 16<<20 { // not worth asking the system
		return nil
	}
	have := Available()
	if need > have {
		return fmt.Errorf("%s needs about %s of memory, and %s is available", job, Format(need), Format(have))
	}
	return nil
}

const hugePage = 2 << 20

// Make is make for an array that is large and read at random. Where it can, it asks for
// huge pages, which spare most page faults and address translations.
func Make[T any](n int) []T {
	s := make([]T, n)
	bytes := int64(n) * SizeOf[T]()
	if bytes >= hugePage/4 { // touching so many small pages takes longer than clearing a huge one
		adviseHuge(Address(&s[0]), uintptr(bytes))
	}
	return s
}

const units = "KMGTPE"

// Format returns a size in units of 1,024, such as "1.5 GiB".
func Format(bytes int64) string {
	if bytes == 1 {
		return "1 byte"
	}
	if bytes < 1024 {
		return fmt.Sprintf("%d bytes", bytes)
	}
	size := float64(bytes) / 1024
	unit := 0
	for size >= 1024 {
		size /= 1024
		unit++
	}
	return fmt.Sprintf("%.1f %ciB", size, units[unit])
}

// Parse reads a size such as "4096", "64K", "1.5GB" or "2GiB". The units are powers of 1,024.
func Parse(s string) (int64, error) {
	number := strings.TrimSuffix(strings.ToUpper(s), "B")
	number = strings.TrimSuffix(number, "I")
	scale := 1.0
	last := len(number) - 1
	if last >= 0 && strings.IndexAny(number, units) == last {
		power := 1 + strings.IndexByte(units, number[last])
		scale = math.Pow(1024, float64(power))
		number = number[:last]
	}
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	size *= scale
	inRange := size >= 1 && size < 1<<62 // false for NaN
	if err != nil || !inRange {
		return 0, fmt.Errorf("want a size such as 500M or 2G, not %q", s)
	}
	return int64(size), nil
}

// Confine makes the collector keep the process within the memory that is available now. Otherwise
// garbage alone could use up a limit that a job was predicted to fit in.
func Confine() { debug.SetMemoryLimit(Available()) }
