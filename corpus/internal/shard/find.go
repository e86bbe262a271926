package shard

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/machine/radix"
	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/store/container"
)

// A Candidate is a chunk, and the numbers of the patterns that may match in it.
type Candidate struct {
	Chunk
	Patterns []int
	// Only the lines from the one that holds byte First to the one that holds Last may match.
	First, Last uint32
}

// A place is a position and a pattern's number, which sorts by position.
type place uint64

func newPlace(position uint32, pattern int) place { return place(position)<<32 | place(pattern) }

// Find returns the chunks that may hold a match, in order. It gives up, and returns false, once it
// is clear that going on would take longer than so many nanoseconds.
func (s *Shard) Find(patterns []Pattern, useTrees bool, budget float64, threads int) (found []Candidate, ok bool, err error) {
	defer s.file.Guard(&err)
	var places []place
	if useTrees {
		places, ok, err = s.findInTrees(patterns)
	} else {
		places, ok, err = s.findInAffixIndex(patterns, budget, threads)
	}
	places, _ = radix.Sort(places, nil, bits.Len(uint(s.index.Len())), func(p *place) uint64 { return uint64(*p >> 32) })
	listed := make([]int, len(patterns)) // how many candidates there were when each was last put in one
	var end uint32                       // of the last chunk's symbols
	var bytewise bool                    // it has a symbol for each byte
	for _, p := range places {
		position, pattern := min(uint32(p>>32), uint32(s.index.Len()-1)), int(uint32(p)) // the empty suffix is in no chunk
		if len(found) == 0 || position >= end {
			var c Chunk
			c, end = s.chunk(int(position))
			found = append(found, Candidate{Chunk: c, Last: c.Size - 1})
			if bytewise = end-c.start == c.Size; bytewise {
				found[len(found)-1].First = position - c.start
			}
		}
		last := &found[len(found)-1]
		if bytewise {
			last.Last = position - last.start
		}
		if listed[pattern] < len(found) {
			last.Patterns, listed[pattern] = append(last.Patterns, pattern), len(found)
		}
	}
	return found, ok, err
}

// Everything returns all chunks of the shard in a file, for any pattern.
func Everything(file *container.File) (all []Candidate, err error) {
	defer file.Guard(&err)
	s, err := Open(file)
	if err != nil {
		return nil, err
	}
	for _, c := range s.chunks.All() {
		all = append(all, Candidate{Chunk: c, Last: c.Size - 1})
	}
	return all, nil
}

func (s *Shard) findInTrees(patterns []Pattern) (places []place, ok bool, err error) {
	var matches []errortree.Match
	for number, p := range patterns {
		symbols, errors, metric := p.in(s)
		letters := make([]byte, len(symbols))
		for i, set := range symbols {
			letters[i] = treeLetter(set[0])
		}
		// The trees know no wildcards, so each is one more error.
		q := errortree.Query{Pattern: string(letters), Errors: max(errors, p.errors+p.wildcards), Metric: metric, Report: errortree.Prefixes}
		if matches, err = s.trees.Search(matches[:0], q); err != nil {
			return nil, false, err
		}
		for _, m := range matches {
			places = append(places, newPlace(uint32(m.Start), number))
		}
	}
	return places, true, nil
}

// A span is some rows at which a pattern may match.
type span struct {
	pattern  int
	from, to uint32
}

// A proposal is what the affix index says of some of the patterns.
type proposal struct {
	spans       []span // those of one pattern do not overlap
	steps, rows int
	err         error
}

func (s *Shard) findInAffixIndex(patterns []Pattern, budget float64, threads int) (places []place, ok bool, err error) {
	const perJob = 64
	var all proposal
	s.expect(patterns)
	maxSteps := s.affordableSteps(budget / 2)
	for p := range parallel.Map(min(threads, len(patterns)/perJob), parallel.Spans(0, len(patterns), perJob), func(some [2]int) proposal {
		return s.propose(patterns, some[0], some[1], maxSteps)
	}) {
		all = proposal{append(all.spans, p.spans...), all.steps + p.steps, all.rows + p.rows, p.err}
		if all.err != nil || all.steps > maxSteps || s.affixCost(0, float64(all.rows)) > budget {
			return nil, false, all.err
		}
	}
	if err := memory.Check("searching the index for such common patterns", 16*int64(all.rows)); err != nil {
		return nil, false, err
	}
	rows, places := make([]uint32, 0, all.rows), make([]place, 0, all.rows)
	for _, span := range all.spans {
		for row := span.from; row < span.to; row++ {
			rows, places = append(rows, row), append(places, place(span.pattern))
		}
	}
	const rowsPerJob = 2048
	for err := range parallel.Map(min(threads, len(rows)/rowsPerJob), slices.Chunk(rows, rowsPerJob), s.locate) {
		if err != nil {
			return nil, false, err
		}
	}
	for i, position := range rows {
		places[i] = newPlace(position, int(places[i]))
	}
	return places, true, nil
}

func (s *Shard) locate(rows []uint32) (err error) {
	defer s.file.Guard(&err)
	s.index.Locate(rows)
	return nil
}

func (s *Shard) propose(patterns []Pattern, from, to, maxSteps int) (result proposal) {
	defer s.file.Guard(&result.err)
	var queries []*scheme.Query
	var compilers [3]scheme.Compiler
	for i, p := range patterns[from:to] {
		symbols, errors, metric := p.in(s)
		c := &compilers[metric]
		c.Symbols, c.Mode = s.index.Symbols(), kernel.Mode(metric)
		if c.Cut = nil; len(patterns) <= fewPatterns && errors > 0 && p.wildcards == 0 {
			c.Cut = func(from, to, n int) []int { return s.cut(symbols[from:to], n) }
		}
		queries = c.Compile(queries, from+i, symbols, errors)
	}
	// Locating a row, and reading its chunk, is worth some dozens of steps.
	searcher := scheme.Searcher{Index: &s.index, LocateSteps: 40, MinLength: 16, MaxSteps: maxSteps}
	var spans []span
	for p := range searcher.Search(queries) {
		spans = append(spans, span{p.Query.ID, p.At[scheme.Left], p.At[scheme.Left] + p.Size})
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(a.pattern-b.pattern, cmp.Compare(a.from, b.from)) })
	for i := range spans {
		this := &spans[i]
		if i > 0 && this.pattern == spans[i-1].pattern {
			this.from = max(this.from, spans[i-1].to)
			this.to = max(this.to, this.from)
		}
		result.rows += int(this.to - this.from)
	}
	result.spans, result.steps = spans, searcher.Steps
	return result
}
