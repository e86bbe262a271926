package affix

import (
	"io"
	"iter"
	"slices"

	"github.com/approx/approx/internal/index/nodes"
)

// An edge joins two nodes of the affix tree with none between them. Both are given by
// their labels, as the text reads.
type edge struct{ parent, child string }

func (t *Tree) text(v view, start, length int32) string {
	return string(t.buffer[t.origin+mirror(v, start, length):][:length])
}

func (t *Tree) labelText(v view, r ref) string {
	start, depth := t.label(v, r)
	return t.text(v, start, depth)
}

// edges yields all edges of a view, with the hidden nodes in their places.
func (t *Tree) edges(v view) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for r := range t.nodes.Len() {
			if !t.sees(v, r) {
				continue
			}
			for _, child := range t.children(v, r) {
				chain := t.chain(v, r, child)
				for i := 1; i < len(chain); i++ {
					if !yield(edge{chain[i-1], chain[i]}) {
						return
					}
				}
			}
		}
	}
}

// chain returns the labels of all nodes from the top of an edge to its bottom.
func (t *Tree) chain(v view, top, bottom ref) []string {
	labels := []string{t.labelText(v, top)}
	for _, hidden := range t.path(v, bottom) {
		labels = append(labels, t.labelText(v, hidden))
	}
	other := opposite(v)
	first := -t.end[other]
	if bottom == leaf(first) { // the edge to the whole text holds the other view's leaves
		for length := t.active[other].length + 1; int(length) < t.Len(); length++ {
			labels = append(labels, t.text(v, first, length))
		}
	}
	return append(labels, t.labelText(v, bottom))
}

// WriteDOT draws a tree of at most 1,000 bytes for Graphviz. Solid edges add their label
// on the right, and dashed blue ones on the left.
func (t *Tree) WriteDOT(w io.Writer) error {
	g, err := nodes.NewGraph(t.Len())
	if err != nil {
		return err
	}
	labels := []string{""}
	for e := range t.edges(right) {
		labels = append(labels, e.child)
	}
	for id, label := range labels {
		g.Node(id, label, "shape=box style=rounded")
	}
	draw := func(e edge, added, style string) {
		g.Edge(slices.Index(labels, e.parent), slices.Index(labels, e.child), added, style)
	}
	for e := range t.edges(right) {
		draw(e, e.child[len(e.parent):], "")
	}
	for e := range t.edges(left) {
		draw(e, e.child[:len(e.child)-len(e.parent)], "style=dashed color=blue fontcolor=blue")
	}
	return g.Write(w)
}
