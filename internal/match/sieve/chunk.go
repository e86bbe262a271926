package sieve

import (
	"math/bits"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/chars"
)

// load sieves the chunk that holds from, with enough text before it to prime the probes.
func (s *Scan) load(from int) {
	plan := s.sieve.plans[s.rung]
	s.start = chars.Back(s.text, from, plan.history)
	// A load across two cache lines costs double.
	s.start = max(0, s.start-int(memory.Address(&s.text[s.start])%64))
	s.end = min(s.start+kernel.Chunk, len(s.text))
	s.positions = s.end - s.start
	s.squeezed = false

	chunk := s.padded()
	if s.runShiftOr(plan.shiftOr, chunk[:len(chunk)-kernel.Lookahead]) {
		return
	}
	// What follows the chunk counts too: it may be a letter, or a stray byte that ends a match.
	ascii := s.end == len(s.text) || s.text[s.end] < utf8.RuneSelf
	ascii = ascii && s.classify(plan.ascii, chunk[:len(chunk)-kernel.Lookahead])
	switch {
	case ascii:
		s.decided = plan.decides
		s.probe(plan, s.sieve.mode)
	case s.sieve.validOnly && !s.valid(s.end):
		s.passAll()
	default:
		s.squeeze(plan, chunk)
	}
}

// wholeBlocks rounds a size up to at least one whole block.
func wholeBlocks(size int) int { return max(1, (size+kernel.Block-1)/kernel.Block) * kernel.Block }

// padded returns the chunk as the kernels want it: whole blocks, and then their lookahead.
func (s *Scan) padded() []byte {
	size := wholeBlocks(s.end-s.start) + kernel.Lookahead
	rest := s.text[s.start:]
	if len(rest) >= size {
		return rest[:size]
	}
	copy(s.tail[:], rest)
	clear(s.tail[len(rest):size])
	return s.tail[:size]
}

// valid reports whether the chunk is UTF-8 up to the offset.
func (s *Scan) valid(offset int) bool {
	from := chars.Back(s.text, s.start, 1)
	to := chars.Forward(s.text, offset, 0)
	return utf8.Valid(s.text[from:to])
}

// classify fills the streams, unless text is not ASCII.
func (s *Scan) classify(groups []kernel.Classes, text []byte) (ascii bool) {
	for g := range groups {
		streams := (*[8]kernel.Stream)(s.streams[8*g:])
		ascii = s.sieve.level.Classify(&groups[g], text, streams)
		if !ascii {
			return false
		}
	}
	return true
}

// probe replaces the hits by those of the plan's probes in the streams.
func (s *Scan) probe(plan *plan, mode kernel.Mode) {
	s.clearHits()
	tiles := (s.positions + kernel.Tile - 1) / kernel.Tile
	tiles = max(tiles, 1) // stray bytes squeeze to nothing
	for i := range plan.probes {
		s.fired = plan.probes[i].Run(s.sieve.level, mode, s.streams[:], s.breaks(), &s.hits, tiles, &s.work)
	}
	if plan.circuits != nil {
		s.runCircuits(plan.circuits, tiles)
	}
	s.clip()
}

func (s *Scan) clearHits() {
	for ; s.fired != 0; s.fired &= s.fired - 1 {
		clear(s.hits[bits.TrailingZeros64(s.fired)*tileWords:][:tileWords])
	}
}

// breaks returns the positions that no error may consume. Only a plan that decides knows the line ends.
func (s *Scan) breaks() *kernel.Stream {
	if s.decided {
		return &s.streams[0]
	}
	return &s.noBreaks
}

// clip removes the hits in what pads the last tile.
func (s *Scan) clip() {
	n := s.positions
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
	s.fired = 1<<(kernel.Chunk/kernel.Tile) - 1
	s.decided = false
	s.clip()
}

// squeeze handles a chunk that is not ASCII.
func (s *Scan) squeeze(plan *plan, chunk []byte) {
	count, simple := s.sieve.level.Squeeze(chunk, plan.owners, &s.symbols, &s.starts)
	padding := len(chunk) - kernel.Lookahead - s.positions
	s.positions = count - padding
	s.squeezed = true
	s.word = 0
	s.before = 0
	// Simple text is valid from its third byte on.
	s.decided = simple && s.valid(min(s.start+2, s.end))
	size := wholeBlocks(count)
	clear(s.symbols[count:size])
	s.classify(plan.squeezed, s.symbols[:size])
	// A stray byte that Squeeze drops turns a substitution into a deletion.
	mode := s.sieve.mode
	if mode == kernel.Hamming && !s.sieve.validOnly {
		mode = kernel.Edit
	}
	s.probe(plan, mode)
}
