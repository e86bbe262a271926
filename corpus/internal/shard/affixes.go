package shard

import (
	"cmp"
	"context"
	"slices"

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/tuning"
)

// An affixSearch is one query's search of the compressed affix tree. It first finds the rows at which
// each pattern may match, which is cheap. Only if those are few enough does it find their positions.
type affixSearch struct {
	*Shard
	ctx     context.Context
	index   *fmindex.Index // the shard's, read in the way that suits this query
	query   *Query
	threads int
}

// A span is some rows at which a pattern may match.
type span struct {
	pattern  int
	from, to uint32
}

// A proposal is what the index says of some of the patterns.
type proposal struct {
	spans       []span // those of one pattern do not overlap
	steps, rows int
	err         error
}

const (
	patternsPerJob = 64
	rowsPerJob     = 2048
)

// Jobs returns into how many jobs, which can run side by side, a search of the affix index is divided.
func (q *Query) Jobs() int { return max(len(q.patterns)/patternsPerJob, 1) }

// run gives up as soon as the work that is left, to judge by the jobs so far, costs more than the budget.
// What has been spent does not count, since a scan would not get it back.
func (s *affixSearch) run(budget float64) (places []place, ok bool, err error) {
	patterns := len(s.query.patterns)
	// A job cannot say what is left of it, and may take half the budget.
	maxSteps := s.affordableSteps(budget / 2)
	jobs := parallel.Spans(0, patterns, patternsPerJob)
	propose := func(some [2]int) proposal { return s.propose(some[0], some[1], maxSteps) }
	var all proposal
	done := 0 // patterns
	for p := range parallel.Map(min(s.threads, s.query.Jobs()), jobs, propose) {
		if p.err != nil || p.steps > maxSteps {
			return nil, false, p.err
		}
		all.spans = append(all.spans, p.spans...)
		all.steps += p.steps
		all.rows += p.rows
		done = min(done+patternsPerJob, patterns)
		toCome := float64(patterns-done) / float64(done) // as a multiple of what is done
		if s.affixCost(s.query, float64(all.steps)*toCome, float64(all.rows)*(1+toCome)) > budget {
			return nil, false, nil
		}
	}
	enough := tuning.From(s.ctx).EnoughPlaces
	if enough > 0 && all.rows > enough {
		return nil, false, nil
	}
	places, err = s.locate(all)
	return places, err == nil, err
}

// A searcher's stack took a fifth of the memory that a short query allocates.
var searchers parallel.Pool[scheme.Searcher]

// propose searches for the patterns with the numbers from one up to another.
func (s *affixSearch) propose(from, to, maxSteps int) (result proposal) {
	defer s.file.Guard(&result.err)
	searcher := searchers.Get()
	defer searchers.Put(searcher)
	defer func() { searcher.Index = nil }() // the pool must not keep a shard in memory
	searcher.Index = s.index
	searcher.Steps = 0
	searcher.LocateSteps = 40 // locating a row, and reading its chunk, is worth some dozens
	searcher.MinLength = 16
	searcher.MaxSteps = maxSteps
	for p := range searcher.Search(s.compile(from, to)) {
		row := p.At[scheme.Left]
		result.spans = append(result.spans, span{pattern: p.Query.ID, from: row, to: row + p.Size})
		if len(result.spans)%1024 == 0 && s.ctx.Err() != nil {
			break
		}
	}
	result.rows = removeOverlaps(result.spans)
	result.steps = searcher.Steps
	result.err = s.ctx.Err()
	return result
}

func (s *affixSearch) compile(from, to int) (queries []*scheme.Query) {
	var compilers [3]scheme.Compiler // by metric
	for number := from; number < to; number++ {
		t := s.targetOf(&s.query.patterns[number])
		symbols := s.symbolsOf(t)
		c := &compilers[t.metric]
		c.Symbols = s.index.Symbols()
		c.Mode = kernel.Mode(t.metric)
		queries = c.Compile(queries, number, symbols, t.errors)
	}
	return queries
}

// removeOverlaps sorts spans, trims each that overlaps an earlier one of its pattern, and counts their rows.
func removeOverlaps(spans []span) (rows int) {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(a.pattern-b.pattern, cmp.Compare(a.from, b.from)) })
	for i := range spans {
		this := &spans[i]
		if i > 0 && this.pattern == spans[i-1].pattern {
			this.from = max(this.from, spans[i-1].to)
			this.to = max(this.to, this.from)
		}
		rows += int(this.to - this.from)
	}
	return rows
}

// locate returns the place of each row of a proposal.
func (s *affixSearch) locate(p proposal) ([]place, error) {
	err := memory.Check("searching the index for such common patterns", 16*int64(p.rows))
	if err != nil {
		return nil, err
	}
	rows := make([]uint32, 0, p.rows)
	for _, span := range p.spans {
		for row := span.from; row < span.to; row++ {
			rows = append(rows, row)
		}
	}
	threads := min(s.threads, len(rows)/rowsPerJob)
	for err := range parallel.Map(threads, slices.Chunk(rows, rowsPerJob), s.replaceByPositions) {
		if err != nil {
			return nil, err
		}
	}
	places := make([]place, 0, len(rows))
	for _, span := range p.spans {
		for range span.to - span.from {
			places = append(places, newPlace(rows[len(places)], span.pattern))
		}
	}
	return places, nil
}

func (s *affixSearch) replaceByPositions(rows []uint32) (err error) {
	defer s.file.Guard(&err)
	s.index.Locate(rows)
	return s.ctx.Err()
}
