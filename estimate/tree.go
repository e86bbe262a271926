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
	nodes, err := t.nodes(threshold, depth, 70)
	if err != nil {
		return tree{}, nil, err
	}
	sa, parentOf := t.sa(), parents(nodes)
	sizes := make([]int32, len(nodes)) // of the subtrees, which lead from a node to its next sibling
	for i := len(nodes) - 1; i > 0; i-- {
		sizes[i]++
		sizes[parentOf[i]] += sizes[i]
	}
	sizes[0]++
	var lineEnds []int32
	for i := 0; threshold == 1 && i < len(t.text); i++ {
		i += bytes.IndexByte(t.text[i:], '\n')
		lineEnds = append(lineEnds, int32(i))
	}

	order, kept := []int32{0}, []treeNode{{node: nodes[0]}}
	var counts, firstChild, starts, lengths []int32
	labels := 0
	for i := 0; i < len(order); i++ {
		parent, start := kept[i], int32(0)
		if i > 0 {
			start = sa[parent.from] + parent.top
		}
		counts, firstChild = append(counts, parent.to-parent.from), append(firstChild, int32(len(order)))
		starts, lengths, labels = append(starts, start), append(lengths, parent.depth-parent.top), labels+int(parent.depth-parent.top)
		for child := order[i] + 1; child < order[i]+sizes[order[i]]; child += sizes[child] {
			n := nodes[child]
			if n.depth == leafDepth {
				end, _ := slices.BinarySearch(lineEnds, sa[n.from])
				n.depth = lineEnds[end] - sa[n.from]
			}
			if n.depth = min(n.depth, int32(depth)); n.depth > parent.depth {
				order, kept = append(order, child), append(kept, treeNode{n, parent.depth})
			}
		}
	}
	text := t.text
	if labels < len(text) {
		text = make([]byte, 0, labels)
		for i, start := range starts {
			starts[i], text = int32(len(text)), append(text, t.text[start:][:lengths[i]]...)
		}
	}
	counts[0] = 0 // it is never asked for, and would widen them all
	return tree{succinct.NewInts(counts), succinct.NewInts(append(firstChild, int32(len(order)))), text, succinct.NewInts(starts), succinct.NewInts(lengths)}, kept, nil
}

func (t *tree) label(node int) []byte { return t.text[t.starts.At(node):][:t.lengths.At(node)] }

// find returns the highest node whose path starts with a pattern that is not empty, and the rest of that path.
func (t *tree) find(pattern []byte) (node int, rest []byte, ok bool) {
	for len(pattern) > 0 {
		from, to := t.firstChild.At(node), t.firstChild.At(node+1)
		node = from + sort.Search(to-from, func(i int) bool { return t.text[t.starts.At(from+i)] >= pattern[0] })
		if node == to {
			return 0, nil, false
		}
		rest = t.label(node)
		n := min(len(rest), len(pattern))
		if !bytes.Equal(rest[:n], pattern[:n]) {
			return 0, nil, false
		}
		rest, pattern = rest[n:], pattern[n:]
	}
	return node, rest, true
}

func (t *tree) parts(c container.Codec) {
	t.counts.Parts(c.In("counts"))
	t.firstChild.Parts(c.In("children"))
	container.Slice(c, "labels", &t.text)
	t.starts.Parts(c.In("starts"))
	t.lengths.Parts(c.In("lengths"))
}
