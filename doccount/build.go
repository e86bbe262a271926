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
	depth  int32
	first  int32 // row
	border int32 // its first
}

func newWalk(rows, height int) *walk {
	w := &walk{path: make([]openNode, 0, height), pure: bitset.New(uint(rows))}
	w.path = append(w.path, openNode{depth: -1}) // it is above the root, and never ends
	return w
}

func (w *walk) deepest() openNode { return w.path[len(w.path)-1] }

// cross closes the nodes that end at a border, and opens the one that it belongs to.
func (w *walk) cross(border, depth int32) {
	first := border - 1
	for w.deepest().depth > depth {
		first = w.deepest().first
		w.path = w.path[:len(w.path)-1]
		if w.lastChange <= first {
			w.markPureAfter(first)
		}
	}
	if w.deepest().depth < depth {
		w.path = append(w.path, openNode{depth, first, border})
	}
	w.pending = append(w.pending, border)
}

// markPureAfter marks the pending borders after a row.
func (w *walk) markPureAfter(row int32) {
	n := len(w.pending)
	for n > 0 && w.pending[n-1] > row {
		n--
		w.pure.Set(uint(w.pending[n]))
	}
	w.pending = w.pending[:n]
}

// changeDocument notes that a row's document is not that of the row before.
func (w *walk) changeDocument(row int32) {
	w.lastChange = row
	w.pending = w.pending[:0]
}

// commonAncestor returns the deepest node above both the current row and an earlier one.
func (w *walk) commonAncestor(earlier int32) openNode {
	past := sort.Search(len(w.path), func(i int) bool { return w.path[i].first > earlier })
	return w.path[past-1]
}

// buildCounter builds the coloured range query and the counter. Starts marks the documents in text.
func (x *Index) buildCounter(text []byte, sa []int32, starts succinct.Bits) {
	documentOf := func(row int) int {
		const ahead = 16
		starts.Prefetch(int(sa[min(row+ahead, len(sa)-1)]))
		before, isStart := starts.Rank(int(sa[row]))
		return before + isStart - 1
	}
	x.colors = rmq.NewColors(len(sa), starts.Ones(), colorStep, documentOf)
	if x.opt.Method == Brute {
		return
	}
	values, pure := x.pairRows(text, sa, starts.Ones(), documentOf)
	if x.opt.Method == ILCP {
		x.counter = newInterleaved(values)
		return
	}
	if x.opt.Method == Auto {
		x.opt = choose(values, pure)
	}
	x.counter = newSadakane(values, pure, x.opt)
}

// pairRows pairs each row with the last one of its document. The two are one too many for their lowest
// common ancestor, and for every node above. For Sadakane's counter the values add those up at that
// node's first border, which is the paper's reordering. For the interleaved LCP array they are the
// node's depth, by row.
func (x *Index) pairRows(text []byte, sa []int32, documents int, documentOf func(row int) int) (
	values []int32, pure *bitset.BitSet,
) {
	values = memory.Make[int32](len(sa))
	lcp := sais.NewLCP(text, sa, x.reserved[separator])
	w := newWalk(len(sa), lcp.Height())
	latest := make([]int32, documents) // one more than the document's last row so far, or 0
	current := -1
	for row, depth := range lcp.InOrder(sa) {
		if row > 0 {
			w.cross(int32(row), depth)
		}
		document := documentOf(row)
		if document != current {
			current = document
			w.changeDocument(int32(row))
		}
		if latest[document] > 0 {
			ancestor := w.commonAncestor(latest[document] - 1)
			if x.opt.Method == ILCP {
				values[row] = ancestor.depth
			} else {
				values[ancestor.border]++
			}
		}
		latest[document] = int32(row + 1)
	}
	w.cross(int32(len(sa)), -1)
	return values, w.pure
}
