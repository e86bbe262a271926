package genotype

import (
	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/machine/kernel"
)

// The allele frequencies come from so many groups of each file's samples, and so many calls in all.
const (
	sampledGroups = 12
	sampledCalls  = 1 << 18
)

// A sampled is one of the samples that the frequencies come from.
type sampled struct {
	number int
	samplePlanes
}

// spreadSamples returns whole groups, from all over the panel.
func (p *Panel) spreadSamples() (some []sampled) {
	groups := min(p.groups(), sampledGroups)
	for i := range groups {
		first := i * p.groups() / groups * kernel.Lanes
		for sample := first; sample < min(first+kernel.Lanes, p.samples); sample++ {
			some = append(some, sampled{sample, p.planesOf(sample)})
		}
	}
	return some
}

// estimateStrangers weighs each site by the chance that both samples of a pair are called there.
func (c *Comparison) estimateStrangers() strangers {
	samples := c.panel.spreadSamples()
	var queries []sampled
	if !c.pairs {
		queries = c.query.spreadSamples()
	}
	links := c.spreadLinks(sampledCalls / (len(samples) + len(queries)))

	var mismatches, compared float64
	var counts alleleCounts
	for i := range links {
		counts = counts[:0]
		inPanel := counts.addPanel(&links[i], samples) / float64(len(samples))
		inOther := counts.addQueries(&links[i], queries) / max(float64(len(queries)), 1)
		if c.pairs { // the other sample of the pair is one of the rest
			inOther = max(inPanel*float64(len(samples))-1, 0) / max(float64(len(samples)-1), 1)
		}
		if weight := inPanel * inOther; weight > 0 {
			compared += weight
			mismatches += weight * counts.mismatchChance(c.opt.Parent)
		}
	}
	if compared == 0 {
		return strangers{}
	}
	return strangers{
		rate:  min(mismatches/compared, 0.999),
		sites: compared / float64(len(links)) * float64(c.summary.Shared),
	}
}

// spreadLinks returns about so many links, from all over the shared sites.
func (c *Comparison) spreadLinks(most int) (some []link) {
	step := c.summary.Shared/most + 1
	for _, links := range [][]link{c.links, c.sideLinks} {
		for i := 0; i < len(links); i += step {
			some = append(some, links[i])
		}
	}
	for site := 0; site < 64*len(c.usable); site += step {
		if c.usable[site/64]>>(site%64)&1 != 0 {
			some = append(some, link{site: site})
		}
	}
	return some
}

// alleleCounts are the copies of each allele among some calls at one site.
type alleleCounts []float64

// add counts a call so many times, and returns how many of those were calls.
func (a *alleleCounts) add(call genofile.Call, times float64) (called float64) {
	if call == genofile.Missing {
		return 0
	}
	for len(*a) <= int(call[1]) {
		*a = append(*a, 0)
	}
	(*a)[call[0]] += times
	(*a)[call[1]] += times
	return times
}

func (a *alleleCounts) addPanel(k *link, samples []sampled) (called float64) {
	if k.site < 0 {
		for _, s := range samples {
			called += a.add(k.panelCall(s.number), 1)
		}
		return called
	}
	var symbols [4]int
	for i := range samples {
		symbols[samples[i].symbol(k.site)]++
	}
	for symbol, times := range symbols {
		called += a.add(callOfSymbol[symbol], float64(times))
	}
	return called
}

func (a *alleleCounts) addQueries(k *link, queries []sampled) (called float64) {
	for _, q := range queries {
		called += a.add(k.queryCall(q.samplePlanes, q.number), 1)
	}
	return called
}

// mismatchChance sums, over the genotypes of one sample, the chance that another's mismatches it.
func (a *alleleCounts) mismatchChance(parent bool) (chance float64) {
	counts := *a
	var total float64
	for _, copies := range counts {
		total += copies
	}
	for i := range counts {
		for j := i; j < len(counts) && counts[i] > 0; j++ {
			p, q := counts[i]/total, counts[j]/total
			genotype, itsAlleles := 2*p*q, p+q
			if i == j {
				genotype, itsAlleles = p*p, p
			}
			if parent {
				chance += genotype * (1 - itsAlleles) * (1 - itsAlleles)
			} else {
				chance += genotype * (1 - genotype)
			}
		}
	}
	return chance
}
