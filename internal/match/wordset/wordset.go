// Package wordset finds where any of many short patterns may match, in one pass. It never misses a match.
//
// A word is cut into as few pieces as it takes to keep them rare: often just one, with all the
// errors. The pieces go into error trees (package patterntree). A hit of a piece is extended to both
// sides over the rest of its word, with the errors that are left. Little but true matches passes that.
//
// The time for each character of text is that of the walks, which does not depend on the number
// of words, and O(3^k·m) at worst for each hit.
package wordset

import (
	"cmp"
	"maps"
	"slices"

	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/match/patterntree"
)

// A Filter is safe for concurrent use.
type Filter struct {
	alphabet *patterntree.Alphabet
	words    []word
	swaps    bool // for some word, exchanging two neighbours is one error
	trees    []*patterntree.Tree
	context  int // the most characters in a match
	// blockSize is the bytes of text that go through one walk before the next begins.
	blockSize int
}

type word struct {
	symbols []byte
	errors  int
}

// New returns the filter for patterns that it Takes.
func New(patterns []patterntree.Pattern) *Filter {
	f := &Filter{
		alphabet:  patterntree.NewAlphabet(patterns),
		words:     make([]word, len(patterns)),
		context:   patterntree.MaxLength,
		blockSize: 8 << 10,
	}
	symbols := f.alphabet.Symbols(patterns)
	placements := choosePieces(patterns, symbols)
	pieces := map[patterntree.Form][]patterntree.Piece{}
	for i, p := range patterns {
		f.words[i] = word{symbols[i], p.Errors}
		f.swaps = f.swaps || p.Swaps
		f.context = max(f.context, len(p.Chars)+p.Errors)
		for j, form := range placements[i].cut {
			start := placements[i].starts[j]
			piece := patterntree.Piece{Owner: i, Start: start, Symbols: symbols[i][start:][:form.Length()]}
			pieces[form] = append(pieces[form], piece)
		}
	}
	// Shallow trees come first. They match the most, and so close the most text to the others.
	forms := slices.SortedFunc(maps.Keys(pieces), func(a, b patterntree.Form) int {
		return cmp.Or(a.Depth-b.Depth, a.Errors-b.Errors)
	})
	for _, form := range forms {
		f.trees = append(f.trees, patterntree.New(form, f.swaps, pieces[form]))
	}
	return f
}

// A Visitor is told that a pattern may match at an offset of the text. It returns a span around that offset
// about which it wants to hear no more, such as a line that is now known to match, or else an empty span.
type Visitor func(pattern, offset int) (from, to int)

// A scan is the state of one call of Find.
type scan struct {
	block  patterntree.Block
	walker patterntree.Walker
}

var scans parallel.Pool[scan]

// Find visits, for every match in text, its pattern and one of its bytes. The order is only
// roughly from left to right, and a match may come more than once.
func (f *Filter) Find(text []byte, visit Visitor) {
	s := scans.Get()
	defer scans.Put(s)
	next := 0 // where the next block starts
	check := func(hit *patterntree.Hit) {
		if !f.extends(hit, s.block.Symbols) {
			return
		}
		from, to := visit(hit.Owner, s.block.Offset(hit.Position))
		if from < to {
			s.block.Close(from, to)
			next = max(next, to)
		}
	}
	for next < len(text) {
		s.block.Load(f.alphabet, text, next, f.blockSize, f.context)
		next = s.block.End
		// The walks go one at a time, so that each can close text to the next.
		for _, tree := range f.trees {
			for walk := range tree.Walks() {
				s.walker.Walk(tree, patterntree.Span{From: walk, To: walk + 1}, &s.block, s.block.Words())
				s.walker.Visit(check)
			}
		}
	}
}
