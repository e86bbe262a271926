package container

import (
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
)

// An Array is immutable, and either in memory or in a file. One in a file is read block by
// block, until so many have been needed that reading all is cheaper. Its methods panic on a
// damaged file; see File.Guard.
type Array[T any] struct {
	all  []T
	n    int
	lazy *lazy[T]
}

// Of returns an array in memory.
func Of[T any](s []T) Array[T] { return Array[T]{all: s, n: len(s)} }

type lazy[T any] struct {
	file         *File
	offset, size int64
	loaded       atomic.Pointer[[]T]
	misses       atomic.Int64
	cache        [64]atomic.Pointer[cached]

	// For loading it all:
	once    sync.Once
	filling []T
	claimed atomic.Int64 // bytes
	pending sync.WaitGroup
	failed  atomic.Pointer[error]
}

type cached struct {
	index int64
	data  []byte
}

// Len returns the number of elements.
func (a *Array[T]) Len() int { return a.n }

// Loaded returns the elements if they are in memory, and otherwise nil.
func (a *Array[T]) Loaded() []T {
	if a.lazy != nil {
		if all := a.lazy.loaded.Load(); all != nil {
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

func (a *Array[T]) slowRef(i int) *T { return &a.Slice(i, i+1)[0] }

// Prefetch hints that an element is about to be read. It need not exist.
func (a *Array[T]) Prefetch(i int) {
	if all := a.Loaded(); uint(i) < uint(len(all)) {
		kernel.Prefetch(&all[i])
	}
}

// Slice returns some elements, which must not be changed.
func (a *Array[T]) Slice(from, to int) []T {
	if all := a.Loaded(); all != nil || a.lazy == nil {
		return all[from:to:len(all)]
	}
	return a.read(from, to)
}

// All returns all elements.
func (a *Array[T]) All() []T {
	l := a.lazy
	if all := a.Loaded(); all != nil || l == nil {
		return all
	}
	l.once.Do(func() {
		l.filling = memory.Make[T](a.n)
		l.pending.Add(int((l.size + loadStep - 1) / loadStep))
	})
	// Whoever needs the array meanwhile takes a share: most of the time goes to clearing fresh pages.
	for {
		start := l.claimed.Add(loadStep) - loadStep
		if start >= l.size {
			break
		}
		end := min(start+loadStep, l.size)
		if err := l.file.readBlocks(asBytes(l.filling)[start:end:end], l.offset+stored(start)); err != nil {
			l.failed.CompareAndSwap(nil, &err)
		}
		l.pending.Done()
	}
	if l.pending.Wait(); l.failed.Load() != nil {
		panic(fault{*l.failed.Load()})
	}
	l.loaded.Store(&l.filling)
	return l.filling
}

// An array is loaded in steps of a huge page or two.
const loadStep = 4096 * blockSize

// A single query seldom reads more blocks than this from one array.
const fewMisses = 100

func (a *Array[T]) read(from, to int) []T {
	l, size := a.lazy, int64(unsafe.Sizeof(*new(T)))
	if from < 0 || to < from || to > a.n {
		panic(fault{l.file.blame(damaged("a reference leaves the section at byte %d", l.offset))})
	}
	if from == to {
		return nil
	}
	start, end := int64(from)*size, int64(to)*size
	first, slot := start/blockSize, &l.cache[start/blockSize%int64(len(l.cache))]
	c := slot.Load()
	if c == nil || c.index != first || int64(len(c.data)) < end-first*blockSize {
		blocks := (end-1)/blockSize + 1 - first
		if cost := l.misses.Add(l.file.MissCost + blocks); cost*blockSize > l.size && cost > fewMisses*l.file.MissCost {
			return a.All()[from:to]
		}
		n := min(blocks*blockSize, l.size-first*blockSize)
		c = &cached{first, asBytes(make([]uint64, stored(n)/8+1))[:n]}
		if err := l.file.readBlocks(c.data, l.offset+first*stride); err != nil {
			panic(fault{err})
		}
		slot.Store(c)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&c.data[start-first*blockSize])), to-from)
}
