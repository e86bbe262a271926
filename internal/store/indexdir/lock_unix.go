//go:build unix

package indexdir

import (
	"os"

	"golang.org/x/sys/unix"
)

// tryLock takes a lock that ends with the process, however that ends.
func tryLock(file *os.File) error { return unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB) }
