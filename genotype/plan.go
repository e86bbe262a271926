package genotype

import (
	"math"

	"github.com/approx/approx/analysis"
	"github.com/approx/approx/editdist"
)

// Costs in nanoseconds.
const (
	// Comparing 64 sites of one sample, in a panel that fits a core's cache and in one that does not.
	nearWordCost = 0.12
	farWordCost  = 0.5
	cacheBytes   = 1 << 20

	nodeCost      = 12
	keyCost       = 1.5
	candidateCost = 40
	trieQueryCost = 90 // for each block
	trieBuildCost = 70 // one sample in one trie
)

// chooseEngine is the planner. It takes the panel for random strings, whose cost package analysis knows.
func (c *Comparison) chooseEngine() {
	s := &c.summary
	odds := c.sampleOdds()
	var linearCost, trieCost float64
	s.PredictedLinear, linearCost = c.predictLinear(odds)
	s.PredictedTrie, trieCost = c.predictTrie(odds)
	switch {
	case c.opt.Engine != Auto:
		s.Engine = c.opt.Engine
	case trieCost < linearCost && c.opt.Nearest == 0:
		s.Engine = Trie
	default:
		s.Engine = Linear
	}
	if s.Engine == Trie {
		c.panel.buildTries()
	}
}

// odds are the chances that two calls at a site match, and that they are equal. They are kept within the
// range in which analysis has a model.
type odds struct{ match, equal float64 }

// sampleOdds looks at up to 64 samples at 64 sites.
func (c *Comparison) sampleOdds() odds {
	symbols := []rune("?012") // missing, then as the planes have them
	matches := editdist.DontCare("?")
	if c.opt.Parent {
		matches = func(a, b rune) bool { return a+b != '0'+'1' }
	}
	p := c.panel
	sites := min(len(p.data.Sites), 64)
	var o odds
	for i := range sites {
		site := i * len(p.data.Sites) / sites
		counts := []float64{0.1, 0.1, 0.1, 0.1}
		for sample := range min(p.samples, 64) {
			counts[p.planesOf(sample).symbol(site)]++
		}
		o.match += analysis.MatchProbability(symbols, counts, matches) / float64(sites)
		o.equal += analysis.MatchProbability(symbols, counts, nil) / float64(sites)
	}
	if !c.pairs {
		// A site that the query lacks matches everything.
		covered := float64(len(c.links)) / float64(max(len(p.data.Sites), 1))
		o.match = o.match*covered + 1 - covered
	}
	o.match = min(max(o.match, 0.01), 0.999)
	o.equal = min(max(o.equal, 0.25), 0.99)
	return o
}

// predictLinear returns the words that linear search will compare, and their cost.
func (c *Comparison) predictLinear(o odds) (work, cost float64) {
	p := c.panel
	model, _ := analysis.New(1, 1/o.equal, o.match, 0)
	sitesToMismatch, _ := model.Linear()
	sitesToLeave := sitesToMismatch * float64(c.opt.limit(c.summary.Shared)+1)
	wordsToLeave := min(math.Ceil(sitesToLeave/64), float64(p.words))

	work = float64(c.query.samples) * float64(p.samples) * wordsToLeave
	if c.pairs && c.opt.Nearest == 0 {
		work /= 2
	}
	if 16*p.samples*p.words > cacheBytes {
		return work, work * farWordCost
	}
	return work, work * nearWordCost
}

// predictTrie returns the nodes and keys that trie search will visit, and the cost of the whole search.
func (c *Comparison) predictTrie(o odds) (work, cost float64) {
	p := c.panel
	samples := float64(p.samples)
	queries := float64(c.query.samples)
	limit := c.opt.limit(c.summary.Shared)
	searched := min(limit+1, p.blocks())
	model, _ := analysis.New(samples, 1/o.equal, o.match, min(limit/searched, blockSites))

	// The search goes down to where few keys are left, and compares those.
	depth := int(math.Log(samples/fewKeys)/-math.Log(o.equal)) + 1
	depth = min(max(depth, 0), p.weakDepth())
	nodes := model.TrieTo(depth)*o.match + 1
	keys := samples * model.Survival(depth)
	candidates := samples * model.Survival(blockSites)

	blockCost := nodes*nodeCost + keys*keyCost + candidates*candidateCost
	cost = queries * (float64(searched)*blockCost + float64(p.blocks())*trieQueryCost)
	if p.file == nil {
		cost += samples * float64(p.blocks()) * trieBuildCost
	}
	return queries * float64(searched) * (nodes + keys), cost
}
