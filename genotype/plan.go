package genotype

import (
	"math"

	"github.com/approx/approx/analysis"
	"github.com/approx/approx/editdist"
)

// Costs in nanoseconds.
const (
	// Comparing 64 sites of one sample, in a panel that fits a core's cache and in one that does not.
	nearWordCost, farWordCost = 0.12, 0.5
	cacheBytes                = 1 << 20

	nodeCost      = 12
	keyCost       = 1.5
	candidateCost = 40
	trieQueryCost = 90 // for each block
	plantCost     = 70 // one sample in one trie
)

// odds returns the chance that two calls at a site match, and that they are equal. It samples the panel.
func (c *Comparison) odds() (match, equal float64) {
	const symbols = "?012" // missing, then as the planes have them
	compare := editdist.DontCare("?")
	if c.opt.Parent {
		compare = func(a, b rune) bool { return a+b != '0'+'1' }
	}
	p := c.panel
	sites, samples := min(len(p.data.Sites), 64), min(p.samples, 64)
	for i := range sites {
		counts := []float64{0.1, 0.1, 0.1, 0.1}
		for j := range samples {
			group, lane := p.own(j)
			counts[symbol(group, lane, i*len(p.data.Sites)/sites)]++
		}
		match += analysis.MatchProbability([]rune(symbols), counts, compare) / float64(sites)
		equal += analysis.MatchProbability([]rune(symbols), counts, nil) / float64(sites)
	}
	// A site that the query lacks matches everything.
	covered := 1.0
	if !c.pairs {
		covered = float64(len(c.links)) / float64(max(len(p.data.Sites), 1))
	}
	return min(max(match*covered+1-covered, 0.01), 0.999), min(max(equal, 0.25), 0.99)
}

// choose is the planner.
func (c *Comparison) choose() {
	p, s := c.panel, &c.summary
	match, equal := c.odds()
	n, queries, limit := float64(p.samples), float64(c.query.samples), c.opt.limit(s.Shared)

	// Both models exist, since the odds are kept within their range.
	whole, _ := analysis.New(1, 1/equal, match, 0)
	comparisons, _ := whole.Linear()
	s.PredictedLinear = queries * n * min(math.Ceil(comparisons*float64(limit+1)/64), float64(p.words))
	if c.pairs {
		s.PredictedLinear /= 2
	}

	blocks := min(limit+1, p.blocks())
	block, _ := analysis.New(n, 1/equal, match, min(limit/blocks, blockSites))
	// The search goes down to where few keys are left, and compares those.
	depth := min(max(int(math.Log(n/fewKeys)/-math.Log(equal))+1, 0), p.weakDepth())
	nodes, keys := block.TrieTo(depth)*match+1, n*block.Survival(depth)
	s.PredictedTrie = queries * float64(blocks) * (nodes + keys)
	trieCost := queries * (float64(blocks)*(nodes*nodeCost+keys*keyCost+n*block.Survival(blockSites)*candidateCost) + float64(p.blocks())*trieQueryCost)
	if p.file == nil {
		trieCost += n * float64(p.blocks()) * plantCost
	}

	wordCost := nearWordCost
	if 16*p.samples*p.words > cacheBytes {
		wordCost = farWordCost
	}
	if s.Engine = c.opt.Engine; s.Engine == Auto {
		if s.Engine = Linear; trieCost < s.PredictedLinear*wordCost {
			s.Engine = Trie
		}
	}
	if s.Engine == Trie {
		p.plant()
	}
}
