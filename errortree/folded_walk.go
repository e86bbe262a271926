package errortree

import (
	"math"
	"math/bits"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/weaktrie"
)

// A walker goes down the trie along one key of the pattern.
type walker struct {
	node    weaktrie.Node
	depth   int // symbols of the key so far
	deleted int
	gaps    uint // as in the type of that name
}

// So many runs are prefetched ahead of their turn. The entry after a run's first is read too.
const runsAhead = 16

// walkFolded follows every key that takes at most k deletions from the pattern.
//
// Nearly every step misses the cache. So the work is done in stages, each of which prefetches for
// the next, and the walkers take turns.
func (s *search) walkFolded() {
	s.walkers, s.arrived, s.runs = append(s.walkers[:0], walker{node: s.folded.trie.Root()}), s.arrived[:0], s.runs[:0]
	for i := 0; i < len(s.walkers); i++ { //nolint:intrange // branching adds walkers
		s.branch(s.walkers[i])
	}
	for i := range s.arrived {
		s.selectRuns(&s.arrived[i])
	}
	for i, run := range s.runs {
		if ahead := i + runsAhead; ahead < len(s.runs) {
			s.sorted.Prefetch(s.runs[ahead][0] + 1)
		}
		s.offerRun(run[0], run[1])
	}
}

// branch sends a walker from an inner node down each edge that the pattern allows.
func (s *search) branch(w walker) {
	for trie := &s.folded.trie; w.deleted <= s.k; w.deleted, w.gaps = w.deleted+1, w.gaps|1<<w.depth {
		rest := s.symbols[w.depth+w.deleted:]
		if len(rest) == 0 {
			if s.Report == Whole {
				w.node.To, w.depth = trie.Ended(&w.node), w.depth+1
			}
			s.arrive(&w.node, w.depth, w.deleted, w.gaps)
			return
		}
		if child := w.node; trie.Child(&child, rest[0]) {
			s.follow(&child, w.depth+1, w.deleted, w.gaps, true)
		}
	}
}

// follow goes on along the edge into n. The trie knows its next symbol if that is the second.
func (s *search) follow(n *weaktrie.Node, depth, deleted int, gaps uint, second bool) {
	rest := s.symbols[depth+deleted:]
	switch {
	case depth == n.Depth && !n.IsLeaf():
		s.folded.trie.Prefetch(n)
		s.walkers = append(s.walkers, walker{*n, depth, deleted, gaps})
	case depth == s.opt.WeakDepth, len(rest) == 0 && s.Report != Whole, depth == n.Depth && !second:
		s.arrive(n, depth, deleted, gaps)
	case depth == n.Depth: // the key has ended, so the rest of the pattern has to go
		if deleted += len(rest); deleted <= s.k {
			s.arrive(n, depth+1, deleted, gaps|uint(min(len(rest), 1))<<depth)
		}
	case len(rest) > 0:
		if deleted < s.k {
			s.follow(n, depth, deleted+1, gaps|1<<depth, second)
		}
		if !second || n.Second == rest[0] {
			s.follow(n, depth+1, deleted, gaps, false)
		}
	}
}

func (s *search) arrive(n *weaktrie.Node, depth, deleted int, gaps uint) {
	s.folded.leaves.Prefetch(n.From)
	s.arrived = append(s.arrived, walker{*n, depth, deleted, gaps})
}

// selectRuns takes the leaves whose deletions, in the gaps that w has passed, go with the pattern's.
func (s *search) selectRuns(w *walker) {
	known := uint(1)<<w.depth - 1
	// A deletion shares its error with one on the other side only in the same gap, or for a
	// swap in the next. One in the last gap may share it with one that the key does not show.
	near := w.gaps | ^known
	if s.Metric == editdist.Damerau {
		near |= near<<1&known | near>>1
	}
	leaves := s.folded.leaves.Slice(w.node.From, w.node.To)
	for i := range leaves {
		first, tree := leaves[i].run()
		if tree > s.k && (s.Report == Whole || w.node.IsLeaf()) {
			return // the leaves of one key come tree by tree
		}
		if tree <= s.k && w.deleted+bits.OnesCount8(leaves[i][4]&^uint8(near)) <= s.k {
			if len(s.runs) < runsAhead {
				s.sorted.Prefetch(first + 1)
			}
			s.runs = append(s.runs, [2]int{first, s.opt.WeakDepth + tree})
		}
	}
}

// offerRun offers the entries from i on that share their first symbols.
func (s *search) offerRun(i, shared int) {
	all := s.sorted.Loaded()
	for first := i; i < s.sorted.Len(); i++ {
		var e *entry
		if all != nil {
			e = &all[i]
		} else {
			e = &s.sorted.Slice(i, i+1)[0]
		}
		if i > first && int(e.shared) < shared {
			return
		}
		switch {
		case !s.suffixes && !s.plausible(e):
		case !s.inline || int(e.length) > len(e.symbols):
			s.offer(e.id)
		case s.isNew(e.id):
			if errors := s.short.Distance(e.symbols[:e.length]); errors <= s.k {
				s.judged = append(s.judged, uint64(e.id)<<32|uint64(errors))
			}
		}
	}
}

// plausible compares a word's length and letters with the pattern's. Each error brings in
// at most one new letter and takes out at most one.
func (s *search) plausible(e *entry) bool {
	excess := int(e.length) - min(len(s.symbols), math.MaxUint8)
	if s.Report != Whole {
		return max(-excess, bits.OnesCount32(s.letters&^e.letters)) <= s.k
	}
	lost, gained := bits.OnesCount32(s.letters&^e.letters), bits.OnesCount32(e.letters&^s.letters)
	return max(lost+max(excess, 0), gained+max(-excess, 0)) <= s.k
}
