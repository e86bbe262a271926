package sieve

import (
	"math/bits"
	"unicode/utf8"
	"unsafe"

	"github.com/approx/approx/internal/broadword"
	"github.com/approx/approx/internal/chars"
	"github.com/approx/approx/internal/kernel"
	"github.com/approx/approx/internal/parallel"
)

// A Scan is one forward pass of a sieve over a text.
type Scan struct {
	// The vector buffers come first: a large allocation starts on a page boundary.
	streams      [8 * maxGroups]kernel.Stream
	hits, starts kernel.Stream
	noBreaks     kernel.Stream
	work         kernel.Work
	symbols      [kernel.Chunk + kernel.Lookahead]byte
	tail         [kernel.Chunk + kernel.Lookahead]byte

	sieve      *Sieve
	text       []byte
	rung, debt int
	// The current chunk is text[start:end]. Bit i of hits is byte start+i.
	start, end int
	fired      uint64 // tiles in which hits may have a bit
	decided    bool
	candidates int
}

var scans parallel.Pool[Scan]

// Scan begins a pass over text. Close it afterwards.
func (s *Sieve) Scan(text []byte) *Scan {
	scan := scans.Get()
	scan.sieve, scan.text, scan.start, scan.end, scan.candidates = s, text, 0, 0, 0
	scan.rung, scan.debt = int(s.rung.Load()), int(s.debt.Load())
	return scan
}

// Close ends the pass.
func (s *Scan) Close() {
	s.adapt()
	s.sieve.rung.Store(int64(s.rung))
	s.sieve.debt.Store(int64(s.debt))
	s.sieve, s.text = nil, nil
	scans.Put(s)
}

// Next returns the first hit at or after from, or -1. Every match has a hit on one
// of its bytes. If sure, the line of the hit matches. From must not decrease.
func (s *Scan) Next(from int) (hit int, sure bool) {
	for from < len(s.text) {
		if from >= s.end {
			s.load(from)
		}
		if hit = s.firstHit(from); hit >= 0 {
			s.candidates++
			return hit, s.decided
		}
		from = s.end
	}
	return -1, false
}

// CountSure follows a sure hit. It counts the matching lines from that hit to the
// end of its chunk without visiting them, and returns where to go on.
func (s *Scan) CountSure(hit int) (lines, next int) {
	first, last := (hit-s.start)/64, (s.end-s.start-1)/64
	s.hits[first] &= ^uint64(0) << ((hit - s.start) % 64)
	hits := s.hits[first : last+1]
	var sum, carry uint64
	// Adding a hit to the ones of its line carries into the line's end.
	for w, ends := range s.streams[0][first : last+1] {
		sum, carry = bits.Add64(hits[w], ^ends, carry)
		lines += bits.OnesCount64(sum & ends)
	}
	if carry != 0 {
		lines, next = lines+1, chars.LineEnd(s.text, s.end-1)
	}
	s.candidates += lines
	return lines, max(next, s.end)
}

func (s *Scan) firstHit(from int) int {
	const tileWords = kernel.Tile / 64
	w := (from - s.start) / 64
	mask := ^uint64(0) << ((from - s.start) % 64)
	for tiles := s.fired >> (w / tileWords) << (w / tileWords); tiles != 0; tiles &= tiles - 1 {
		tile := bits.TrailingZeros64(tiles)
		if w < tile*tileWords {
			w, mask = tile*tileWords, ^uint64(0)
		}
		for ; w < (tile+1)*tileWords; w, mask = w+1, ^uint64(0) {
			if word := s.hits[w] & mask; word != 0 {
				return s.start + w*64 + bits.TrailingZeros64(word)
			}
		}
	}
	return -1
}

// load sieves the chunk that holds from, with enough text before it to prime the probes.
func (s *Scan) load(from int) {
	s.adapt()
	plan := s.sieve.plans[s.rung]
	longest := &plan.probes[len(plan.probes)-1]
	s.start = chars.Back(s.text, from, len(longest.Classes)+longest.Errors+1)
	// A load across two cache lines costs double.
	s.start = max(0, s.start-int(uintptr(unsafe.Pointer(&s.text[s.start]))%64))
	s.end = min(s.start+kernel.Chunk, len(s.text))
	n := s.end - s.start
	size := (n + kernel.Block - 1) / kernel.Block * kernel.Block
	chunk := s.text[s.start:]
	if len(chunk) < size+kernel.Lookahead {
		chunk = s.tail[:]
		clear(chunk[copy(chunk, s.text[s.start:]) : size+kernel.Lookahead])
	}

	switch {
	case s.classify(plan.ascii, chunk[:size]):
		s.decided = plan.decides
		s.probe(plan, s.sieve.mode, n)
	case s.sieve.validOnly && !utf8.Valid(s.text[chars.Back(s.text, s.start, 1):chars.Forward(s.text, s.end, 0)]):
		s.passAll()
	default:
		s.decided = false
		s.sieveWide(plan, chunk[:size+kernel.Lookahead], n)
	}
}

