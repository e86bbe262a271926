package sais

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
)

// In the sweeps, a suffix is a word: its start, and above that its context. That is the symbols before
// it, the nearest lowest, and then a bit that shows where they end.
//
// Each symbol has a queue, which stands for the part of its bucket that a sweep fills. A suffix waits
// there for its predecessor's turn, so the nearest symbol of each context is that of the queue.
const contextShift = 31

const maxBlockLog = 9

// A sweeper writes a transform, given the LMS suffixes in order.
type sweeper struct {
	queues
	text   *packed
	out    []byte
	rate   uint64
	rows   []uint32     // of the sampled suffixes
	route  [256]queueID // by the symbol before a suffix
	chosen [1 << maxBlockLog]uint16
}

func newSweeper(text *packed, out []byte, rate int) *sweeper {
	return &sweeper{
		queues: queues{blockSize: 1 << min(bits.Len(text.length>>text.width/64), maxBlockLog)},
		text:   text,
		out:    out,
		rate:   uint64(rate),
		rows:   memory.Make[uint32]((int(text.length) + rate - 1) / rate),
	}
}

// slack is the words that the queues need beyond one for each LMS suffix. A suffix that is taken out
// puts at most one in, so these are for blocks that are not full.
func (s *sweeper) slack() int { return (s.text.symbols() + 5) * int(s.blockSize) }

// sweep takes the LMS suffixes in order, and how many begin with each symbol.
func (s *sweeper) sweep(pool []uint64, seeds []int32, starting []int) {
	s.open(pool, s.text.symbols())
	s.sweepDown(s.sweepUp(seeds, starting))
}

// sweepUp writes the rows of the L suffixes. It defers those whose predecessor is of type S, and
// returns how many of them begin with each symbol.
func (s *sweeper) sweepUp(seeds []int32, starting []int) (deferring []int) {
	deferring = make([]int, len(starting))
	for c := range starting {
		s.route[c] = queueID(c)
	}
	empty := s.withContext(uint64(s.text.length))
	s.out[0] = byte(empty>>contextShift) & s.symbolMask()
	s.enqueue([]uint64{empty})
	bucketStart := 1
	for c, count := range starting {
		before := s.length(deferred)
		s.drain(queueID(c), bucketStart, +1)
		deferring[c] = s.length(deferred) - before
		s.route[c] = deferred
		s.enqueueSeeds(seeds[:count])
		seeds = seeds[count:]
		bucketStart += int(s.text.counts[c])
	}
	return deferring
}

// sweepDown writes the rows of the S suffixes.
func (s *sweeper) sweepDown(deferring []int) {
	for c := range deferring {
		s.route[c] = queueID(c)
	}
	bucketEnd := len(s.out)
	for c, count := range slices.Backward(deferring) {
		s.drain(queueID(c), bucketEnd-1, -1)
		s.route[c] = finished
		s.takeLast(deferred, count, s.enqueue)
		bucketEnd -= int(s.text.counts[c])
	}
}

// enqueueSeeds is enqueue for LMS suffixes, which have no context yet.
func (s *sweeper) enqueueSeeds(seeds []int32) {
	var suffixes [1 << maxBlockLog]uint64
	var places [len(suffixes)]int32
	for some := range slices.Chunk(seeds, len(suffixes)) {
		for i, p := range some {
			places[i] = s.text.placeOf(uint(p), 0)
		}
		s.text.prefetch(places[:len(some)])
		for i, p := range some {
			suffixes[i] = s.withContext(uint64(p))
		}
		s.enqueue(suffixes[:len(some)])
	}
}

func (s *sweeper) withContext(p uint64) uint64 {
	const endOfContext = 1 << keyBits
	return (s.text.before(uint(p))|endOfContext)<<contextShift | p
}

func (s *sweeper) symbolMask() byte { return byte(s.text.symbols() - 1) }

// enqueue puts each suffix where the symbol before it says.
func (s *sweeper) enqueue(suffixes []uint64) {
	mask, pool, lastInBlock := s.symbolMask(), s.pool, s.blockSize-1
	for _, suffix := range suffixes {
		q := s.route[byte(suffix>>contextShift)&mask]
		place := s.tails[q]
		pool[place] = suffix
		s.tails[q] = place + 1
		if place&lastInBlock == lastInBlock {
			s.extend(q)
		}
	}
}

// drain empties a queue, which may grow meanwhile. The predecessors of its suffixes have the rows from
// one on, in a direction.
func (s *sweeper) drain(q queueID, row, direction int) {
	s.takeAll(q, func(suffixes []uint64) {
		whole := s.advance(suffixes, row, direction)
		row += direction * len(suffixes)
		if whole >= 0 { // it has no predecessor
			suffixes = slices.Delete(suffixes, whole, whole+1)
		}
		s.enqueue(suffixes)
	})
}

// advance replaces suffixes by their predecessors, and writes the rows of those. It returns which
// one is the whole text, or -1.
func (s *sweeper) advance(suffixes []uint64, row, direction int) (whole int) {
	stepBack(suffixes, s.text.width)
	mask, out := s.symbolMask(), s.out
	at := row
	for _, suffix := range suffixes {
		out[at] = byte(suffix>>contextShift) & mask // the text is padded, so this is 0 for the whole text
		at += direction
	}

	whole = -1
	rateLog := bits.TrailingZeros64(s.rate) % 64
	for _, i := range withoutBits(suffixes, s.rate-1, &s.chosen) {
		p := suffixes[i] & startMask
		s.rows[p>>rateLog] = uint32(row + direction*int(i))
		if p == 0 {
			whole = int(i)
		}
	}
	// A context must last for one more step back, and have a symbol left then.
	for _, i := range withoutBits(suffixes, ^uint64(0)<<(contextShift+2*s.text.width), &s.chosen) {
		suffixes[i] = s.withContext(suffixes[i] & startMask)
	}
	return whole
}

func stepBack(suffixes []uint64, width uint) {
	for i, suffix := range suffixes {
		suffixes[i] = suffix>>(width%64)&^startMask | (suffix-1)&startMask
	}
}

// withoutBits lists the suffixes that have no bit of a mask. Which they are is unpredictable, so it
// writes all and keeps those.
//
//go:noinline
func withoutBits(suffixes []uint64, mask uint64, chosen *[1 << maxBlockLog]uint16) []uint16 {
	n := uint(0)
	for i, suffix := range suffixes {
		chosen[n%uint(len(chosen))] = uint16(i)
		if suffix&mask == 0 {
			n++
		}
	}
	return chosen[:n]
}
