package shard

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/radix"
)

// A Candidate is a chunk in which a match may lie.
type Candidate struct {
	Chunk
	Patterns []int // the numbers of those that may match in it, or nil for any
	// Each match touches a line from that of First to that of Last. They count from the chunk's start.
	First, Last Mark
}

func wholeChunk(c Chunk) Candidate {
	return Candidate{Chunk: c, Last: Mark{Offset: int64(c.Size) - 1}}
}

// A place is a position among the symbols and a pattern's number. It sorts by position.
type place uint64

func newPlace(position uint32, pattern int) place { return place(position)<<32 | place(pattern) }

func (p place) position() uint32 { return uint32(p >> 32) }
func (p place) pattern() int     { return int(uint32(p)) }

// FindByAffixes returns the chunks that may hold a match, in order. It gives up, and returns false, once
// it is clear that going on would take longer than budget nanoseconds. The query must meet no Obstacle.
func (s *Shard) FindByAffixes(ctx context.Context, q *Query, budget float64, threads int) (
	found []Candidate, ok bool, err error,
) {
	defer s.file.Guard(&err)
	search := affixSearch{Shard: s, ctx: ctx, index: s.indexFor(q), query: q, threads: threads}
	places, ok, err := search.run(budget)
	if !ok {
		return nil, false, err
	}
	return s.candidates(places, q), true, nil
}

// FindByTrees is FindByAffixes for a shard that has error trees. It does not give up.
func (s *Shard) FindByTrees(ctx context.Context, q *Query) (found []Candidate, err error) {
	defer s.file.Guard(&err)
	if s.trees == nil {
		s.file.Fault("error-trees")
	}
	var places []place
	var matches []errortree.Match
	for number := range q.patterns {
		matches, err = s.trees.Search(matches[:0], s.treeQuery(&q.patterns[number]))
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return nil, err
		}
		for _, m := range matches {
			places = append(places, newPlace(uint32(m.Start), number))
		}
	}
	return s.candidates(places, q), nil
}

func (s *Shard) treeQuery(p *pattern) errortree.Query {
	t := s.targetOf(p)
	var letters []byte
	for _, set := range s.symbolsOf(t) {
		letters = append(letters, treeLetter(set[0]))
	}
	return errortree.Query{
		Pattern: string(letters),
		Errors:  p.errors + p.wildcards, // the trees know no wildcards, so each is one more error
		Metric:  t.metric,
		Report:  errortree.Prefixes,
	}
}

// Everything returns all chunks, for any pattern.
func (s *Shard) Everything() (all []Candidate, err error) {
	defer s.file.Guard(&err)
	for _, c := range s.chunks.All() {
		all = append(all, wholeChunk(c))
	}
	return all, nil
}

// candidates gathers places by chunk.
func (s *Shard) candidates(places []place, q *Query) (found []Candidate) {
	if s.index.Len() == 0 {
		places = nil
	}
	places, _ = radix.Sort(places, nil, bits.Len(uint(s.index.Len())), func(p *place) uint64 {
		return uint64(p.position())
	})
	// A pattern is in the last candidate already if that was the last one when it was added.
	countWhenAdded := make([]int, len(q.patterns))
	var end uint32 // of the last candidate's symbols
	for _, p := range places {
		position := min(p.position(), uint32(s.index.Len()-1)) // the empty suffix is in no chunk
		if len(found) == 0 || position >= end {
			var c Chunk
			c, end = s.chunk(int(position))
			first, _ := s.marks(c, end, position)
			found = append(found, Candidate{Chunk: c, First: first})
		}
		last := &found[len(found)-1]
		_, last.Last = s.marks(last.Chunk, end, position)
		if countWhenAdded[p.pattern()] < len(found) {
			last.Patterns = append(last.Patterns, p.pattern())
			countWhenAdded[p.pattern()] = len(found)
		}
	}
	if q.form.Typography {
		return s.withLigatures(found)
	}
	return found
}

// marks returns bounds on where in a chunk, whose symbols end at end, the symbol at a position came from.
func (s *Shard) marks(c Chunk, end, position uint32) (first, last Mark) {
	within := position - c.start
	switch {
	case !s.isVersion1:
		first = Mark{Nth: int(within) + 1}
	case end-c.start == c.Size: // each byte has a symbol
		first = Mark{Offset: int64(within)}
	default:
		return Mark{}, wholeChunk(c).Last
	}
	return first, first
}

// withLigatures adds the chunks whose symbols do not stand for their plain form.
func (s *Shard) withLigatures(found []Candidate) []Candidate {
	var all []Candidate
	for _, number := range s.ligatures.All() {
		all = append(all, wholeChunk(s.chunks.At(int(number))))
	}
	// The sort is stable, so of a chunk that is there twice, the whole one stays.
	all = append(all, found...)
	order := func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(a.Piece, b.Piece), cmp.Compare(a.Offset, b.Offset))
	}
	slices.SortStableFunc(all, order)
	return slices.CompactFunc(all, func(a, b Candidate) bool { return order(a, b) == 0 })
}
