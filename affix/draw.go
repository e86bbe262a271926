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
			_, children := t.store.All(&t.nodes.At(r).edges[v])
			for _, child := range children {
				chain := []string{t.labelText(v, r)}
				for _, hidden := range t.path(v, child) {
					chain = append(chain, t.labelText(v, hidden))
				}
				first := -t.end[opposite(v)]
				for length := t.active[opposite(v)].length + 1; child == leaf(first) && int(length) < t.Len(); length++ {
					chain = append(chain, t.text(v, first, length))
				}
				for i, label := range append(chain[1:], t.labelText(v, child)) {
					if !yield(edge{chain[i], label}) {
						return
					}
				}
			}
		}
	}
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
	for e := range t.edges(right) {
		g.Edge(slices.Index(labels, e.parent), slices.Index(labels, e.child), e.child[len(e.parent):], "")
	}
	for e := range t.edges(left) {
		g.Edge(slices.Index(labels, e.parent), slices.Index(labels, e.child), e.child[:len(e.child)-len(e.parent)], "style=dashed color=blue fontcolor=blue")
	}
	return g.Write(w)
}
