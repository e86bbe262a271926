package container

import (
	"sync"
	"sync/atomic"

	"github.com/approx/approx/internal/machine/memory"
)

// A section is the place of an Array in its file, and what has been read of it. It is safe for
// concurrent use.
type section[T any] struct {
	file         *File
	name         string
	offset, size int64 // the size is without checksums

	cache  [256]atomic.Pointer[cached] // by the number of the first block
	spent  atomic.Int64                // what the misses have cost, in blocks of a sweep
	loaded atomic.Pointer[[]T]

	// The state of a load that is under way.
	start   sync.Once
	filling []T
	claimed atomic.Int64 // bytes
	pending sync.WaitGroup
	failed  atomic.Pointer[error]
}

// blockMemory is shared by all files, since a query reads a little from each of many.
var blockMemory memory.Slab

// cached holds some consecutive blocks.
type cached struct {
	first int64
	data  []byte
}

const (
	// A section is loaded in steps of a huge page or two.
	loadStep = 4096 * blockSize
	// A single query seldom reads more blocks than this from one section.
	fewMisses = 100
)

// read returns one or more elements, by reading just their blocks. It declines once the misses have
// cost more than a load would.
func (s *section[T]) read(from, to int, missCost MissCost) (elements []T, ok bool) {
	start := int64(from) * memory.SizeOf[T]()
	end := int64(to) * memory.SizeOf[T]()
	first := start / blockSize
	base := first * blockSize

	slot := &s.cache[first%int64(len(s.cache))]
	c := slot.Load()
	if c == nil || c.first != first || base+int64(len(c.data)) < end {
		blocks := (end-1)/blockSize + 1 - first
		spent := s.spent.Add(int64(missCost) + blocks)
		if spent*blockSize > s.size && spent > fewMisses*int64(missCost) {
			return nil, false
		}
		c = s.readBlocks(first, blocks)
		slot.Store(c)
	}
	return memory.FromBytes[T](c.data[start-base : end-base]), true
}

func (s *section[T]) readInto(buffer *[]uint64, from, to int) []T {
	first := int64(from) * memory.SizeOf[T]() / blockSize
	start := int64(from)*memory.SizeOf[T]() - first*blockSize
	end := int64(to)*memory.SizeOf[T]() - first*blockSize
	size := min((end+blockSize-1)/blockSize*blockSize, s.size-first*blockSize)
	// Words are aligned for every element, and these have room for the checksums too.
	words := stored(size)/8 + 1
	if int64(len(*buffer)) < words {
		*buffer = make([]uint64, words)
	}
	data := memory.AsBytes(*buffer)[:size]
	err := s.file.readBlocks(data, s.offset+first*stride)
	if err != nil {
		panic(fault{err})
	}
	return memory.FromBytes[T](data[start:end])
}

func (s *section[T]) readBlocks(first, blocks int64) *cached {
	size := min(blocks*blockSize, s.size-first*blockSize)
	data := blockMemory.Take(int(stored(size)))[:size] // with room for the checksums
	err := s.file.readBlocks(data, s.offset+first*stride)
	if err != nil {
		panic(fault{err})
	}
	return &cached{first, data}
}

// load reads all n elements, once. Whoever needs them meanwhile takes a share of the steps, since
// most of the time goes to clearing fresh pages.
func (s *section[T]) load(n int) []T {
	s.start.Do(func() {
		s.filling = memory.Make[T](n)
		steps := (s.size + loadStep - 1) / loadStep
		s.pending.Add(int(steps))
	})
	for {
		start := s.claimed.Add(loadStep) - loadStep
		if start >= s.size {
			break
		}
		end := min(start+loadStep, s.size)
		share := memory.AsBytes(s.filling)[start:end:end]
		err := s.file.readBlocks(share, s.offset+stored(start))
		if err != nil {
			s.failed.CompareAndSwap(nil, &err)
		}
		s.pending.Done()
	}
	s.pending.Wait()
	err := s.failed.Load()
	if err != nil {
		panic(fault{*err})
	}
	s.loaded.Store(&s.filling)
	return s.filling
}