func (s *Scan) classify(groups []kernel.Classes, text []byte) (ascii bool) {
	for g := range groups {
		if !kernel.Classify(&groups[g], text, (*[8]kernel.Stream)(s.streams[8*g:])) {
			return false
		}
	}
	return true
}

// probe runs the plan over the first n positions of the streams.
func (s *Scan) probe(plan *plan, mode kernel.Mode, n int) {
	breaks := &s.noBreaks
	if s.decided {
		breaks = &s.streams[0]
	}
	s.clearHits()
	tiles := (n + kernel.Tile - 1) / kernel.Tile
	for i := range plan.probes {
		s.fired = plan.probes[i].Run(mode, s.streams[:], breaks, &s.hits, tiles, &s.work)
	}
	s.clip(n)
}

func (s *Scan) clearHits() {
	if s.fired != 0 {
		s.hits, s.fired = kernel.Stream{}, 0
	}
}

// clip removes the hits from position n on.
func (s *Scan) clip(n int) {
	if n < kernel.Chunk && s.fired != 0 {
		s.hits[n/64] &= 1<<(n%64) - 1
		clear(s.hits[n/64+1:])
	}
}

// passAll makes every byte of the chunk a hit.
func (s *Scan) passAll() {
	for w := range s.hits {
		s.hits[w] = ^uint64(0)
	}
	s.fired, s.decided = 1<<(kernel.Chunk/kernel.Tile)-1, false
	s.clip(s.end - s.start)
}

// sieveWide handles a chunk that is not ASCII. Its first n bytes are text.
func (s *Scan) sieveWide(plan *plan, chunk []byte, n int) {
	count := kernel.Squeeze(chunk, &s.symbols, &s.starts)
	if count == 0 {
		s.clearHits()
		return
	}
	size := (count + kernel.Block - 1) / kernel.Block * kernel.Block
	clear(s.symbols[count:size])
	s.classify(plan.squeezed, s.symbols[:size])
	// A stray byte that Squeeze drops turns a substitution into a deletion.
	mode := s.sieve.mode
	if mode == kernel.Hamming && !s.sieve.validOnly {
		mode = kernel.Edit
	}
	if s.probe(plan, mode, count); s.fired != 0 {
		s.spread()
		s.clip(n)
	}
}

// spread moves each hit from its character's number to its character's first byte.
func (s *Scan) spread() {
	var spread kernel.Stream
	var fired uint64
	w, before := 0, 0 // so many characters start in the words before w
	for hit := s.firstHit(s.start); hit >= 0; hit = s.firstHit(hit + 1) {
		rank := hit - s.start - before
		for n := bits.OnesCount64(s.starts[w]); rank >= n; n = bits.OnesCount64(s.starts[w]) {
			w, before, rank = w+1, before+n, rank-n
		}
		spread[w] |= 1 << broadword.Select(s.starts[w], rank)
		fired |= 1 << (w * 64 / kernel.Tile)
	}
	s.hits, s.fired = spread, fired
}

// patience is the loss, in cycles, that a plan may run up before it is replaced.
const patience = 200_000

// adapt books the last chunk. Debt rises while candidates cost more than the next
// plan would, and falls while they cost less; a long credit tries the cheaper plan again.
func (s *Scan) adapt() {
	plans, blocks := s.sieve.plans, float64(s.end-s.start)/kernel.Block
	switch {
	case s.rung+1 < len(plans):
		s.debt += s.candidates*candidateCost - int(blocks*(plans[s.rung+1].cost-plans[s.rung].cost))
	case s.rung > 0:
		s.debt -= int(blocks * (plans[s.rung].cost - plans[s.rung-1].cost))
	}
	s.candidates = 0
	switch {
	case s.debt > patience:
		s.rung, s.debt = s.rung+1, 0
	case s.rung == 0:
		s.debt = max(s.debt, 0)
	case s.debt < -50*patience:
		s.rung, s.debt = s.rung-1, 0
	}
}
