package shard

import (
	"math"

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/store/container"
)

// Costs in nanoseconds of one core, measured with the files in the page cache.
const (
	readCost      = 2500 // a block read alone
	loadCost      = 0.25 // a byte read in a sweep
	stepCost      = 130  // extending a string, once the index is in memory
	locateCost    = 500  // finding a row's position, likewise
	confirmCost   = 1500 // a row's share of reading and searching its chunk, which several rows often share
	sieveCost     = 0.04 // searching a byte for one pattern, for each of its errors and one more
	candidateCost = 200  // checking a leaf of the error trees
	// Finding a row's position takes about 8 steps, but rows of one string walk through the same blocks.
	readsPerRow = 3
	// Text is far from random: a symbol narrows a search by about this factor, not by 16.
	narrowing = 6.5
)

// readingCost is that of so many single reads, or of loading all of size bytes if that is less.
// Loading is priced at half as much again: fresh memory is far slower on a busy machine.
func readingCost(reads, size float64) float64 { return min(reads*readCost, 1.5*size*loadCost) }

func (s *Shard) affixCost(q *Query, steps, rows float64) float64 {
	reading := readingCost(steps+readsPerRow*rows, s.affixSize())
	return reading + steps*stepCost + rows*locateCost + s.confirmingCost(q, rows)
}

// confirmingCost is that of reading the chunks of so many rows, and of searching each for the
// patterns of its rows, one by one.
func (s *Shard) confirmingCost(q *Query, rows float64) float64 {
	chunks := float64(max(s.chunks.Len(), 1))
	reading := min(rows, 2*chunks) * confirmCost
	searches := min(rows, chunks*float64(len(q.patterns)))
	chunkSize := float64(s.index.Len()) / chunks
	return reading + searches*chunkSize*sieveCost*(q.meanErrors()+1)
}

func (q *Query) meanErrors() float64 {
	var sum float64
	for i := range q.patterns {
		sum += float64(q.patterns[i].errors)
	}
	return sum / float64(max(len(q.patterns), 1))
}

// affixSize returns about how many bytes of the affix index are yet to be read.
func (s *Shard) affixSize() float64 {
	if s.isLoaded {
		return 0
	}
	return 1.7 * float64(s.index.Len())
}

// indexFor returns the affix index, set to load itself at its first few reads if the query would come
// to that anyway.
func (s *Shard) indexFor(q *Query) *fmindex.Index {
	reads := 0
	for i := range q.patterns {
		t := s.targetOf(&q.patterns[i])
		reads += len(t.codes) * (t.errors + 1)
	}
	if !s.isLoaded && float64(reads)*readCost > s.affixSize()*loadCost {
		return s.index.WithMissCost(container.EagerMissCost)
	}
	return &s.index
}

func (s *Shard) affordableSteps(budget float64) int {
	onDemand := budget / (readCost + stepCost)
	afterLoading := (budget - s.affixSize()*loadCost) / stepCost
	return int(min(max(onDemand, afterLoading, 1), math.MaxInt32))
}

// occurrences guesses how often some string of a given length occurs in the shard.
func (s *Shard) occurrences(length int) float64 {
	factor := narrowing
	if s.index.Symbols() > 16 {
		factor *= 2
	}
	return float64(s.index.Len()) / math.Pow(factor, float64(length))
}

// letters returns how many characters of a pattern narrow the search.
func (s *Shard) letters(p *pattern) int { return len(s.targetOf(p).codes) - p.wildcards }

// expectedRows guesses at how many places a pattern matches: each of its variants is a random string.
func (s *Shard) expectedRows(p *pattern) float64 {
	m, k := s.letters(p), p.errors
	logWays, _ := math.Lgamma(float64(k + 1))
	variants := math.Exp(float64(k)*math.Log(float64(m)) - logWays) // about m choose k
	return min(min(variants, math.MaxFloat64)*s.occurrences(m-k), s.occurrences(0))
}

// AffixCost returns the expected cost of FindByAffixes, and of reading what it proposes.
func (s *Shard) AffixCost(q *Query) float64 {
	var rows float64
	for i := range q.patterns {
		rows += s.expectedRows(&q.patterns[i])
	}
	return s.affixCost(q, s.expectedSteps(q), rows) + s.ligatureCost(q)
}

// CountingCost is the part of AffixCost after which FindByAffixes knows whether to give up.
// It learns that from the first job.
func (s *Shard) CountingCost(q *Query) float64 {
	return s.affixCost(q, s.expectedSteps(q)/float64(q.Jobs()), 0)
}

// expectedSteps guesses how often the search extends a string.
func (s *Shard) expectedSteps(q *Query) (steps float64) {
	for i := range q.patterns {
		p := &q.patterns[i]
		// There are about k+1 searches, and each covers a piece with no more errors than a scheme has.
		searches := float64(p.errors + 1)
		errors := float64(min(p.errors, scheme.MaxErrors))
		length := float64(s.letters(p)) * (errors + 1) / searches
		// It matches one part exactly, and then branches while it has places left to tell apart.
		branches := min(s.occurrences(s.letters(p)/(p.errors+1))/100, math.Pow(8, errors))
		steps += searches * (length + max(errors, errors*errors/2)*branches)
	}
	return steps
}

// TreeCost is AffixCost for FindByTrees. It is infinite if the trees are not built for the query.
func (s *Shard) TreeCost(q *Query) float64 {
	var reads, candidates, rows float64
	for i := range q.patterns {
		p := &q.patterns[i]
		errors := p.errors + p.wildcards
		if s.trees == nil || errors > s.trees.Errors() {
			return math.Inf(1)
		}
		leaves := float64(treeLeaves(errors))
		reads += 3*leaves + treeDepth
		candidates += 2 * leaves * s.occurrences(min(s.letters(p)-p.errors, treeDepth))
		rows += s.expectedRows(p)
	}
	checking := readingCost(candidates, float64(s.index.Len())) + candidates*candidateCost
	return reads*readCost + checking + s.confirmingCost(q, rows) + s.ligatureCost(q)
}

func (s *Shard) ligatureCost(q *Query) float64 {
	if !q.form.Typography {
		return 0
	}
	return s.confirmingCost(q, float64(s.ligatures.Len()))
}
