package storetest

import (
	"golang.org/x/sys/unix"

	"github.com/approx/approx/internal/machine/memory"
)

// defaultAction is a struct sigaction that asks for the system's default. As a package variable it
// never moves, so its address can be passed as a number.
var defaultAction [8]uint64

func (l Limit) apply() error {
	if l.Kill {
		// Go ignores SIGXFSZ, and has no call that restores the default, which is to die with a core dump.
		err := unix.Prctl(unix.PR_SET_DUMPABLE, 0, 0, 0, 0)
		if err != nil {
			return err
		}
		const maskSize = 8
		action := memory.Address(&defaultAction)
		_, _, errno := unix.RawSyscall6(unix.SYS_RT_SIGACTION, uintptr(unix.SIGXFSZ), action, 0, maskSize, 0, 0)
		if errno != 0 {
			return errno
		}
	}
	return unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: l.Bytes, Max: l.Bytes})
}
