package nodes

import (
	"fmt"
	"io"
	"strings"

	"github.com/approx/approx/internal/text/show"
)

// maxDrawn is the longest text whose tree is worth drawing.
const maxDrawn = 1000

// A Graph collects nodes and edges, and writes them in Graphviz's DOT language.
type Graph struct{ body strings.Builder }

// NewGraph returns an empty graph for the tree of a text of n bytes.
func NewGraph(n int) (*Graph, error) {
	if n > maxDrawn {
		return nil, fmt.Errorf("the text has %d bytes, and a drawing takes at most %d", n, maxDrawn)
	}
	return new(Graph), nil
}

var quoter = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func quote(label string) string {
	return `"` + quoter.Replace(string(show.Field(nil, []byte(label)))) + `"`
}

// Node adds a node. The label is plain text, and the style is DOT.
func (g *Graph) Node(id int, label, style string) {
	fmt.Fprintf(&g.body, "  %d [label=%s %s]\n", id, quote(label), style)
}

// Edge adds an edge.
func (g *Graph) Edge(from, to int, label, style string) {
	fmt.Fprintf(&g.body, "  %d -> %d [label=%s %s]\n", from, to, quote(label), style)
}

// Write writes the graph.
func (g *Graph) Write(w io.Writer) error {
	_, err := fmt.Fprintf(w, "digraph {\n%s}\n", g.body.String())
	return err
}
