package dna

import (
	"math"
	"time"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/internal/match/scheme"
)

// What each engine costs on an index, in nanoseconds, beyond what the true sites cost them all.
// The genome is taken to be random. One that has repeats can make an index slower than predicted,
// and then its limit on proposals hands a few patterns to the scan.
const (
	unpackBase        = 3    // a scan, for each base
	sieveBasePerError = 0.09 // and for each base, query and error
	planSieve         = 100_000

	loadBase       = 1.5 // the affix tree and the packed bases, in one sweep
	affixQuery     = 1500
	affixBranching = 750 // doubles with each error
	verifyProposal = 1000

	treeLookUp   = 500
	treeWalk     = 1000 // there is one for each error, and one more
	loadTreeByte = 2    // look-ups in trees that are still on disk are slower than all else
)

// predict returns the time that an engine is expected to take on an index. It looks at a sample of the queries.
func (l *locator) predict(engine Engine, x *Index) time.Duration {
	const sampleSize = 64
	step := len(l.queries)/sampleSize | 1 // odd, so that both strands are among them
	var sum, sampled float64
	for i := 0; i < len(l.queries); i += step {
		sum += l.queryCost(engine, &x.genome, l.queries[i])
		sampled++
	}
	cost := sum / max(sampled, 1) * float64(len(l.queries))
	switch engine {
	case Scan:
		cost += unpackBase * float64(x.length())
	case Affix:
		cost += l.loadCost(x)
	case ErrorTree:
		cost += l.loadCost(x) + l.treeLoadCost(x)
	}
	return time.Duration(min(cost, math.MaxInt64/2))
}

func (l *locator) queryCost(engine Engine, g *genome, q query) (cost float64) {
	n := float64(g.length())
	if engine == Scan {
		return planSieve + n*sieveBasePerError*float64(max(q.errors, 1))
	}
	codes := q.alongForwardStrand()
	if engine == ErrorTree {
		for _, s := range g.errorTrees().appendSeeds(nil, codes, q.errors) {
			cost += float64(s.spellings * (treeLookUp + treeWalk*(s.errors+1)))
			cost += verifyProposal * n * l.chance(codes[s.from:s.to], s.errors)
		}
		return cost
	}
	whole := pieces.Pattern{Length: len(codes), Errors: q.errors}
	for piece := range whole.Cut(q.errors/(scheme.MaxErrors+1) + 1) {
		cost += float64(len(g.shards) * (affixQuery + affixBranching<<piece.Errors))
		cost += verifyProposal * n * l.chance(codes[piece.Start:piece.End], piece.Errors)
	}
	return cost
}

// chance returns about how likely some codes are to match at a place of a random genome.
func (l *locator) chance(codes []baseSet, errors int) float64 {
	editsPerPlace := 6.5 // of the eight, some give the same string
	if l.Metric == editdist.Hamming {
		editsPerPlace = 3
	}
	chance := 1.0
	for _, code := range codes {
		chance *= float64(code.size()) / 4
	}
	for j := range errors {
		chance *= editsPerPlace * float64(len(codes)-j) / float64(j+1)
	}
	return min(chance, 1)
}

// loadCost returns that of reading the index whole, if the search would.
func (l *locator) loadCost(x *Index) float64 {
	if !l.isWorthLoading(&x.genome) {
		return 0
	}
	return loadBase * float64(x.length())
}

// treeLoadCost returns this search's share of loading the trees that it needs. An index that is kept open
// loads them once, so the share falls as more queries have come.
func (l *locator) treeLoadCost(x *Index) float64 {
	n := int64(x.length())
	built := x.errorTrees().errors
	needed := treeBuildBytes(n, min(l.Errors, built)) / treeBuildBytes(n, built)
	queries := int64(len(l.queries))
	share := float64(queries) / float64(max(x.queriesSoFar.Load()+queries, 1))
	return loadTreeByte * float64(x.shards[0].file.Size) * needed * share
}
