package shard

import (
	"math"
	"slices"

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/match/pieces"
)

// Choosing cuts takes about as long as a search, which it pays back only on a skewed pattern. Among
// many patterns those are too few.
const fewPatterns = 8

const (
	leeway = 2 // how far a cut may be from the even one
	rare   = 4 // a part that occurs no more often is as good as any
)

// A cutting is a way to cut the start of a pattern into parts.
type cutting struct {
	cost  float64 // how often its parts occur in all
	edges []int
}

// rarestCut returns the n+1 edges of the n parts of a pattern that occur least, among those near the
// even ones. It is a dynamic program over the parts.
func rarestCut(index *fmindex.Index, pattern [][]byte, n int) []int {
	even := pieces.Pattern{Length: len(pattern), Errors: n - 1}
	best := map[int]cutting{0: {edges: []int{0}}} // of the parts so far, by where they end
	for i := range n {
		part := even.Piece(i, n)
		firstEnd := max(part.End-leeway, i+1)
		lastEnd := min(part.End+leeway, len(pattern)-(n-1-i)) // each later part needs a character
		if i == n-1 {
			firstEnd = len(pattern)
		}
		next := map[int]cutting{}
		for end := firstEnd; end <= lastEnd; end++ {
			if c, ok := bestEndingAt(index, pattern[:end], max(part.Start-leeway, 0), best); ok {
				c.cost += math.Abs(float64(end - part.End)) // of two equally rare ways, the more even is better
				next[end] = c
			}
		}
		best = next
	}
	return best[len(pattern)].edges
}

// bestEndingAt adds a part that ends where pattern does, and starts at least at earliest, to one of
// the cuttings so far.
func bestEndingAt(index *fmindex.Index, pattern [][]byte, earliest int, sofar map[int]cutting) (best cutting, ok bool) {
	locus := index.Root()
	for start := len(pattern) - 1; start >= earliest; start-- {
		if locus.Size > rare {
			locus = index.Prepend(locus, pattern[start][0])
		}
		before, endsHere := sofar[start]
		cost := before.cost + float64(max(locus.Size, rare))
		if endsHere && (!ok || cost < best.cost) {
			best = cutting{cost, append(slices.Clone(before.edges), len(pattern))}
			ok = true
		}
	}
	return best, ok
}
