package weaktrie

import (
	"errors"

	"github.com/approx/approx/rmq"
)

// FromSorted is New for strings that are in order already, such as the leaves of a suffix tree.
// Shared has the length of each one's common prefix with the one before; any length from the weak
// depth on is as good as another. Word is called at any position within a string, and Equal never.
//
// It compares no strings. A node's depth is the range minimum of shared over its leaves, and its
// children begin at the values that equal that minimum, so it takes O(1) time for each string.
func FromSorted(s Strings, shared []uint16, depth int) (*Trie, []Leaf, error) {
	if len(shared) != s.Len {
		return nil, nil, errors.New("each sorted string needs the length that it shares with the one before")
	}
	b, err := newBuilder(s, depth)
	if err != nil {
		return nil, nil, err
	}
	sorted := sortedBuilder{b, shared, rmq.New(shared)}
	return b.build(sorted.expandSorted), b.leaves, nil
}

type sortedBuilder struct {
	*builder
	shared []uint16
	minima *rmq.Table[uint16]
}

func (b sortedBuilder) symbolAt(i, pos int) byte { return symbol(b.Word(i, pos), 0) }

func (b sortedBuilder) expandSorted(i int) {
	n := &b.nodes[i]
	from, to := int(n.firstLeaf), int(b.ends[i])
	top := int(n.depth)
	switch {
	case from == to: // the root of an empty trie
		return
	case i == 0:
		b.splitAt(from, to, 0)
		return
	case to-from == 1:
		if top < b.weakDepth {
			n.second = b.symbolAt(from, top)
		}
		if n.second != 0 {
			n.depth++
		}
		b.setForks(from, to, top-1)
		return
	}

	depth := min(int(b.shared[b.minima.Min(from+1, to)]), b.weakDepth)
	n.depth = uint16(depth)
	if depth > top {
		n.second = b.symbolAt(from, top)
	}
	if depth == b.weakDepth {
		b.setForks(from, to, depth)
	} else {
		b.splitAt(from, to, depth)
	}
}

// splitAt adds the children of a node whose leaves part at a depth.
func (b sortedBuilder) splitAt(from, to, depth int) {
	start := from
	for end := range b.minima.AtMost(from+1, to, uint16(depth)) {
		b.addChild(start, end, depth, b.symbolAt(start, depth))
		start = end
	}
	b.addChild(start, to, depth, b.symbolAt(start, depth))
}
