// Package weaktrie is the l-weak trie of Maaß (2006, definitions 5.4 and 5.5): a compact trie
// down to depth l, below which the strings that share a prefix hang side by side.
//
// The trie is packed into arrays, 13 bytes a node and fewer than two nodes a string. Its leaves
// are the strings in sorted order, so every node is a range of them. It keeps only the first
// three symbols of each edge. What it finds may therefore differ from the pattern in a longer
// edge, which one comparison with any string of the range settles.
package weaktrie

import (
	"bytes"

	"github.com/approx/approx/internal/container"
)

// MaxDepth is the greatest weak depth.
const MaxDepth = 1<<16 - 1

// Nodes lie in breadth-first order, so siblings are adjacent and a node's children end where
// those of the next begin.
type node struct {
	firstChild, firstLeaf uint32
	depth                 uint16
	more                  [2]byte // the edge's second and third symbol, or 0
}

// A Trie is immutable and safe for concurrent use.
type Trie struct {
	nodes  container.Array[node]
	keys   container.Array[byte] // the first symbol of the edge into each node
	leaves int
}

// A Node is a place in a trie.
type Node struct {
	From, To int // its leaves
	// Depth is the length of its label. For a single string, or a group that Equal vouched
	// for, it counts no more of the last edge than the trie keeps.
	Depth int

	firstChild, children int
	more                 [2]byte
}

// IsLeaf reports whether the node has no children.
func (n *Node) IsLeaf() bool { return n.children == 0 }

func (t *Trie) node(i, to int) Node {
	n := t.nodes.Slice(i, i+2)
	return Node{int(n[0].firstLeaf), to, int(n[0].depth), int(n[0].firstChild), int(n[1].firstChild - n[0].firstChild), n[0].more}
}

// Root returns the node of the empty string.
func (t *Trie) Root() Node { return t.node(0, t.leaves) }

// Child moves n to the child whose edge starts with symbol, if there is one.
func (t *Trie) Child(n *Node, symbol byte) bool {
	i := bytes.IndexByte(t.keys.Slice(n.firstChild, n.firstChild+n.children), symbol)
	if i < 0 {
		return false
	}
	pair := t.nodes.Slice(n.firstChild+i, n.firstChild+i+2)
	if i+1 < n.children {
		n.To = int(pair[1].firstLeaf)
	}
	c := &pair[0]
	n.From, n.Depth, n.more = int(c.firstLeaf), int(c.depth), c.more
	n.firstChild, n.children = int(c.firstChild), int(pair[1].firstChild-c.firstChild)
	return true
}

// Allows reports whether the edge into n may have symbol at the given place, from 1.
func (n *Node) Allows(place int, symbol byte) bool { return place > 2 || n.more[place-1] == symbol }

// Ended returns where the leaves end that are the label of n and no more. They come first.
// For a leaf it cannot tell, and returns To.
func (t *Trie) Ended(n *Node) int {
	if n.IsLeaf() {
		return n.To
	}
	return int(t.nodes.At(n.firstChild).firstLeaf)
}

// Find follows pattern as far as the trie branches, in O(len(pattern)) time. It returns the
// last node on the way, or false if no string can start with pattern or, for a leaf, with
// the part of it that leads there.
func (t *Trie) Find(pattern []byte) (n Node, ok bool) {
	for n = t.Root(); n.Depth < len(pattern) && !n.IsLeaf(); {
		if !t.Child(&n, pattern[n.Depth]) {
			return n, false
		}
	}
	return n, true
}

// Parts declares the trie's arrays to the file formats of this module. Others cannot call it.
func (t *Trie) Parts(c container.Codec) {
	container.Part(c, "nodes", &t.nodes)
	container.Part(c, "keys", &t.keys)
	container.Number(c, "leaves", &t.leaves, 1<<31-1)
}

// Size returns the bytes that the trie takes.
func (t *Trie) Size() int { return 12*t.nodes.Len() + t.keys.Len() }
