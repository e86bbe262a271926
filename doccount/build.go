package doccount

import (
	"sort"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/index/sais"
	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/rmq"
)

// A walk goes through the rows in order, with the nodes of the suffix tree that have begun and not ended.
// Border i lies between the rows i−1 and i, and belongs to the node that parts them.
type walk struct {
	path       []openNode
	lastChange int32          // the last row whose document is not that of the row before
	pending    []int32        // the borders since then that are not known to be pure
	pure       *bitset.BitSet // the borders whose node has only one document
}

type openNode struct {
	depth, first int32
	border       int32 // its first
}

// cross closes the nodes that end at a border, and opens the one that it belongs to.
func (w *walk) cross(border, depth int32) {
	first := border - 1
	for ; w.path[len(w.path)-1].depth > depth; w.path = w.path[:len(w.path)-1] {
		first = w.path[len(w.path)-1].first
		for n := len(w.pending); w.lastChange <= first && n > 0 && w.pending[n-1] > first; n-- {
			w.pure.Set(uint(w.pending[n-1]))
			w.pending = w.pending[:n-1]
		}
	}
	if w.path[len(w.path)-1].depth < depth {
		w.path = append(w.path, openNode{depth, first, border})
	}
	w.pending = append(w.pending, border)
}

// buildCounter pairs each row with the last one of its document. The two are one too many for their lowest
// common ancestor, and for every node above. Sadakane's counter adds those up at that node's first border,
// which is the paper's reordering. The interleaved LCP array notes the node's depth.
func (x *Index) buildCounter(text []byte, sa []int32, starts succinct.Bits) {
	documentOf := func(row int) int {
		starts.Prefetch(int(sa[min(row+16, len(sa)-1)]))
		before, isStart := starts.Rank(int(sa[row]))
		return before + isStart - 1
	}
	if x.colors = rmq.NewColors(len(sa), starts.Ones(), colorStep, documentOf); x.opt.Method == Brute {
		return
	}
	values, latest, current := memory.Make[int32](len(sa)), make([]int32, starts.Ones()), -1
	lcp := sais.NewLCP(text, sa, x.reserved[separator])
	w := walk{path: append(make([]openNode, 0, lcp.Height()), openNode{depth: -1}), pure: bitset.New(uint(len(sa)))}
	for row, depth := range lcp.InOrder(sa) {
		if row > 0 {
			w.cross(int32(row), depth)
		}
		if document := documentOf(row); document != current {
			current, w.lastChange, w.pending = document, int32(row), w.pending[:0]
		}
		if before := latest[current] - 1; before >= 0 {
			ancestor := w.path[sort.Search(len(w.path), func(i int) bool { return w.path[i].first > before })-1]
			if x.opt.Method == ILCP {
				values[row] = ancestor.depth
			} else {
				values[ancestor.border]++
			}
		}
		latest[current] = int32(row + 1)
	}
	w.cross(int32(len(sa)), -1)

	if x.opt.Method == ILCP {
		x.counter = newInterleaved(values)
		return
	}
	if x.opt.Method == Auto {
		x.opt = choose(values, w.pure)
	}
	x.counter = newSadakane(filter(values, w.pure, x.opt), x.opt)
}
