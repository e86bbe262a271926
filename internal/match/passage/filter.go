// Package passage finds many long patterns, each with its own bound on errors, in one pass over a text.
// It never misses a match.
//
// A pattern of 200 characters with 20 errors keeps one of 21 pieces intact, but pieces so short
// occur all the time. So it is cut into more: of 25 pieces, 5 survive. They also lie on nearly the same
// diagonal, the difference between their place in the text and in the pattern, since only an insertion
// or deletion changes that. The filter counts the pieces in each band of diagonals, as SWIFT does with
// q-grams (Rasmussen, Stoye and Myers 2006), and only a band with enough of them gets the bit-parallel
// check. With more errors the pieces would be too short, and have one or two errors of their own instead.
// Error trees over the pieces find them all at once (package patterntree).
//
// The time is that of the walks, which does not depend on the number of patterns, plus a constant for
// each hit. A pattern's overlapping windows are checked as one, and where counting hits would cost more
// than checking every pattern, the filter lets all through. So no text is much slower than it would be
// without a filter: O(⌈m/64⌉) for each character and pattern.
package passage

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/match/pieces"
)

// A Filter is safe for concurrent use.
type Filter struct {
	patterns   []patterntree.Pattern
	alphabet   *patterntree.Alphabet
	sections   []section // the owners of the pieces
	trees      []*tree
	unfiltered []int // the patterns that must be checked everywhere
	counters   int   // of all sections
	blockSize  int   // the bytes of text that are turned into symbols at a time
	scans      parallel.Pool[scan]
}

// A tree holds the pieces of one form.
type tree struct {
	*patterntree.Tree
	form     patterntree.Form
	pieces   []patterntree.Piece // until it is built
	patterns []int               // that have pieces in it
	// If the walks from one batch of positions reach more leaves, it is cheaper to check all its patterns there.
	mostLeaves int
}

// A section is a stretch of a pattern whose pieces are counted together. Most patterns are just one.
type section struct {
	pattern int32
	start   int32 // in the pattern
	// It has a ring of counters, which starts at firstCounter and has ringMask+1 of them.
	firstCounter uint32
	ringMask     uint16
	needed       uint16 // pieces
	bandShift    uint8
}

// The walks go through so many words of 64 positions at a time.
const (
	batchWords = 4
	batchSize  = 64 * batchWords
)

// bandShift returns the logarithm of the number of diagonals in a band. The pieces of a match lie
// within Errors+1 diagonals, and so in two neighbouring bands. The other terms keep the ring small.
func bandShift(section pieces.Piece) int {
	return bits.Len(uint(max(section.Errors, section.Len()/16, 31)))
}

// NewFilter takes time and space proportional to the length of the patterns, which must not change afterwards.
func NewFilter(patterns []patterntree.Pattern) *Filter {
	f := &Filter{patterns: patterns, alphabet: patterntree.NewAlphabet(patterns), blockSize: 16 << 10}
	symbols := f.alphabet.Symbols(patterns)
	rarity := patterntree.NewRarity(symbols)
	planner := newPlanner(patterns)
	for i, p := range patterns {
		plans := planner.plans(p)
		if plans == nil {
			f.unfiltered = append(f.unfiltered, i)
		}
		for _, plan := range plans {
			f.addPieces(i, plan, symbols[i][plan.Start:plan.End], rarity)
			f.addSection(i, plan)
		}
	}
	swaps := slices.ContainsFunc(patterns, func(p patterntree.Pattern) bool { return p.Swaps })
	for _, t := range f.trees {
		t.Tree = patterntree.New(t.form, swaps, t.pieces)
		t.pieces = nil
	}
	return f
}

// addPieces puts the rarest pieces of the next section into the tree of their form.
func (f *Filter) addPieces(pattern int, plan sectionPlan, symbols []byte, rarity *patterntree.Rarity) {
	p := f.patterns[pattern]
	t := f.treeOf(plan.form)
	if len(t.patterns) == 0 || t.patterns[len(t.patterns)-1] != pattern {
		t.patterns = append(t.patterns, pattern)
		t.mostLeaves += int(batchSize * checkCost(p) / hitCost)
	}
	length := plan.form.Length()
	weights := rarity.Weights(symbols, plan.form)
	lengths := slices.Repeat([]int{length}, plan.pieces)
	room := pieces.Pattern{Length: len(symbols), Swaps: p.Swaps}
	starts, _ := room.Place(lengths, func(_, start int) float32 { return weights[start] })
	for _, start := range starts {
		piece := patterntree.Piece{Owner: len(f.sections), Start: start, Symbols: symbols[start:][:length]}
		t.pieces = append(t.pieces, piece)
	}
}

func (f *Filter) treeOf(form patterntree.Form) *tree {
	for _, t := range f.trees {
		if t.form == form {
			return t
		}
	}
	// The walks reach a few leaves by chance, which must not count for much against few patterns.
	t := &tree{form: form, mostLeaves: batchSize}
	f.trees = append(f.trees, t)
	return t
}

// addSection gives a section its counters.
func (f *Filter) addSection(pattern int, plan sectionPlan) {
	// Between the first hit of a match and its last, other hits are at most this far from its diagonals.
	// The ring is longer, so none of them takes over the match's counter.
	reach := plan.Len() + 2*plan.Errors
	shift := bandShift(plan.Piece)
	ring := 1 << bits.Len(uint(reach>>shift+2))
	f.sections = append(f.sections, section{
		pattern:      int32(pattern),
		start:        int32(plan.Start),
		firstCounter: uint32(f.counters),
		ringMask:     uint16(ring - 1),
		needed:       uint16(plan.needed),
		bandShift:    uint8(shift),
	})
	f.counters += ring
}
