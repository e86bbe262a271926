package affix

import (
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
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

func search(f form, text []byte, wide bool, pattern string, k int, metric editdist.Metric) (hits []Hit, err error) {
	compiled, err := editdist.Compile(pattern, k, editdist.Options{Metric: metric})
	if err != nil {
		return nil, err
	}
	for _, w := range windows(f, text, wide, []byte(pattern), k, kernel.Mode(metric)) {
		for end, cost := range compiled.Ends(text[w[0]:w[1]]) {
			hits = append(hits, Hit{w[0] + end, cost})
		}
	}
	return hits, nil
}

// windows returns disjoint spans of the text, in order, that hold every match.
func windows(f form, text []byte, wide bool, pattern []byte, k int, mode kernel.Mode) (merged [][2]int) {
	characters := chars.Decode(nil, pattern)
	var queries []*scheme.Query
	compiler := scheme.Compiler{Symbols: 256, Mode: mode}
	switch pieces := k + 1; {
	case k >= len(characters)/2:
		return [][2]int{{0, len(text)}}
	case wide || len(characters) < len(pattern):
		compiler.Mode = kernel.Hamming
		for i := range pieces {
			var piece []byte // without its last character, so that no swap touches two
			for _, r := range characters[i*len(characters)/pieces : (i+1)*len(characters)/pieces-1] {
				piece = chars.Append(piece, r)
			}
			queries = compiler.Compile(queries, 0, slices.Collect(slices.Chunk(piece, 1)), 0)
		}
	default:
		queries = compiler.Compile(nil, 0, slices.Collect(slices.Chunk(pattern, 1)), k)
	}

	var places []int
	for p := range (&scheme.Searcher{Index: f}).Search(queries) {
		places = slices.AppendSeq(places, f.positions(p.Locus))
	}
	slices.Sort(places)
	reach := len(characters) + k
	for _, pos := range slices.Compact(places) {
		from, to := chars.Back(text, pos, reach), chars.Forward(text, pos, reach)
		if last := len(merged) - 1; last >= 0 && from <= merged[last][1] {
			merged[last][1] = max(merged[last][1], to)
		} else {
			merged = append(merged, [2]int{from, to})
		}
	}
	return merged
}
