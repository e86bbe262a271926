package suffixtree

import (
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/approx/approx/internal/index/nodes"
)

// A Node is a node of a tree. Find gives one, and the root for the empty pattern.
// Nodes are comparable, and stay valid when texts are added.
type Node struct {
	tree *Tree
	ref  ref
}

// IsLeaf reports whether the node is a suffix.
func (n Node) IsLeaf() bool { return n.ref < 0 }

// Position returns a place where the label occurs: for a leaf, the suffix's.
func (n Node) Position() Position { return n.tree.position(n.tree.start(n.ref)) }

// Label returns the path from the root to the node, without a sentinel. It must not be changed.
func (n Node) Label() []byte {
	if n.IsLeaf() {
		p := n.Position()
		return n.tree.Text(p.Document)[p.Offset:]
	}
	inner := n.tree.nodes.At(n.ref)
	return slices.Clip(n.tree.text[inner.start:][:inner.depth])
}

// SuffixLink returns the node whose label lacks the first byte. That of the root, and of
// an empty suffix, is the root.
func (n Node) SuffixLink() Node {
	switch {
	case !n.IsLeaf():
		return Node{n.tree, n.tree.suffixLink(n.ref)}
	case n.tree.isSentinel(^n.ref):
		return Node{n.tree, root}
	}
	return Node{n.tree, n.ref - 1}
}

// Children returns the node's children in the order of their labels, equal ones by text.
func (n Node) Children() (children []Node) {
	for _, child := range n.tree.children(nil, n.ref) {
		children = append(children, Node{n.tree, child})
	}
	return children
}

// children appends those of a node in order: first the suffixes that end there.
func (t *Tree) children(dst []ref, v ref) []ref {
	if v < 0 {
		return dst
	}
	n := t.nodes.At(v)
	first := len(dst)
	for i := n.ended; i != 0; i = t.endings.At(i).next {
		dst = append(dst, t.endings.At(i).leaf)
	}
	slices.Reverse(dst[first:])
	_, others := t.store.All(&n.edges)
	return append(dst, others...)
}

// Walk yields the node and all below it, each before its children, so the leaves come in
// sorted order. It takes O(1) time for each.
func (n Node) Walk() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		stack := []ref{n.ref}
		for len(stack) > 0 {
			last := len(stack) - 1
			if !yield(Node{n.tree, stack[last]}) {
				return
			}
			stack = n.tree.children(stack[:last], stack[last])
			slices.Reverse(stack[last:])
		}
	}
}

// WriteDOT draws a tree of at most 1,000 bytes for Graphviz. A leaf shows its text and
// offset, $ is a sentinel, and suffix links are dashed.
func (t *Tree) WriteDOT(w io.Writer) error {
	g, err := nodes.NewGraph(len(t.text) - t.Len())
	if err != nil {
		return err
	}
	if top, ok := t.Find(nil); ok {
		for n := range top.Walk() {
			n.draw(g)
		}
	}
	return g.Write(w)
}

func (n Node) draw(g *nodes.Graph) {
	if n.IsLeaf() {
		g.Node(int(n.ref), fmt.Sprintf("%d:%d", n.Position().Document, n.Position().Offset), "shape=box")
		return
	}
	g.Node(int(n.ref), "", "shape=circle width=0.2")
	if n.ref != root {
		g.Edge(int(n.ref), int(n.SuffixLink().ref), "", "style=dashed color=gray constraint=false")
	}
	for _, child := range n.Children() {
		label := string(child.Label()[len(n.Label()):])
		if child.IsLeaf() {
			label += "$"
		}
		g.Edge(int(n.ref), int(child.ref), label, "")
	}
}
