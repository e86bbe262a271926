//go:build unix

package kernel

import (
	"os"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// guarded returns n elements that end at an unreadable page. Another comes before their first page.
func guarded[T any](t *testing.T, n int) []T {
	page := os.Getpagesize()
	size := n * int(unsafe.Sizeof(*new(T)))
	end := page + (size+page-1)/page*page
	memory, err := unix.Mmap(-1, 0, end+page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, unix.Munmap(memory)) })
	require.NoError(t, unix.Mprotect(memory[page:end], unix.PROT_READ|unix.PROT_WRITE))
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[end-size])), n)
}
