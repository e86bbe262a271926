package quickstart

import (
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// The heap grows by aligned steps of this size.
	heapStep = 2 * hugePage
	// An object of this size comes from the heap's next free pages, and never from the stack.
	largeObject = 65 << 10
	// MADV_COLLAPSE, which package syscall lacks. Before Linux 6.1 it does nothing.
	collapse = 25
)

func init() {
	probe := make([]byte, largeObject)
	next := uintptr(unsafe.Pointer(&probe[0]))
	advise(next&^(heapStep-1), heapStep, syscall.MADV_HUGEPAGE)
	advise(next&^(hugePage-1), hugePage, collapse) // the page in use has small pages already
}

// advise gives only a hint, so it may fail.
func advise(start, size, advice uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, size, advice)
}
