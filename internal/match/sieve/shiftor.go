package sieve

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/text/chars"
)

// Without vectors, streams cost more to make than to probe. So the portable level looks for parts
// without errors in the bytes themselves, with the shift-or automaton of Baeza-Yates and Gonnet.
// That has no limit on classes, and needs no squeezing.

const (
	piecesPerWord  = 4
	shiftOrCost    = 340 // for each word, in the units of groupCost
	shiftOrHitCost = 150 // for finding where in its block a hit is
	shiftOrStep    = 8   // the bytes that are read at once
)

// A shiftOr is the automata for all the parts of a plan.
type shiftOr struct {
	words     []*shiftOrWord
	asciiOnly bool // in other text, some position matches characters of several sizes
}

// A shiftOrWord is the automaton for a few pieces. Its state is a row of fields with a bit for each
// piece. The bit of field i is clear if the piece's first i+1 bytes end here. Short pieces are padded in
// front with bytes that match anything. The fields past the last keep what it was within a step.
type shiftOrWord struct {
	// What a byte rules out, by its place in a step, and already shifted to the end of that.
	ruledOut [shiftOrStep][256]uint64
	pieces   uint
	length   uint   // of the pieces with their padding
	initial  uint64 // the state in which only padding has matched
}

// blockStates are the states after each step of a block.
type blockStates [kernel.Block / shiftOrStep]uint64

// A byteClass is the bytes that may stand at one place of a piece.
type byteClass []byte

// byShiftOr returns what a shiftOr for some parts would cost, and whether that is less than their streams.
func byShiftOr(level kernel.Level, parts []part, streamCost float64) (cost float64, better bool) {
	if level.Resolve() != kernel.Portable || slices.ContainsFunc(parts, func(p part) bool { return p.errors > 0 }) {
		return streamCost, false
	}
	cost = float64((len(parts) + piecesPerWord - 1) / piecesPerWord * shiftOrCost)
	return min(cost, streamCost), cost < streamCost
}

func newShiftOr(pattern []Position, parts []part) *shiftOr {
	s := new(shiftOr)
	for _, p := range parts {
		s.asciiOnly = s.asciiOnly || slices.ContainsFunc(pattern[p.start:][:p.length], Position.variesInSize)
	}
	for some := range slices.Chunk(parts, piecesPerWord) {
		pieces := make([][]byteClass, len(some))
		for i, p := range some {
			for _, position := range pattern[p.start:][:p.length] {
				pieces[i] = append(pieces[i], position.byteClasses(s.asciiOnly)...)
			}
		}
		s.words = append(s.words, newShiftOrWord(pieces))
	}
	return s
}

func (p Position) variesInSize() bool {
	size := func(r rune) int { return len(chars.Append(make([]byte, 0, utf8.UTFMax), r)) }
	return p.Wide || slices.ContainsFunc(p.Chars, func(r rune) bool { return size(r) != size(p.Chars[0]) })
}

// byteClasses has a class for each byte of the position's characters.
func (p Position) byteClasses(asciiOnly bool) []byteClass {
	if asciiOnly || len(p.Chars) == 0 {
		return []byteClass{p.symbols(false)}
	}
	classes := make([]byteClass, len(chars.Append(nil, p.Chars[0])))
	for _, r := range p.Chars {
		for i, b := range chars.Append(make([]byte, 0, utf8.UTFMax), r) {
			classes[i] = append(classes[i], b)
		}
	}
	return classes
}

// newShiftOrWord keeps the ends of pieces that are too long.
func newShiftOrWord(pieces [][]byteClass) *shiftOrWord {
	w := &shiftOrWord{pieces: uint(len(pieces))}
	w.length = 64/w.pieces - (shiftOrStep - 1)
	var allowed [256]uint64
	var checked uint64
	for number, piece := range pieces {
		piece = piece[max(0, len(piece)-int(w.length)):]
		for i, class := range piece {
			field := w.length - uint(len(piece)-i)
			bit := uint64(1) << (field*w.pieces + uint(number))
			checked |= bit
			for _, b := range class {
				allowed[b] |= bit
			}
		}
	}
	w.initial = checked
	for place := range w.ruledOut {
		for b := range allowed {
			w.ruledOut[place][b] = checked &^ allowed[b] << (uint(shiftOrStep-1-place) * w.pieces)
		}
	}
	return w
}

// run sets in hits the bytes at which a piece ends, and returns the tiles that have one.
// The length of text is a multiple of kernel.Block.
func (w *shiftOrWord) run(text []byte, hits *kernel.Stream) (fired uint64) {
	lastField := (w.length - 1) * w.pieces
	ended := uint64(1)<<(shiftOrStep*w.pieces) - 1
	state := w.initial
	var states blockStates
	for start := 0; start < len(text); start += kernel.Block {
		seen := w.advance(state, (*[kernel.Block]byte)(text[start:]), &states)
		state = states[len(states)-1]
		if ^seen>>lastField&ended == 0 {
			continue
		}
		fired |= 1 << (start / kernel.Tile)
		for step, state := range &states {
			for rest := ^state >> (lastField % 64) & ended; rest != 0; rest &= rest - 1 {
				bytesAgo := uint32(bits.TrailingZeros64(rest)) / uint32(w.pieces)
				at := start + shiftOrStep*(step+1) - 1 - int(bytesAgo)
				hits[at/64] |= 1 << (at % 64)
			}
		}
	}
	return fired
}

// advance writes the states of a block, and returns the bits that all of them have.
func (w *shiftOrWord) advance(state uint64, text *[kernel.Block]byte, states *blockStates) uint64 {
	t, shift := &w.ruledOut, shiftOrStep*w.pieces%64
	_, _ = text[0], states[0] // spares the checks for nil in the loop
	common := ^uint64(0)
	for i := range states {
		b := (*[shiftOrStep]byte)(text[shiftOrStep*i : shiftOrStep*(i+1)])
		step := t[0][b[0]] | t[1][b[1]] | t[2][b[2]] | t[3][b[3]] | t[4][b[4]] | t[5][b[5]] | t[6][b[6]] | t[7][b[7]]
		state = state<<shift | step
		states[i] = state
		common &= state
	}
	return common
}

// runShiftOr replaces the hits by those of the automata in a chunk of whole blocks, if they apply to it.
func (s *Scan) runShiftOr(automata *shiftOr, chunk []byte) (applies bool) {
	if automata == nil || automata.asciiOnly && !chars.IsASCII(chunk) {
		return false
	}
	s.clearHits()
	for _, w := range automata.words {
		s.fired |= w.run(chunk, &s.hits)
	}
	for tiles := s.fired; tiles != 0; tiles &= tiles - 1 {
		for _, word := range s.hits[bits.TrailingZeros64(tiles)*tileWords:][:tileWords] {
			s.checking += shiftOrHitCost * int(min(word, 1))
		}
	}
	s.decided = false
	s.clip()
	return true
}
