package errortree

import (
	"math"
	"math/bits"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/weaktrie"
)

// A walker goes down the trie along one key of the pattern. It has used up depth+deleted symbols
// of the pattern.
type walker struct {
	node    weaktrie.Node
	depth   int // symbols of the key so far
	deleted int
	gaps    uint // as in the type of that name
}

// A run is the entries, from the first on, that share so many leading symbols.
type run struct{ first, shared int }

// So many runs are prefetched ahead of their turn. The entry after a run's first is read too.
const runsAhead = 16

// walkFolded follows every key that takes at most k deletions from the pattern.
//
// Nearly every step misses the cache. So the work is done in stages, each of which prefetches for
// the next, and the walkers take turns.
func (s *search) walkFolded() {
	s.walkers = append(s.walkers[:0], walker{node: s.folded.trie.Root()})
	s.arrived = s.arrived[:0]
	for i := 0; i < len(s.walkers); i++ { //nolint:intrange // branching adds walkers
		s.branch(s.walkers[i])
	}

	s.runs = s.runs[:0]
	for i := range s.arrived {
		s.selectRuns(&s.arrived[i])
	}

	for i, r := range s.runs {
		if i+runsAhead < len(s.runs) {
			s.folded.sorted.Prefetch(s.runs[i+runsAhead].first + 1)
		}
		s.offerRun(r)
	}
}

// branch sends a walker from an inner node down each edge that the pattern allows: that of its
// next symbol, then that of the one after, with one more deletion, and so on.
func (s *search) branch(w walker) {
	trie := &s.folded.trie
	for w.deleted <= s.k {
		rest := s.symbols[w.depth+w.deleted:]
		if len(rest) == 0 {
			if s.Report == Whole { // only the keys that end here too
				w.node.To = trie.Ended(&w.node)
				w.depth++
			}
			s.arrive(&w.node, w.depth, w.deleted, w.gaps)
			return
		}
		child := w.node
		found := trie.Child(&child, rest[0])
		if found {
			s.follow(&child, w.depth+1, w.deleted, w.gaps, true)
		}
		w.deleted++
		w.gaps |= 1 << w.depth
	}
}

// follow goes on along the edge into n. The trie knows the edge's next symbol only if that is its
// second. Any later one is taken to match, which at worst adds candidates.
func (s *search) follow(n *weaktrie.Node, depth, deleted int, gaps uint, atSecond bool) {
	rest := s.symbols[depth+deleted:]
	atNode := depth == n.Depth
	switch {
	case atNode && !n.IsLeaf():
		s.folded.trie.Prefetch(n)
		s.walkers = append(s.walkers, walker{*n, depth, deleted, gaps})

	case depth == s.opt.WeakDepth, // the key is complete
		len(rest) == 0 && s.Report != Whole, // all keys below start with the pattern's
		atNode && !atSecond:                 // the trie knows no more
		s.arrive(n, depth, deleted, gaps)

	case atNode: // the trie's key has ended, so the rest of the pattern has to be deleted
		if len(rest) > 0 {
			gaps |= 1 << depth
		}
		if deleted+len(rest) <= s.k {
			s.arrive(n, depth+1, deleted+len(rest), gaps)
		}

	case len(rest) > 0:
		if deleted < s.k {
			s.follow(n, depth, deleted+1, gaps|1<<depth, atSecond)
		}
		if !atSecond || n.Second == rest[0] {
			s.follow(n, depth+1, deleted, gaps, false)
		}
	}
}

// arrive ends a walk at a node whose leaves may match.
func (s *search) arrive(n *weaktrie.Node, depth, deleted int, gaps uint) {
	s.folded.leaves.Prefetch(n.From)
	s.arrived = append(s.arrived, walker{*n, depth, deleted, gaps})
}

// freeGaps returns the gaps in which a string's deletion may cost no further error.
//
// A deletion shares its error with one of the pattern's only in the same gap, or for a swap in the
// next. Of the gaps that the walker has not passed nothing is known, so they count as free.
func (s *search) freeGaps(w *walker) gaps {
	passed := uint(1)<<w.depth - 1
	free := w.gaps | ^passed
	if s.Metric == editdist.Damerau {
		free |= free<<1&passed | free>>1
	}
	return gaps(free)
}

// selectRuns takes the leaves whose deletions, with the pattern's, make at most k errors.
func (s *search) selectRuns(w *walker) {
	free := s.freeGaps(w)
	oneKey := s.Report == Whole || w.node.IsLeaf()
	leaves := s.folded.leaves.Slice(w.node.From, w.node.To)
	for i := range leaves {
		first, tree := leaves[i].run()
		if tree > s.k {
			if oneKey {
				return // the leaves of one key come tree by tree
			}
			continue
		}
		errors := w.deleted + bits.OnesCount8(uint8(leaves[i].gaps()&^free))
		if errors > s.k {
			continue
		}
		if len(s.runs) < runsAhead {
			s.folded.sorted.Prefetch(first + 1)
		}
		s.runs = append(s.runs, run{first, s.opt.WeakDepth + tree})
	}
}

// offerRun offers the strings of a run.
func (s *search) offerRun(r run) {
	sorted := &s.folded.sorted
	loaded := sorted.Loaded() // asked once, since this loop is the hottest
	for i := r.first; i < sorted.Len(); i++ {
		var e *entry
		if loaded != nil {
			e = &loaded[i]
		} else {
			e = sorted.Ref(i)
		}
		if i > r.first && int(e.shared) < r.shared {
			return
		}
		switch {
		case s.suffixes:
			s.offer(e.id)
		case s.plausible(e):
			s.offerWord(e)
		}
	}
}

// plausible compares a word's length and letters with the pattern's. Each error brings in
// at most one new letter and takes out at most one.
func (s *search) plausible(e *entry) bool {
	excess := int(e.length) - min(len(s.symbols), math.MaxUint8)
	lost := bits.OnesCount32(s.letters &^ e.letters)
	if s.Report != Whole {
		return max(-excess, lost) <= s.k
	}
	gained := bits.OnesCount32(e.letters &^ s.letters)
	return max(lost+max(excess, 0), gained+max(-excess, 0)) <= s.k
}

// offerWord decides a word at once if its entry holds all of it, and otherwise offers it.
func (s *search) offerWord(e *entry) {
	if !s.inline || int(e.length) > len(e.symbols) {
		s.offer(e.id)
		return
	}
	isNew := s.markWord(e.id)
	if !isNew {
		return
	}
	errors := s.short.Distance(e.symbols[:e.length])
	if errors <= s.k {
		s.decided = append(s.decided, decidedWord{e.id, uint32(errors)})
	}
}
