package genotype

import (
	"context"
	"errors"
	"iter"
	"math"
)

// A Distribution counts pairs of samples by their rates, whatever the bound.
type Distribution struct {
	// Pairs[i] is the number of pairs whose rate is nearest to i ÷ Summary.Shared. The last is not 0.
	Pairs []int
	// Every is 1 if all queries were compared. Otherwise one in so many was.
	Every int
}

// mostPairs is the work that a distribution may take: some seconds.
const mostPairs = 2e8

// Distribution compares all pairs that have MinOverlap sites in common, or a sample of them if they
// number hundreds of millions.
func (c *Comparison) Distribution(ctx context.Context) (Distribution, error) {
	d := Distribution{Every: c.stride(mostPairs)}
	for r := range c.sampleResults(d.Every, 1) {
		err := errors.Join(r.err, ctx.Err())
		if err != nil {
			return Distribution{}, err
		}
		for _, p := range r.matches {
			bin := int(float64(p.mismatches)/float64(p.compared)*float64(c.summary.Shared) + 0.5)
			for len(d.Pairs) <= bin {
				d.Pairs = append(d.Pairs, 0)
			}
			d.Pairs[bin]++
		}
	}
	return d, nil
}

// stride returns n such that comparing one query in n is about the work of so many pairs.
func (c *Comparison) stride(pairs float64) int {
	const wordsOfPair = 100 // a pair with more sites than these hold counts as several
	work := c.pairCount() * max(float64(c.panel.words)/wordsOfPair, 1)
	return int(math.Ceil(max(work/pairs, 1)))
}

// sampleResults yields the pairs up to a rate, whatever the bound, of one query in so many.
func (c *Comparison) sampleResults(stride int, maxRate float64) iter.Seq[*result] {
	all := *c
	all.opt.MaxRate = maxRate
	all.opt.Nearest = 0
	all.summary.Engine = Linear
	return all.results(func(yield func([2]int) bool) {
		for query := 0; query < c.query.samples; query += stride {
			if !yield([2]int{query, query + 1}) {
				return
			}
		}
	})
}
