package nodes

import (
	"github.com/approx/approx/internal/machine/memory"
)

const (
	pageBits = 18
	pageSize = 1 << pageBits
)

// An Array grows by whole pages, and is empty when zero. Appending to a slice would hold the old
// copy and the new at once, which more than doubles a tree's peak memory.
type Array[T any] struct {
	pages [][]T
	n     int32
}

// Len returns the number of elements.
func (a *Array[T]) Len() int32 { return a.n }

// At returns the address of an element. It is valid until the next Append.
func (a *Array[T]) At(i int32) *T { return &a.pages[i>>pageBits][i&(pageSize-1)] }

// Append adds an element and returns its index.
func (a *Array[T]) Append(v T) int32 {
	switch {
	case a.n == 0:
		a.pages = [][]T{nil} // the first page grows, so that small arrays stay small
	case a.n%pageSize == 0:
		a.pages = append(a.pages, memory.Make[T](pageSize)[:0])
	}
	last := &a.pages[len(a.pages)-1]
	*last = append(*last, v)
	a.n++
	return a.n - 1
}

// Size returns the bytes that the array takes.
func (a *Array[T]) Size() (bytes int) {
	for _, page := range a.pages {
		bytes += cap(page) * int(memory.SizeOf[T]())
	}
	return bytes
}
