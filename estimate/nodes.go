package estimate

import (
	"math"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
)

// A node is one of the suffix tree: a range of rows, and the length that they share.
type node struct{ from, to, depth int32 }

func (n node) rows() int { return int(n.to - n.from) }

// leafDepth stands for the rest of the line.
const leafDepth = math.MaxInt32

// nodes returns, in preorder, the root and the nodes that have at least so many rows and whose parent is
// shallower than depth. It refuses if they would not fit in memory, at so many bytes each.
func (t *Text) nodes(threshold, depth int, bytesEach int64) ([]node, error) {
	sa := t.sa()
	height := t.lcp().Height()
	err := memory.Check("sketching a text with so long a repeat", int64(height)*memory.SizeOf[node]())
	if err != nil {
		return nil, err
	}
	root := node{to: int32(len(sa))}
	w := nodeWalk{threshold: threshold, depth: depth, bytesEach: bytesEach, kept: []node{root}}
	w.path = append(make([]node, 0, height), root)
	for row, shared := range t.lcp().InOrder(sa) {
		if row > 0 {
			w.cross(int32(row), shared)
		}
	}
	if len(sa) > 0 {
		w.cross(root.to, 0)
	}
	if w.err != nil {
		return nil, w.err
	}
	slices.SortFunc(w.kept, func(a, b node) int {
		if a.from != b.from {
			return int(a.from - b.from)
		}
		return int(a.depth - b.depth)
	})
	return w.kept, nil
}

// A nodeWalk goes through the rows in order, and meets each node of the suffix tree where it ends.
type nodeWalk struct {
	threshold, depth int
	bytesEach        int64

	path []node // those that have begun and not ended, from the root down
	kept []node
	err  error
}

func (w *nodeWalk) deepest() node { return w.path[len(w.path)-1] }

// cross moves on to a row that shares so many bytes with the one before it.
func (w *nodeWalk) cross(row, shared int32) {
	from := row - 1
	w.offer(node{from, row, leafDepth}, shared)
	for w.deepest().depth > shared {
		ended := w.deepest()
		ended.to = row
		w.path = w.path[:len(w.path)-1]
		w.offer(ended, shared)
		from = ended.from
	}
	if w.deepest().depth < shared {
		w.path = append(w.path, node{from: from, depth: shared})
	}
}

// offer keeps a node that has just ended, if it qualifies. Its parent is the deepest node of the path,
// or one of depth shared that is about to be added.
func (w *nodeWalk) offer(n node, shared int32) {
	if n.rows() >= w.threshold && int(max(w.deepest().depth, shared)) < w.depth {
		w.keep(n)
	}
}

func (w *nodeWalk) keep(n node) {
	if w.err != nil {
		return
	}
	w.kept = append(w.kept, n)
	if len(w.kept)%(1<<20) == 0 {
		expected := int64(len(w.kept)) * int64(w.path[0].to) / int64(n.to) // at the rate so far
		w.err = memory.Check("going on with a sketch so detailed", expected*w.bytesEach/2)
	}
}

// parents returns the parent of each node but the first.
func parents(nodes []node) []int32 {
	of := make([]int32, len(nodes))
	for i := 1; i < len(nodes); i++ {
		parent := int32(i - 1)
		for nodes[parent].to < nodes[i].to {
			parent = of[parent]
		}
		of[i] = parent
	}
	return of
}
