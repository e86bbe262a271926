package suffixtree

import (
	"iter"

	"github.com/approx/approx/rmq"
)

// extend matches more of pattern, of which length bytes are known to lie at or below base.
// It returns the new length and its canonical place.
func (t *Tree) extend(base ref, pattern []byte, length int) (deepest, below ref, matched int) {
	for ; ; length++ {
		base, below, _ = t.canonize(base, pattern[:length])
		if length == len(pattern) {
			return base, below, length
		}
		var goesOn bool
		if below == 0 {
			goesOn = t.child(base, pattern[length]) != 0
		} else {
			at := t.start(below) + int32(length)
			goesOn = t.text[at] == pattern[length] && !t.isSentinel(at)
		}
		if !goesOn {
			return base, below, length
		}
	}
}

// Find returns the highest node whose label starts with pattern, if pattern occurs.
// The empty pattern occurs at every offset of a text and at its end.
func (t *Tree) Find(pattern []byte) (Node, bool) {
	if t.Len() == 0 {
		return Node{}, false
	}
	base, below, length := t.extend(root, pattern, 0)
	if below == 0 {
		below = base
	}
	return Node{t, below}, length == len(pattern)
}

// Count returns the number of occurrences of pattern, overlapping ones too, in O(m) time.
// The first call after Add takes O(n), and four bytes for each inner node.
func (t *Tree) Count(pattern []byte) int {
	n, ok := t.Find(pattern)
	switch {
	case !ok:
		return 0
	case n.IsLeaf():
		return 1
	default:
		return int(t.counts()[n.ref])
	}
}

// Locate yields the occurrences of pattern in the order of their suffixes, in O(m) time
// and O(log texts) for each.
func (t *Tree) Locate(pattern []byte) iter.Seq[Position] {
	return func(yield func(Position) bool) {
		top, ok := t.Find(pattern)
		if !ok {
			return
		}
		for n := range top.Walk() {
			if n.IsLeaf() && !yield(n.Position()) {
				return
			}
		}
	}
}

// Documents yields the number of each text that holds pattern, once, in O(m) time and
// O(1) for each. The first call after Add takes O(n log texts), and 12 bytes for each byte.
func (t *Tree) Documents(pattern []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		n, ok := t.Find(pattern)
		if !ok {
			return
		}
		if n.IsLeaf() || t.Len() == 1 {
			yield(n.Position().Document)
			return
		}
		d := t.documents()
		first := int(d.firstLeaf[n.ref])
		for i := range d.colors.Distinct(first, first+int(t.counts()[n.ref])) {
			if !yield(int(d.ofLeaf[i])) {
				return
			}
		}
	}
}

// MatchingStatistics returns, for each offset of pattern, the length of the longest
// string that starts there and occurs in a text. It takes O(m) time.
func (t *Tree) MatchingStatistics(pattern []byte) []int {
	lengths := make([]int, len(pattern))
	if t.Len() == 0 {
		return lengths
	}
	// The first length bytes of pattern[i:] are known to occur, at or below base.
	base := root
	length := 0
	for i := range pattern {
		base, _, lengths[i] = t.extend(base, pattern[i:], length)
		base = t.suffixLink(base)
		length = max(lengths[i]-1, 0)
	}
	return lengths
}

// countLeaves returns how many leaves are below each inner node.
func (t *Tree) countLeaves() []int32 {
	counts := make([]int32, t.nodes.Len())
	inner := make([]ref, 1, t.nodes.Len()) // breadth first, from the root
	var children []ref
	for i := 0; i < len(inner); i++ {
		children = t.children(children[:0], inner[i])
		for _, child := range children {
			if child > 0 {
				inner = append(inner, child)
			}
		}
	}
	for i := len(inner) - 1; i >= 0; i-- { // children before parents
		children = t.children(children[:0], inner[i])
		for _, child := range children {
			if child > 0 {
				counts[inner[i]] += counts[child]
			} else {
				counts[inner[i]]++
			}
		}
	}
	return counts
}

// documents colour the leaves, from left to right, by their texts.
type documents struct {
	firstLeaf []int32 // of each inner node
	ofLeaf    []int32
	colors    *rmq.Colors
}

func (t *Tree) indexDocuments() *documents {
	d := &documents{firstLeaf: make([]int32, t.nodes.Len()), ofLeaf: make([]int32, 0, len(t.text))}
	for n := range (Node{t, root}).Walk() {
		if n.IsLeaf() {
			d.ofLeaf = append(d.ofLeaf, int32(n.Position().Document))
		} else {
			d.firstLeaf[n.ref] = int32(len(d.ofLeaf))
		}
	}
	d.colors = rmq.NewColors(len(d.ofLeaf), t.Len(), 1, func(i int) int { return int(d.ofLeaf[i]) })
	return d
}
