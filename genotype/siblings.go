package genotype

// With Parent, full siblings score a quarter of the unrelated rate on average, and the closest far less, so some
// pass any bound. The allele frequencies cannot tell whether a panel has siblings, but a sample of its pairs can.

import (
	"fmt"

	"github.com/approx/approx/internal/text/show"
)

// usualErrorRate is the most opposite homozygotes that wrong calls usually leave between parent and child.
const usualErrorRate = 0.003

// hasManySiblings reports whether the bound cuts through the tail of pairs that are not parent and child. Such
// pairs grow more common as the rate rises through the bound. True pairs with many wrong calls grow rarer.
func (c *Comparison) hasManySiblings(sites float64) bool {
	const (
		sampledPairs = 2e5
		// If the lower bound allowed fewer mismatches than this, chance would take true pairs over it.
		fewMismatches = 10
	)
	bound := c.opt.MaxRate
	if bound <= usualErrorRate || usualErrorRate*sites < fewMismatches {
		return false
	}
	var under, over int // in two ranges of one width
	// A damaged file is left for Matches to report.
	for r := range c.sampleResults(c.stride(sampledPairs), 2*bound-usualErrorRate) {
		for _, p := range r.matches {
			rate := float64(p.mismatches) / float64(p.compared)
			if rate > bound {
				over++
			} else if rate > usualErrorRate {
				under++
			}
		}
	}
	return under > 0 && over > under
}

// countLooseParents counts the pairs that the default bound lets through, but wrong calls hardly explain.
func (c *Comparison) countLooseParents(pairs []pair) (loose int) {
	if !c.opt.Parent || !c.opt.FitBound {
		return 0
	}
	for _, p := range pairs {
		if float64(p.mismatches) > usualErrorRate*float64(p.compared) {
			loose++
		}
	}
	return loose
}

func (c *Comparison) warnOfSiblings(loose, matches int) {
	switch {
	case c.manySiblings && matches > 0:
		c.warn(fmt.Sprintf("many samples seem to be siblings, and the closest of those pass any bound, "+
			"so the %s found may hold no parent at all; check the pedigree or the ages", show.Count(matches, "pair")))
	case loose > 0:
		c.warn(fmt.Sprintf("the rate is over %g in %d of %s: wrong calls seldom do that to a parent and child, "+
			"and siblings can score so", usualErrorRate, loose, show.Count(matches, "pair")))
	}
}
