package shard

import (
	"math"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/tuning"
)

// Costs in nanoseconds of one core, measured with the files in the page cache.
const (
	readCost    = 2500 // a block read alone
	loadCost    = 0.25 // a byte read in a sweep
	stepCost    = 130  // extending a string, once the index is in memory
	locateCost  = 500  // finding a row's position, likewise
	confirmCost = 1500 // a row's share of reading and searching its chunk, which several rows often share
	// Finding a row's position takes about 8 steps, but rows of one string walk through the same blocks.
	readsPerRow = 3
	// Text is far from random: a symbol narrows a search by about this factor, not by 16.
	narrowing = 6.5
)

// access is the cost of work that makes so many reads, or takes inMemory after loading everything.
func access(reads, size, inMemory float64) float64 {
	return min(reads*readCost, size*loadCost) + inMemory
}

func (s *Shard) affixCost(steps, rows float64) float64 {
	return access(steps+readsPerRow*rows, s.affixSize(), steps*stepCost+rows*locateCost) + s.confirming(rows)
}

func (s *Shard) confirming(rows float64) float64 {
	return min(rows, 2*float64(s.index.Len())/float64(tuning.Chunk)) * confirmCost
}

// expect has the index loaded at its first few reads, if it would come to that anyway.
func (s *Shard) expect(patterns []Pattern) {
	reads := 0
	for _, p := range patterns {
		reads += len(p.codes) * (p.errors + 1)
	}
	if float64(reads)*readCost > s.affixSize()*loadCost {
		s.file.MissCost = container.EagerMissCost
	}
}

func (s *Shard) affixSize() float64 { return 1.7 * float64(s.index.Len()) }

func (s *Shard) affordableSteps(budget float64) int {
	onDemand, loaded := budget/(readCost+stepCost), (budget-s.affixSize()*loadCost)/stepCost
	return int(min(max(onDemand, loaded, 1), math.MaxInt32))
}

// occurrences guesses how often some string of a given length occurs in the shard.
func (s *Shard) occurrences(length int) float64 {
	factor := narrowing
	if s.index.Symbols() > 16 {
		factor *= 2
	}
	return float64(s.index.Len()) / math.Pow(factor, float64(length))
}

// Predict returns the expected cost of Find, and of reading what it proposes, by the affix index and
// by the error trees. The latter is infinite if they cannot serve.
func (s *Shard) Predict(patterns []Pattern) (affix, trees float64) {
	var steps, rows, walks, candidates float64
	for _, p := range patterns {
		m, k := len(p.codes)-p.wildcards, float64(p.errors)
		// Each search matches one part exactly, and then branches while it has places left to tell apart.
		steps += (k+1)*float64(m) + k*(k+1)*min(s.occurrences(m/(p.errors+1))/100, math.Pow(8, k))
		variants := math.Pow(float64(m), k) / math.Gamma(k+1)
		rows += min(variants*s.occurrences(m-p.errors), s.occurrences(0))
		if errors := p.errors + p.wildcards; s.trees != nil && errors <= s.trees.Errors() {
			leaves := float64(treeLeaves(errors))
			walks, candidates = walks+3*leaves+treeDepth, candidates+2*leaves*s.occurrences(min(m-p.errors, treeDepth))
		} else {
			walks = math.Inf(1)
		}
	}
	n := float64(s.index.Len())
	trees = walks*readCost + access(candidates, n, candidates*200) + s.confirming(rows)
	return s.affixCost(steps, rows), trees
}
