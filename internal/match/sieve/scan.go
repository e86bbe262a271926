package sieve

import (
	"math/bits"

	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/chars"
)

// A Scan is one forward pass of a sieve over a text.
type Scan struct {
	// The vector buffers come first: a large allocation starts on a page boundary.
	streams      [maxClasses + 1]kernel.Stream // the last is the gapStream
	hits, starts kernel.Stream
	noBreaks     kernel.Stream
	work         kernel.Work
	symbols      [kernel.Chunk + kernel.Lookahead]byte
	tail         [kernel.Chunk + kernel.Lookahead]byte

	sieve *Sieve
	text  []byte
	rung  int // the plan in use
	loss  int // in cycles: see adapt

	// The current chunk is text[start:end]. The streams have a position for each of its
	// bytes or, if it is squeezed, for each of its characters.
	start, end, positions int
	squeezed, decided     bool
	fired                 uint64 // tiles in which hits may have a bit
	word, before          int    // so many characters start before this word of starts
	lastHit               int    // the position of the hit that Next returned
	checking              int    // the cycles that hits have cost since the last call of adapt
}

const tileWords = kernel.Tile / 64

var scans parallel.Pool[Scan]

// Scan begins a pass over text. Close it afterwards.
func (s *Sieve) Scan(text []byte) *Scan {
	scan := scans.Get()
	scan.sieve = s
	scan.text = text
	scan.start = 0
	scan.end = 0
	scan.checking = 0
	scan.rung = int(s.rung.Load())
	scan.loss = int(s.loss.Load())
	return scan
}

// Close ends the pass.
func (s *Scan) Close() {
	s.adapt()
	s.sieve.rung.Store(int64(s.rung))
	s.sieve.loss.Store(int64(s.loss))
	s.sieve = nil
	s.text = nil
	scans.Put(s)
}

// Next returns the first hit at or after from, or -1. Every match has a hit on one
// of its bytes. If sure, the line of the hit matches. From must be past the last hit.
func (s *Scan) Next(from int) (hit int, sure bool) {
	for from < len(s.text) {
		if from >= s.end {
			rung := s.rung
			s.adapt()
			s.load(from)
			if s.rung != rung {
				// A match across this edge may fire the old plan after it and the new one before.
				return from, false
			}
		}
		s.lastHit = s.firstHit(s.position(from))
		if s.lastHit >= 0 {
			s.checking += s.sieve.hitCost()
			return s.offset(s.lastHit), s.decided
		}
		from = s.end
	}
	return -1, false
}

// Checked says that the check of the last hit had only so many bytes to read, because its line
// ended. Short lines make hits cheap, and a plan with more of them may then be the best.
func (s *Scan) Checked(bytes int) {
	cost := candidateCost/2 + bytes*checkCyclesPerByte
	s.checking -= max(s.sieve.hitCost()-cost, 0)
}

// position returns the first position of the streams that is not before text[offset].
func (s *Scan) position(offset int) int {
	offset -= s.start
	if !s.squeezed || s.fired == 0 {
		return offset
	}
	for ; s.word < offset/64; s.word++ {
		s.before += bits.OnesCount64(s.starts[s.word])
	}
	return s.before + bits.OnesCount64(s.starts[s.word]&(1<<(offset%64)-1))
}

// offset undoes position.
func (s *Scan) offset(position int) int {
	if !s.squeezed {
		return s.start + position
	}
	for {
		starts := s.starts[s.word]
		rank := position - s.before
		if rank < bits.OnesCount64(starts) {
			return s.start + s.word*64 + broadword.Select(starts, rank)
		}
		s.word++
		s.before += bits.OnesCount64(starts)
	}
}

// CountSure follows a sure hit. It counts the matching lines from that hit to the
// end of its chunk without visiting them, and returns where to go on.
func (s *Scan) CountSure() (lines, next int) {
	first := s.lastHit / 64
	last := (s.positions - 1) / 64
	s.hits[first] &= ^uint64(0) << (s.lastHit % 64)
	hits := s.hits[first : last+1]
	var sum, carry uint64
	// Adding a hit to the ones of its line carries into the line's end.
	for w, ends := range s.streams[0][first : last+1] {
		sum, carry = bits.Add64(hits[w], ^ends, carry)
		lines += bits.OnesCount64(sum & ends)
	}
	if carry != 0 { // a matching line goes on past the chunk
		lines++
		next = chars.LineEnd(s.text, s.end-1)
	}
	s.checking += lines * s.sieve.hitCost()
	return lines, max(next, s.end)
}

// firstHit returns the first position at or after from that has a hit, or -1.
func (s *Scan) firstHit(from int) int {
	w := from / 64
	mask := ^uint64(0) << (from % 64)
	tiles := s.fired & (^uint64(0) << (w / tileWords))
	for ; tiles != 0; tiles &= tiles - 1 {
		tile := bits.TrailingZeros64(tiles)
		if w < tile*tileWords {
			w = tile * tileWords
			mask = ^uint64(0)
		}
		for ; w < (tile+1)*tileWords; w++ {
			word := s.hits[w] & mask
			if word != 0 {
				return w*64 + bits.TrailingZeros64(word)
			}
			mask = ^uint64(0)
		}
	}
	return -1
}

// A plan may lose so many cycles against the next before it is replaced. It takes far
// more to try the cheaper one again, since a strict plan cannot tell how often that would fire.
const (
	climbAfter   = 200_000
	descendAfter = 50 * climbAfter
)

// adapt takes account of the last chunk, and may change the plan. The loss rises while
// candidates cost more than the next plan would, and falls while they cost less.
func (s *Scan) adapt() {
	plans := s.sieve.plans
	blocks := float64(s.end-s.start) / kernel.Block
	switch {
	case s.rung+1 < len(plans):
		stricter := blocks * (plans[s.rung+1].cost - plans[s.rung].cost)
		s.loss += s.checking - int(stricter)
	case s.rung > 0:
		s.loss -= int(blocks * (plans[s.rung].cost - plans[s.rung-1].cost))
	}
	s.checking = 0
	switch {
	case s.loss > climbAfter:
		s.rung++
		s.loss = 0
	case s.rung == 0:
		s.loss = max(s.loss, 0)
	case s.loss < -descendAfter:
		s.rung--
		s.loss = 0
	}
}
