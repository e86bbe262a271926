package estimate

import (
	"bytes"
	"slices"
	"sort"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/store/container"
)

// A tree is part of a suffix tree, with its labels and counts. Its nodes are in breadth-first order.
type tree struct {
	counts     succinct.Ints
	firstChild succinct.Ints // with one more at the end
	// An edge's label is a stretch of text. That is the labels one after another, or the whole text if
	// that is smaller.
	text            []byte
	starts, lengths succinct.Ints
}

// A treeNode is a node, and the depth at which the edge into it starts.
type treeNode struct {
	node
	top int32
}

// newTree keeps the nodes that Text.nodes gives, and cuts the labels at depth. It returns them in its order.
func newTree(t *Text, threshold, depth int) (tree, []treeNode, error) {
	const nodeBytes = 70
	nodes, err := t.nodes(threshold, depth, nodeBytes)
	if err != nil {
		return tree{}, nil, err
	}
	t.cutLabels(nodes, int32(depth))
	kept, firstChild := breadthFirst(nodes)

	sa := t.sa()
	counts := make([]int32, len(kept))
	starts := make([]int32, len(kept))
	lengths := make([]int32, len(kept))
	// The root has no label. Its count is never asked for, and would widen them all.
	for i := 1; i < len(kept); i++ {
		n := kept[i]
		counts[i] = int32(n.rows())
		starts[i] = sa[n.from] + n.top
		lengths[i] = n.depth - n.top
	}
	text := gatherLabels(t.text, starts, lengths)
	return tree{
		counts:     succinct.NewInts(counts),
		firstChild: succinct.NewInts(firstChild),
		text:       text,
		starts:     succinct.NewInts(starts),
		lengths:    succinct.NewInts(lengths),
	}, kept, nil
}

// cutLabels ends each leaf at the end of its line, and each node at depth at the latest.
func (t *Text) cutLabels(nodes []node, depth int32) {
	var lineEnds []int32 // found at the first leaf, since most pruned trees have none
	sa := t.sa()
	for i := range nodes {
		n := &nodes[i]
		if n.depth == leafDepth {
			if lineEnds == nil {
				lineEnds = t.lineEnds()
			}
			line, _ := slices.BinarySearch(lineEnds, sa[n.from])
			n.depth = lineEnds[line] - sa[n.from]
		}
		n.depth = min(n.depth, depth)
	}
}

func (t *Text) lineEnds() (ends []int32) {
	offset := 0
	for line := range bytes.Lines(t.text) {
		offset += len(line)
		ends = append(ends, int32(offset-1))
	}
	return ends
}

// breadthFirst reorders nodes that are in preorder, and leaves out those whose edge is empty.
// The children of node i are then those from firstChild[i] to firstChild[i+1].
func breadthFirst(nodes []node) (kept []treeNode, firstChild []int32) {
	sizes := subtreeSizes(nodes) // they lead from a node to its next sibling
	kept = []treeNode{{node: nodes[0]}}
	origins := []int32{0} // the numbers of the kept nodes in preorder
	for i := 0; i < len(kept); i++ {
		firstChild = append(firstChild, int32(len(kept)))
		parent := origins[i]
		top := nodes[parent].depth
		for child := parent + 1; child < parent+sizes[parent]; child += sizes[child] {
			if nodes[child].depth > top {
				kept = append(kept, treeNode{nodes[child], top})
				origins = append(origins, child)
			}
		}
	}
	return kept, append(firstChild, int32(len(kept)))
}

func subtreeSizes(nodes []node) []int32 {
	parentOf := parents(nodes)
	sizes := make([]int32, len(nodes))
	for i := len(nodes) - 1; i > 0; i-- {
		sizes[i]++
		sizes[parentOf[i]] += sizes[i]
	}
	sizes[0]++
	return sizes
}

// gatherLabels returns the labels one after another and moves their starts to match, if that is smaller
// than the text. Otherwise it returns the text.
func gatherLabels(text []byte, starts, lengths []int32) []byte {
	var size int64
	for _, length := range lengths {
		size += int64(length)
	}
	if size >= int64(len(text)) {
		return text
	}
	labels := make([]byte, 0, size)
	for i, start := range starts {
		starts[i] = int32(len(labels))
		labels = append(labels, text[start:start+lengths[i]]...)
	}
	return labels
}

// Checking every node of a saved tree would make opening six times as slow. So children and label stay
// within the tree themselves, and a node whose numbers cannot be right has none.

func (t *tree) children(node int) (from, to int) {
	from, to = t.firstChild.At(node), t.firstChild.At(node+1)
	if from <= node || to < from || to > t.counts.Len() {
		return 0, 0
	}
	return from, to
}

func (t *tree) label(node int) []byte {
	start, length := t.starts.At(node), t.lengths.At(node)
	if length > len(t.text)-start {
		return nil
	}
	return t.text[start : start+length]
}

// childFrom returns the first of some siblings whose label starts with b or a later byte, or else to.
func (t *tree) childFrom(from, to int, b byte) int {
	return from + sort.Search(to-from, func(i int) bool {
		start := t.starts.At(from + i)
		return start >= len(t.text) || t.text[start] >= b
	})
}

// find returns the highest node whose path starts with a pattern that is not empty, and the rest of that path.
func (t *tree) find(pattern []byte) (node int, rest []byte, ok bool) {
	for len(pattern) > 0 {
		from, to := t.children(node)
		node = t.childFrom(from, to, pattern[0])
		if node == to {
			return 0, nil, false
		}
		rest = t.label(node)
		n := min(len(rest), len(pattern))
		if !bytes.Equal(rest[:n], pattern[:n]) {
			return 0, nil, false
		}
		rest = rest[n:]
		pattern = pattern[n:]
	}
	return node, rest, true
}

func (t *tree) parts(c container.Codec) {
	t.counts.Parts(c.In("counts"))
	t.firstChild.Parts(c.In("children"))
	container.Slice(c, "labels", &t.text)
	t.starts.Parts(c.In("starts"))
	t.lengths.Parts(c.In("lengths"))
	n := t.counts.Len()
	c.Require(n > 0 && t.firstChild.Len() == n+1 && t.starts.Len() == n && t.lengths.Len() == n, "counts")
}
