package genotype

import (
	"context"
	"errors"
	"math"
)

// A Distribution counts pairs of samples by their rates, whatever the bound.
type Distribution struct {
	// Pairs[i] is the number of pairs whose rate is nearest to i ÷ Summary.Shared. The last is not 0.
	Pairs []int
	// Every is 1 if all queries were compared. Otherwise one in so many was.
	Every int
}

// The work that a distribution may take: some seconds.
const (
	mostPairs = 2e8
	mostWords = 2e10
)

// Distribution compares all pairs that have MinOverlap sites in common, or a sample of them if they
// number hundreds of millions.
func (c *Comparison) Distribution(ctx context.Context) (Distribution, error) {
	all := *c
	all.opt.MaxRate = 1
	all.opt.Nearest = 0
	all.summary.Engine = Linear

	pairs := c.pairCount()
	excess := max(pairs/mostPairs, pairs*float64(c.panel.words)/mostWords, 1)
	d := Distribution{Every: int(math.Ceil(excess))}
	queries := func(yield func([2]int) bool) {
		for query := 0; query < c.query.samples; query += d.Every {
			if !yield([2]int{query, query + 1}) {
				return
			}
		}
	}
	for r := range all.results(queries) {
		if err := errors.Join(r.err, ctx.Err()); err != nil {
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
