package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/approx/approx/errortree"
)

func benchErrorTrees() {
	header("Random DNA", "d", "Full: bytes a base", "Full: a query", "Folded: bytes a base", "Folded: a query")
	for _, c := range [][2]int{{1e3, 1}, {1e4, 1}, {1e5, 1}, {1e3, 2}, {1e4, 2}} {
		n, d, rng := c[0], c[1], rand.New(rand.NewPCG(4, 4))
		text, queries := randomDNA(rng, n), make([]errortree.Query, 2000)
		for i := range queries {
			pattern := slices.Clone(text[rng.IntN(n-20):][:20])
			for range d {
				pattern[rng.IntN(20)] = randomDNA(rng, 1)[0]
			}
			queries[i] = errortree.Query{Pattern: string(pattern), Errors: d, Report: errortree.Occurrences}
		}
		cells := []string{fmt.Sprint(n), fmt.Sprint(d)}
		var totals []int
		for _, opt := range []errortree.Options{{Errors: d, Layout: errortree.Full, Memory: 16 << 30}, {Errors: d, WeakDepth: 8}} {
			index := must(errortree.FromTexts([][]byte{text}, opt))
			var found []errortree.Match
			elapsed := timed(3, func() {
				found = found[:0]
				for _, q := range queries {
					found = must(index.Search(found, q))
				}
			})
			cells, totals = append(cells, figure(float64(index.Size())/float64(n)), duration(elapsed/time.Duration(len(queries)))), append(totals, len(found))
		}
		agree("occurrences in the two layouts", totals[0], totals[1])
		row(cells...)
	}
}
