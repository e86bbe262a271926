package affix

import (
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/text/chars"
)

// A Hit is a place where a match ends, and the fewest errors of one that ends there.
type Hit struct{ End, Errors int }

// Search returns, in order, every offset at which some substring within k errors of pattern
// ends. Errors count characters, and a line end is a character like any other.
//
// It extends a cursor from exact parts of the pattern outward, and reads the text only
// where that leads. Where an error may span several bytes, it looks up k+1 exact pieces.
func (t *Tree) Search(pattern string, k int, metric editdist.Metric) ([]Hit, error) {
	return search(online{t}, t.Text(), t.wide, pattern, k, metric)
}

// search has the index propose windows of the text, and scans those.
func search(f form, text []byte, wide bool, pattern string, k int, metric editdist.Metric) (hits []Hit, err error) {
	compiled, err := editdist.Compile(pattern, k, editdist.Options{Metric: metric})
	if err != nil {
		return nil, err
	}
	characters := chars.Decode(nil, []byte(pattern))
	windows := []window{{0, len(text)}}
	if k < len(characters)/2 { // with more errors, an index rules out too little
		var queries []*scheme.Query
		if wide || len(characters) < len(pattern) {
			queries = exactPieces(characters, k)
		} else {
			compiler := scheme.Compiler{Symbols: 256, Mode: kernel.Mode(metric)}
			queries = compiler.Compile(nil, 0, eachByte([]byte(pattern)), k)
		}
		windows = windowsAround(text, propose(f, queries), len(characters)+k)
	}
	for _, w := range windows {
		for end, cost := range compiled.Ends(text[w.from:w.to]) {
			hits = append(hits, Hit{w.from + end, cost})
		}
	}
	return hits, nil
}

// eachByte returns a pattern as package scheme takes it.
func eachByte(pattern []byte) [][]byte { return slices.Collect(slices.Chunk(pattern, 1)) }

// exactPieces returns queries for k+1 pieces, of which every match holds one.
func exactPieces(characters []rune, k int) (queries []*scheme.Query) {
	compiler := scheme.Compiler{Symbols: 256, Mode: kernel.Hamming}
	cutter := pieces.Pattern{Length: len(characters), Errors: k, Swaps: true}
	for piece := range cutter.Exact() {
		var encoded []byte
		for _, r := range characters[piece.Start:piece.End] {
			encoded = chars.Append(encoded, r)
		}
		queries = compiler.Compile(queries, 0, eachByte(encoded), 0)
	}
	return queries
}

// propose returns places in the text, ascending, such that every match touches one.
func propose(f form, queries []*scheme.Query) (places []int) {
	searcher := scheme.Searcher{Index: f}
	for proposal := range searcher.Search(queries) {
		places = slices.AppendSeq(places, f.positions(proposal.Locus))
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// A window is a span of the text.
type window struct{ from, to int }

// windowsAround returns disjoint windows, in order, that reach so many characters either side of
// each place.
func windowsAround(text []byte, places []int, reach int) (windows []window) {
	for _, pos := range places {
		next := window{chars.Back(text, pos, reach), chars.Forward(text, pos, reach)}
		last := len(windows) - 1
		if last >= 0 && next.from <= windows[last].to {
			windows[last].to = max(windows[last].to, next.to)
		} else {
			windows = append(windows, next)
		}
	}
	return windows
}
