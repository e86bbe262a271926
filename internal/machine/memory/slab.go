package memory

import "sync"

// A Slab hands out small pieces of memory, aligned for any element. The first come from the heap one by
// one. Once there have been many, they are cut from huge pages, which take a fraction of the time to
// touch. A huge page is freed when none of its pieces is in use.
//
// The zero value is ready, and safe for concurrent use.
type Slab struct {
	mutex sync.Mutex
	taken int // words
	free  []uint64
}

const (
	slabWords  = 4 << 20 / 8 // wherever it starts, it holds a whole huge page
	looseWords = 1 << 20 / 8 // so many are handed out before the first slab
)

// Take returns size bytes that are zero.
func (s *Slab) Take(size int) []byte {
	words := (size + 7) / 8
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.taken += words
	if s.taken < looseWords || words > slabWords/64 {
		return AsBytes(make([]uint64, words))[:size]
	}
	if len(s.free) < words {
		s.free = Make[uint64](slabWords)
	}
	piece := s.free[:words:words]
	s.free = s.free[words:]
	return AsBytes(piece)[:size]
}
