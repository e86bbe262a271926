package estimate

import (
	"math"
	"slices"
	"unsafe"

	"github.com/approx/approx/internal/machine/memory"
)

// A node is one of the suffix tree: a range of rows, and the length that they share.
type node struct{ from, to, depth int32 }

// leafDepth stands for the rest of the line.
const leafDepth = math.MaxInt32

// nodes returns, in preorder, the root and the nodes that have at least so many rows and whose parent is
// shallower than depth. It refuses if they would not fit in memory, at so many bytes each.
func (t *Text) nodes(threshold, depth int, bytesEach int64) (all []node, err error) {
	sa, height := t.sa(), t.lcp().Height()
	if err := memory.Check("sketching a text with so long a repeat", int64(height)*int64(unsafe.Sizeof(node{}))); err != nil {
		return nil, err
	}
	all, path := []node{{0, int32(len(sa)), 0}}, make([]node, 1, height)
	keep := func(n node, parentDepth int32) {
		if int(n.to-n.from) >= threshold && int(parentDepth) < depth && err == nil {
			if all = append(all, n); len(all)%(1<<20) == 0 {
				err = memory.Check("going on with a sketch so detailed", int64(len(all))*int64(len(sa))/int64(n.to)*bytesEach/2)
			}
		}
	}
	cross := func(row, shared int32) {
		from := row - 1
		keep(node{from, row, leafDepth}, max(path[len(path)-1].depth, shared))
		for top := path[len(path)-1]; top.depth > shared; top = path[len(path)-1] {
			from, path = top.from, path[:len(path)-1]
			keep(node{from, row, top.depth}, max(path[len(path)-1].depth, shared))
		}
		if path[len(path)-1].depth < shared {
			path = append(path, node{from: from, depth: shared})
		}
	}
	for row, shared := range t.lcp().InOrder(sa) {
		if row > 0 {
			cross(int32(row), shared)
		}
	}
	if len(sa) > 0 {
		cross(int32(len(sa)), 0)
	}
	slices.SortFunc(all, func(a, b node) int {
		if a.from != b.from {
			return int(a.from - b.from)
		}
		return int(a.depth - b.depth)
	})
	return all, err
}

// parents returns the parent of each node but the first.
func parents(nodes []node) []int32 {
	of := make([]int32, len(nodes))
	for i := 1; i < len(nodes); i++ {
		for of[i] = int32(i - 1); nodes[of[i]].to < nodes[i].to; {
			of[i] = of[of[i]]
		}
	}
	return of
}
