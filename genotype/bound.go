package genotype

// A fixed bound is right only for common variants. Where most are rare, or with Parent, unrelated samples
// mismatch so seldom that they pass it. So the default is fitted to what they would score.
//
// The allele frequencies give each site's chance that two unrelated calls mismatch, by Hardy and Weinberg.
// The mean of those is the unrelated rate, and the bound is held to a fifth of it. That margin is for the
// linkage between neighbouring sites, which spreads real pairs far wider than chance would. With few sites
// chance matters too, and Chernoff's bound says how much lower to go.

import (
	"fmt"
	"math"
	"strconv"

	"github.com/approx/approx/internal/text/show"
)

const (
	duplicateBound = 0.05
	parentBound    = 0.01

	// Among 379 unrelated people at 2,000 linked sites, the closest pair has a quarter of the mean rate of
	// opposite homozygotes.
	shareOfUnrelated = 0.2

	// chanceMatches is how many unrelated pairs a whole comparison may be expected to let through.
	chanceMatches = 0.05

	// Fewer samples than this say little of the allele frequencies.
	fewSamples = 10
)

// strangers is what a pair of unrelated samples would score.
type strangers struct {
	rate  float64
	sites float64 // compared
}

// chance bounds the share of unrelated pairs that have at most some rate.
func (s strangers) chance(rate float64) float64 { return math.Exp(-s.sites * s.evidence(rate)) }

// evidence is what one site tells against being unrelated, for a pair of some rate: the divergence of
// Kullback and Leibler.
func (s strangers) evidence(rate float64) float64 {
	if rate >= s.rate {
		return 0
	}
	evidence := (1 - rate) * math.Log((1-rate)/(1-s.rate))
	if rate > 0 {
		evidence += rate * math.Log(rate/s.rate)
	}
	return evidence
}

func (c *Comparison) pairCount() float64 {
	samples := float64(c.panel.samples)
	if c.pairs {
		return samples * (samples - 1) / 2
	}
	return samples * float64(c.query.samples)
}

// settleBound leaves the bound in Mismatches and MaxRate, and fills in MinOverlap.
func (c *Comparison) settleBound() {
	o := &c.opt
	overlapIsGiven := o.MinOverlap > 0
	if !overlapIsGiven {
		o.MinOverlap = max(min(20, c.summary.Shared/2), 1)
	}
	switch {
	case o.Nearest > 0:
		o.MaxRate = 1
		o.FitBound = false
		c.summary.Bound = "no bound" + c.describe(c.estimateStrangers())
	case o.FitBound:
		c.fitBound(overlapIsGiven)
	}
	c.summary.MaxRate = max(o.MaxRate, float64(o.limit(c.summary.Shared))/float64(c.summary.Shared))
}

func (c *Comparison) fitBound(overlapIsGiven bool) {
	o := &c.opt
	usual := duplicateBound
	if o.Parent {
		usual = parentBound
	}
	o.Mismatches = 0
	o.MaxRate = usual
	s := c.estimateStrangers()
	if s.sites == 0 { // no two samples are called at one site
		c.summary.Bound = "the bound is " + decimal(usual)
		return
	}

	allowed := chanceMatches / c.pairCount()
	o.MaxRate = s.bound(usual, allowed)

	// A pair with few sites in common needs more of them than the usual twenty.
	overlap := ""
	needed := math.Ceil(min(-math.Log(allowed)/s.evidence(o.MaxRate), s.sites/2))
	if !overlapIsGiven && int(needed) > o.MinOverlap {
		o.MinOverlap = int(needed)
		overlap = ", over at least " + show.Count(o.MinOverlap, "site")
	}
	relatives := ""
	c.manySiblings = o.Parent && c.hasManySiblings(s.sites)
	if c.manySiblings {
		relatives = "; but many pairs score around " + decimal(o.MaxRate) + ", as siblings do (see --max-rate)"
		o.MaxRate = usualErrorRate
	}
	c.summary.Bound = "the bound is " + decimal(o.MaxRate)
	if o.MaxRate < usual {
		c.summary.Bound += ", lowered from " + decimal(usual)
	}
	c.summary.Bound += overlap + c.describe(s) + relatives

	if chance := s.chance(0); chance > allowed {
		c.warn(fmt.Sprintf(
			"too few informative sites to tell: unrelated samples would have no mismatch with a chance of %s, "+
				"and the pairs number %.0f", decimal(twoDigits(chance)), c.pairCount()))
	}
	if samples := c.distinctSamples(); o.MaxRate < usual && samples < fewSamples {
		c.warn("the allele frequencies come from only " +
			show.Count(samples, "sample") + ", so the bound may be too low; see --max-rate and --nearest")
	}
}

func (c *Comparison) distinctSamples() int {
	if c.pairs {
		return c.panel.samples
	}
	return c.panel.samples + c.query.samples
}

// bound returns the highest rate, up to the usual one, that no more than some share of strangers pass.
func (s strangers) bound(usual, allowed float64) float64 {
	bound := min(usual, twoDigits(s.rate*shareOfUnrelated))
	mismatches := math.Floor(bound * s.sites)
	for mismatches > 0 && s.chance(mismatches/s.sites) > allowed {
		mismatches--
		bound = twoDigits((mismatches + 0.5) / s.sites)
	}
	return bound
}

func (c *Comparison) describe(s strangers) string {
	if s.sites == 0 {
		return ""
	}
	c.summary.Unrelated = s.rate
	return ": by the allele frequencies, unrelated samples would score about " + decimal(twoDigits(s.rate))
}

// twoDigits rounds to two significant digits, so that the bound that is printed is the one that is used.
func twoDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	return rounded
}

func decimal(x float64) string {
	if x != 0 && x < 1e-6 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
