package engine

import (
	"context"

	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/machine/parallel"
)

// A job is a request, with what all engines need to answer it.
type job struct {
	*Request
	query      *shard.Query
	shards     []*shard.Shard
	sharesFile []bool  // by shard: a file of it goes on in another
	byteCost   float64 // of a scan, in nanoseconds of one core
	indexStart float64
}

// engines returns all of them, the scan first.
func (j *job) engines() []engine {
	return []engine{newScan(j), newAffix(j), newErrorTree(j)}
}

// A prediction is a cost that is worked out once.
type prediction float64

func (p prediction) cost() float64 { return float64(p) }

// The scan reads every file, on every core.
type scan struct{ prediction }

// What reading costs, in nanoseconds of one core.
const (
	fileCost = 8000
	readCost = 0.3 // a byte
)

func newScan(j *job) *scan {
	total := 0.0
	for number := range j.shards {
		total += j.scanCost(number)
	}
	return &scan{prediction(total / float64(j.Threads))}
}

// scanCost returns what it takes one core to scan the files of a shard.
func (j *job) scanCost(number int) float64 {
	sum := j.Index.Sums[number]
	return float64(sum.Live)*j.byteCost + float64(sum.LiveFiles)*fileCost
}

func (*scan) name() string                              { return Scan }
func (*scan) trialCost() float64                        { return never }
func (*scan) propose(context.Context) ([]answer, error) { return nil, nil }

// The affix engine searches each shard's compressed affix tree.
type affix struct {
	prediction
	*job
}

func newAffix(j *job) *affix { return &affix{j.predict((*shard.Shard).AffixCost, j.affixCores()), j} }

func (*affix) name() string { return Affix }

func (e *affix) trialCost() float64 {
	return e.predict((*shard.Shard).CountingCost, e.affixCores()).cost()
}

func (e *affix) propose(ctx context.Context) ([]answer, error) {
	// Patterns that occur more often than predicted slow a scan down too, so a near tie stays with the index.
	leniency := 1.0
	if e.cost() < newScan(e.job).cost() {
		leniency = 1.6
	}
	return e.askShards(func(number int, s *shard.Shard) ([]shard.Candidate, bool, error) {
		budget := never
		if e.Forced == "" {
			budget = leniency * e.scanCost(number) * float64(e.affixCores()) / float64(e.Threads)
		}
		return s.FindByAffixes(ctx, e.query, budget, e.Threads/len(e.shards))
	})
}

// affixCores returns how many cores the affix engine keeps busy. Many patterns are searched side by side.
func (j *job) affixCores() int { return min(j.Threads, j.coresForShards()*j.query.Jobs()) }

// The errorTree engine searches each shard's error trees.
type errorTree struct {
	prediction
	*job
}

func newErrorTree(j *job) *errorTree {
	return &errorTree{j.predict((*shard.Shard).TreeCost, j.coresForShards()), j}
}

func (*errorTree) name() string       { return ErrorTree }
func (*errorTree) trialCost() float64 { return never }

func (e *errorTree) propose(ctx context.Context) ([]answer, error) {
	return e.askShards(func(_ int, s *shard.Shard) ([]shard.Candidate, bool, error) {
		found, err := s.FindByTrees(ctx, e.query)
		return found, true, err
	})
}

// coresForShards returns how many cores an index keeps busy: one for each shard.
func (j *job) coresForShards() int { return max(min(j.Threads, len(j.shards)), 1) }

func (j *job) predict(shardCost func(*shard.Shard, *shard.Query) float64, cores int) prediction {
	total := 0.0
	for _, s := range j.shards {
		total += shardCost(s, j.query)
	}
	return prediction(j.indexStart + total/float64(cores))
}

// An answer is what one shard says.
type answer struct {
	chunks []shard.Candidate
	gaveUp bool // then its files are scanned, unless chunks has all that it holds
	err    error
}

type finder func(number int, s *shard.Shard) (chunks []shard.Candidate, ok bool, err error)

// askShards searches the shards side by side.
func (j *job) askShards(find finder) ([]answer, error) {
	ask := func(span [2]int) answer {
		number := span[0]
		s := j.shards[number]
		j.shards[number] = nil // it may load itself, and need not stay in memory
		chunks, ok, err := find(number, s)
		if err == nil && !ok && j.sharesFile[number] { // the rest of that file need not be scanned
			chunks, err = s.Everything()
		}
		return answer{chunks: chunks, gaveUp: !ok, err: err}
	}
	answers := []answer{}
	for a := range parallel.Map(j.coresForShards(), parallel.Spans(0, len(j.shards), 1), ask) {
		if a.err != nil {
			return nil, a.err
		}
		answers = append(answers, a)
	}
	return answers, nil
}
