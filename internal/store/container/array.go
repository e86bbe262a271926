package container

import (
	"fmt"

	"github.com/approx/approx/internal/machine/kernel"
)

// An Array is immutable, and either in memory or in a file. One in a file is read block by
// block, until so many have been needed that reading all is cheaper.
//
// If it came from a file, then damage, or an index outside it, is a fault of that file: see
// File.Guard. The slices that it returns are plain ones, with no such check.
type Array[T any] struct {
	all      []T // nil if it is read as needed
	n        int
	section  *section[T] // nil if it was built in memory
	missCost MissCost
}

// A MissCost is how many blocks of one sweep a block read alone is taken to cost. An array is
// loaded when its misses have cost as much as loading would.
type MissCost int64

// The values for MissCost.
const (
	TrueMissCost  MissCost = 6   // as measured, for a reader that knows no more queries will follow
	EagerMissCost MissCost = 128 // the default, since many misses mean that more will
)

// Of returns an array in memory.
func Of[T any](s []T) Array[T] { return Array[T]{all: s, n: len(s)} }

// WithMissCost returns a view of the array whose misses have the given cost. What either of the two
// loads serves both, so each query can have a view of its own.
func (a *Array[T]) WithMissCost(cost MissCost) Array[T] {
	view := *a
	view.missCost = cost
	return view
}

// Len returns the number of elements.
func (a *Array[T]) Len() int { return a.n }

// Loaded returns the elements if they are in memory, and otherwise nil.
func (a *Array[T]) Loaded() []T {
	if a.all == nil && a.section != nil {
		if all := a.section.loaded.Load(); all != nil {
			return *all
		}
	}
	return a.all
}

// At returns an element.
func (a *Array[T]) At(i int) T { return *a.Ref(i) }

// Ref returns the address of an element, which must not be changed.
func (a *Array[T]) Ref(i int) *T {
	if uint(i) < uint(len(a.all)) {
		return &a.all[i]
	}
	return a.slowRef(i)
}

// slowRef is apart so that Ref stays small.
func (a *Array[T]) slowRef(i int) *T {
	all := a.Loaded()
	if uint(i) < uint(len(all)) {
		return &all[i]
	}
	return &a.read(i, i+1)[0]
}

// Prefetch hints that an element is about to be read. It need not exist.
func (a *Array[T]) Prefetch(i int) {
	all := a.Loaded()
	if uint(i) < uint(len(all)) {
		kernel.Prefetch(&all[i])
	}
}

// PrefetchEach is Prefetch for many elements, and faster. Their size is a power of two.
func (a *Array[T]) PrefetchEach(indices []int32) { kernel.PrefetchEach(a.Loaded(), indices) }

// Slice returns some elements, which must not be changed.
func (a *Array[T]) Slice(from, to int) []T {
	all := a.Loaded()
	if uint(from) <= uint(to) && uint(to) <= uint(len(all)) {
		return all[from:to:len(all)]
	}
	return a.read(from, to)
}

// All returns all elements.
func (a *Array[T]) All() []T {
	all := a.Loaded()
	if all != nil || a.section == nil {
		return all
	}
	return a.section.load(a.n)
}

// read returns elements that are not in memory: they are still in the file, or do not exist.
func (a *Array[T]) read(from, to int) []T {
	if from < 0 || to < from || to > a.n {
		a.Fault(fmt.Sprintf("reference to elements %d to %d of %d", from, to, a.n))
	}
	if from == to {
		return nil
	}
	if elements, ok := a.section.read(from, to, a.missCost); ok {
		return elements
	}
	return a.All()[from:to]
}

// ReadInto returns some elements of an array that is gone through once, and may work in the buffer.
// Unlike Slice, it keeps nothing and never loads the rest.
func (a *Array[T]) ReadInto(buffer *[]uint64, from, to int) []T {
	isValid := 0 <= from && from < to && to <= a.n
	if !isValid || a.Loaded() != nil {
		return a.Slice(from, to)
	}
	return a.section.readInto(buffer, from, to)
}
