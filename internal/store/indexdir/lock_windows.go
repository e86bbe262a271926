package indexdir

import (
	"os"

	"golang.org/x/sys/windows"
)

// tryLock takes a lock that ends with the process, however that ends. It lies past the end of the
// file, so that it keeps no reader out.
func tryLock(file *os.File) error {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	return windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: 1})
}
