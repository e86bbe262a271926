// Package scheme searches a bidirectional index for a pattern with k errors, from the
// middle outward. It serves the online affix tree and its compressed form alike.
//
// The pattern is cut into k+1 parts. A search matches the parts in some order, left or
// right of what it has, with a lower and an upper bound on the errors after each. A scheme
// is a set of searches such that any way to spread k errors over the parts passes one
// of them. Each begins with a part that is free of errors.
//
// The result is only a proposal: a superset of the matches, which the caller confirms in
// the text. That lets a search stop as soon as few places are left.
package scheme

import (
	"iter"
	"math/bits"
	"slices"
)

// A Side is the end at which a string grows.
type Side uint8

// The sides.
const (
	Right Side = iota
	Left
)

// A Locus stands for a string that occurs in an index.
type Locus struct {
	At     [2]uint32 // where it is, seen from each side
	Length uint32
	Size   uint32 // its occurrences, if the index can tell in O(1); otherwise the index's own
}

// A Branch is a locus that is one symbol longer.
type Branch struct {
	Locus
	Symbol byte
}

// Every asks Index.Extend for all symbols.
const Every = ^uint64(0)

// An Index can extend a string at both ends.
type Index interface {
	// Root returns the locus of the empty string.
	Root() Locus
	// Extend appends the extensions of l by each symbol s for which want has bit s%64.
	Extend(dst []Branch, l *Locus, side Side, want uint64) []Branch
	// Prefetch hints that loci are about to be extended that start or end at these places, as seen from a side.
	Prefetch(places []uint32, side Side)
}

// A Proposal says that a match may start about Offset symbols before each occurrence
// of a locus: exactly so without gaps, and otherwise within k.
type Proposal struct {
	Query *Query
	Locus
	Offset int
}

// A Searcher is not safe for concurrent use.
type Searcher struct {
	Index Index
	// If LocateSteps is positive, a locus of at least MinLength is proposed once finding
	// its occurrences, at that many steps each, is cheaper than matching the rest.
	LocateSteps, MinLength int
	// Steps counts the calls of Extend. If MaxSteps is positive, a search gives up past it.
	Steps, MaxSteps int

	stack, batch []item
	places       [2][2 * batchSize]uint32 // for each side, those of the batch
	branches     []Branch
	propose      func(Proposal) bool
	stopped      bool
}

// An item is a search that has got as far as a locus.
type item struct {
	Locus
	cells, halves band // halves have matched the first character of a swap
	query         *Query
	leg           *leg
	depth         int // symbols of text taken in this leg
}

// So many items are prefetched before the first is used, so that their cache misses overlap.
const batchSize = 64

// Search yields proposals that cover every match of every query, in no particular order.
func (s *Searcher) Search(queries []*Query) iter.Seq[Proposal] {
	return func(yield func(Proposal) bool) {
		s.stack = s.stack[:0]
		s.propose = yield
		s.stopped = false
		root := s.Index.Root()
		for !s.stopped && (s.MaxSteps <= 0 || s.Steps <= s.MaxSteps) {
			for len(s.stack) < batchSize && len(queries) > 0 {
				for _, first := range queries[0].searches {
					s.begin(queries[0], first, &root, 0)
				}
				queries = queries[1:]
			}
			if len(s.stack) == 0 {
				return
			}
			s.extendBatch()
		}
	}
}

// extendBatch takes the top items off the stack, and extends them.
func (s *Searcher) extendBatch() {
	rest := max(len(s.stack)-batchSize, 0)
	s.batch = append(s.batch[:0], s.stack[rest:]...)
	s.stack = s.stack[:rest]
	s.prefetchBatch()
	for i := range s.batch {
		s.extend(&s.batch[i])
	}
}

