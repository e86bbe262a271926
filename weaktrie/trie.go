// Package weaktrie is the l-weak trie of Maaß (2006, definitions 5.4 and 5.5): a compact trie
// down to depth l, below which the strings that share a prefix hang side by side.
//
// The trie is packed into arrays, 12 bytes a node and fewer than two nodes a string. Its leaves
// are the strings in sorted order, so every node is a range of them. It keeps only the first
// two symbols of each edge. What it finds may therefore differ from the pattern in a longer
// edge, which one comparison with any string of the range settles.
package weaktrie

import (
	"iter"

	"github.com/approx/approx/internal/store/container"
)

// MaxDepth is the greatest weak depth.
const MaxDepth = 1<<16 - 1

// Nodes lie in breadth-first order, so siblings are adjacent and a node's children end where
// those of the next begin.
type node struct {
	firstChild, firstLeaf uint32
	depth                 uint16
	first, second         byte // of the edge into the node; second may be 0
}

// A Trie is immutable and safe for concurrent use.
type Trie struct {
	nodes  container.Array[node]
	leaves int
}

// A Node is a place in a trie.
type Node struct {
	From, To int // its leaves
	// Depth is the length of its label. For a single string, or a group that Equal said
	// is equal, it counts no more of the last edge than the trie keeps.
	Depth int

	Second byte // the second symbol of the edge into the node, or 0 if there is none

	firstChild, children int32
}

// IsLeaf reports whether the node has no children.
func (n *Node) IsLeaf() bool { return n.children == 0 }

// become makes n the first of two adjacent nodes.
func (n *Node) become(stored, next *node) {
	n.From = int(stored.firstLeaf)
	n.Depth = int(stored.depth)
	n.Second = stored.second
	n.firstChild = int32(stored.firstChild)
	n.children = int32(next.firstChild - stored.firstChild)
}

// becomeChild moves n to its i-th child, given its children and the node after them.
func (n *Node) becomeChild(children []node, i int) {
	if i+2 < len(children) { // the last child's leaves end where its parent's do
		n.To = int(children[i+1].firstLeaf)
	}
	n.become(&children[i], &children[i+1])
}

// Root returns the node of the empty string.
func (t *Trie) Root() Node {
	n := Node{To: t.leaves}
	pair := t.nodes.Slice(0, 2)
	n.become(&pair[0], &pair[1])
	return n
}

// Child moves n to the child whose edge starts with symbol, if there is one.
func (t *Trie) Child(n *Node, symbol byte) bool {
	children := t.nodes.Slice(int(n.firstChild), int(n.firstChild+n.children)+1)
	for i := 0; i+1 < len(children) && children[i].first <= symbol; i++ {
		if children[i].first == symbol {
			n.becomeChild(children, i)
			return true
		}
	}
	return false
}

// Children yields the children of n in the order of their symbols.
func (t *Trie) Children(n Node) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		children := t.nodes.Slice(int(n.firstChild), int(n.firstChild+n.children)+1)
		for i := range len(children) - 1 {
			child := n
			child.becomeChild(children, i)
			if !yield(child) {
				return
			}
		}
	}
}

// Prefetch hints that the children of n are about to be needed.
func (t *Trie) Prefetch(n *Node) { t.nodes.Prefetch(int(n.firstChild)) }

// Ended returns where the leaves end that are the label of n and no more. They come first.
// For a leaf it cannot tell, and returns To.
func (t *Trie) Ended(n *Node) int {
	if n.IsLeaf() {
		return n.To
	}
	return int(t.nodes.At(int(n.firstChild)).firstLeaf)
}

// Find follows pattern as far as the trie branches, in O(len(pattern)) time. It returns the
// last node on the way, or false if no string can start with pattern or, for a leaf, with
// the part of it that leads there.
func (t *Trie) Find(pattern []byte) (n Node, ok bool) {
	n = t.Root()
	for n.Depth < len(pattern) && !n.IsLeaf() {
		above := n.Depth
		found := t.Child(&n, pattern[above])
		if !found {
			return n, false
		}
		if n.Depth <= above {
			t.nodes.Fault("depth")
		}
	}
	return n, true
}

// Parts declares the trie's arrays to the file formats of this module. Others cannot call it.
func (t *Trie) Parts(c container.Codec) {
	container.Part(c, "nodes", &t.nodes)
	container.Number(c, "leaves", &t.leaves, 1<<31-1)
}

// Size returns the bytes that the trie takes.
func (t *Trie) Size() int64 { return 12 * int64(t.nodes.Len()) }
