package sais

import "slices"

// A queueID is a symbol, or one of two more.
type queueID uint16

const (
	deferred queueID = 256 + iota // suffixes that wait for the sweep down
	finished                      // those whose predecessor has its row already
	queueCount
)

// queues share one pool of memory, a block at a time. The block that was read last is the next to be
// written, while it is still in the cache. Those that are new come from the start of the pool on.
type queues struct {
	pool      []uint64
	blockSize uint32   // a power of two
	unused    uint32   // no block has lain here or later
	free      []uint32 // blocks, by their starts

	blocks [queueCount][]uint32 // of which the last is not full
	tails  [queueCount]uint32   // where the next word goes
}

func (s *queues) open(pool []uint64, symbols int) {
	s.pool = pool
	for c := range symbols {
		s.extend(queueID(c))
	}
	s.extend(deferred)
	s.extend(finished)
}

// extend gives a queue another block.
func (s *queues) extend(q queueID) {
	if len(s.free) == 0 {
		s.free = append(s.free, s.unused)
		s.unused += s.blockSize
	}
	block := s.free[len(s.free)-1]
	s.free = s.free[:len(s.free)-1]
	s.blocks[q] = append(s.blocks[q], block)
	s.tails[q] = block
}

// length is for a queue whose start has not been taken.
func (s *queues) length(q queueID) int {
	return (len(s.blocks[q])-1)*int(s.blockSize) + int(s.tails[q]%s.blockSize)
}

// takeAll hands over a queue's words in order, some at a time, until it is empty. Use may add to it.
func (s *queues) takeAll(q queueID, use func(words []uint64)) {
	head := s.blocks[q][0]
	for head != s.tails[q] {
		block := s.blocks[q][0]
		if len(s.blocks[q]) == 1 {
			words := s.pool[head:s.tails[q]]
			head = s.tails[q]
			use(words)
			continue
		}
		use(s.pool[head : block+s.blockSize])
		s.free = append(s.free, block)
		s.blocks[q] = s.blocks[q][1:]
		head = s.blocks[q][0]
	}
	s.tails[q] = s.blocks[q][0]
}

// takeLast hands over so many words from the end of a queue, backwards. Use must not add to it.
func (s *queues) takeLast(q queueID, count int, use func(words []uint64)) {
	for count > 0 {
		last := len(s.blocks[q]) - 1
		block := s.blocks[q][last]
		if s.tails[q] == block {
			s.free = append(s.free, block)
			s.blocks[q] = s.blocks[q][:last]
			s.tails[q] = s.blocks[q][last-1] + s.blockSize
			continue
		}
		size := min(uint32(count), s.tails[q]-block)
		s.tails[q] -= size
		count -= int(size)
		words := s.pool[s.tails[q]:][:size]
		slices.Reverse(words)
		use(words)
	}
}