func (s *Searcher) prefetchBatch() {
	const near = 16 // the end of a locus of this size is mostly in the cache line of its start
	var count [2]int
	for i := range s.batch {
		it := &s.batch[i]
		side := it.leg.side & 1
		places := s.places[side][count[side]:]
		places[0] = it.At[side]
		places[1] = it.At[side] + it.Size
		count[side] += 1 + int((near-uint64(it.Size))>>63)
	}
	s.Index.Prefetch(s.places[Right][:count[Right]], Right)
	s.Index.Prefetch(s.places[Left][:count[Left]], Left)
}

// begin starts a leg at a locus that has so many errors.
func (s *Searcher) begin(q *Query, g *leg, l *Locus, errors int) {
	s.settle(l, cell(errors, 0), 0, q, g, 0)
}

// extend takes one more symbol of text, in every way that the index has and the bounds allow.
func (s *Searcher) extend(it *item) {
	g := it.leg
	q := it.query
	allowed := &g.allowed[it.depth+1]
	pos := g.origin + it.depth
	substituted := it.cells.oneMore() & allowed.advance
	inserted := it.cells.oneMore() >> 1 & allowed.insert
	byError := substituted | inserted // whatever the symbol is

	want := Every
	if byError == 0 && !q.swaps { // only the pattern's own symbols lead on
		want = 0
		for live := it.cells.diagonals(); live != 0; live &= live - 1 {
			want |= q.sets[g.side&1][pos+bits.TrailingZeros64(live)]
		}
	}
	s.Steps++
	s.branches = s.Index.Extend(s.branches[:0], &it.Locus, g.side, want)

	for i := range s.branches {
		b := &s.branches[i]
		// Seen from a cell's diagonal, bit 1 is for its next character, and bits 0 and 2 for that one's neighbours.
		equal := q.equal(g.side, b.Symbol, pos)
		cells := byError | it.cells&spread(equal>>1)&allowed.advance
		var halves band
		if q.swaps {
			cells |= (it.halves & spread(equal)).oneMore() & allowed.advance
			halves = it.cells & spread(equal>>2) & (g.allowed[it.depth+2].advance >> rowBits)
		}
		s.settle(&b.Locus, cells, halves, q, g, it.depth+1)
	}
}

// settle adds the deletions to an item's cells, and passes it on to whatever comes next. It takes the
// item apart, and the locus is copied field by field: a wide load of what narrow stores have just
// written stalls the processor.
func (s *Searcher) settle(l *Locus, cells, halves band, q *Query, g *leg, depth int) {
	allowed := &g.allowed[depth]
	deleted := cells.oneMore() << 1 & allowed.remove
	for deleted != 0 {
		cells |= deleted
		deleted = deleted.oneMore() << 1 & allowed.remove
	}
	// Only the cheapest way to a cell can be part of a best alignment.
	cells = cells.cheapest() & allowed.enough
	if cells|halves == 0 || s.stopped {
		return
	}

	finished := cells & allowed.finish
	if finished != 0 && g.next == nil || s.worthLocating(l, q) {
		offset := g.leftEdge
		if g.side == Left {
			offset -= depth
		}
		s.stopped = !s.propose(Proposal{q, *l, q.start + offset})
		return
	}
	if finished != 0 {
		s.begin(q, g.next, l, bits.TrailingZeros64(uint64(finished))/rowBits)
	}

	after := &g.allowed[depth+1]
	leadsOn := halves | cells&after.advance | cells.oneMore()>>1&after.insert
	if leadsOn == 0 {
		return
	}
	s.stack = slices.Grow(s.stack, 1)[:len(s.stack)+1]
	it := &s.stack[len(s.stack)-1]
	it.At[0] = l.At[0]
	it.At[1] = l.At[1]
	it.Length = l.Length
	it.Size = l.Size
	it.cells = cells
	it.halves = halves
	it.query = q
	it.leg = g
	it.depth = depth
}

// worthLocating reports whether finding the occurrences of a locus is cheaper than matching the rest of the query.
func (s *Searcher) worthLocating(l *Locus, q *Query) bool {
	return int(l.Length) >= s.MinLength && s.LocateSteps > 0 && int(l.Size)*s.LocateSteps <= q.length-int(l.Length)
}
