package estimate

import (
	"cmp"
	"slices"
	"sort"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/store/container"
)

// compact is the compact pruned suffix tree. It has no labels and no edges. Its nodes are numbered in
// preorder, so a subtree is a range, and each lists the bytes that can be put in front of it to give
// another node. Those inverse suffix links keep the nodes' order, so backward search runs on them
// as it does on the rows of an FM-index.
type compact struct {
	links   *succinct.Wavelet
	starts  succinct.Bits      // for each node a one, and a zero for each of its links
	weights succinct.Positions // before each node, the rows that belong to no deeper one
}

func newCompact(t *Text, threshold int) (*compact, error) {
	const nodeBytes = 60
	nodes, err := t.nodes(threshold, leafDepth, nodeBytes)
	if err != nil {
		return nil, err
	}
	// Each node's links follow its one in starts, and a last one ends them.
	links := t.inverseLinks(nodes)
	symbols := make([]byte, len(links))
	var starts succinct.Writer
	next := 0
	for node := range len(nodes) + 1 {
		starts.Bit(true)
		for next < len(links) && links[next].node() == node {
			starts.Bit(false)
			symbols[next] = links[next].symbol()
			next++
		}
	}
	weights := ownRowsBefore(nodes)
	return &compact{
		links:   succinct.NewWavelet(symbols, 256, succinct.Plain),
		starts:  succinct.NewBits(&starts, 7),
		weights: succinct.NewPositions(len(t.text), len(weights), slices.Values(weights)),
	}, nil
}

// ownRowsBefore returns, for each node and for the end, the rows whose deepest node is an earlier one.
func ownRowsBefore(nodes []node) []int {
	sums := make([]int, len(nodes)+1)
	own := sums[1:]
	for i, parent := range parents(nodes) {
		own[i] += nodes[i].rows()
		if i > 0 {
			own[parent] -= nodes[i].rows()
		}
	}
	for i := range nodes {
		sums[i+1] += sums[i]
	}
	return sums
}

// An inverseLink is a node, above a byte that can be put in front of it to give another node.
type inverseLink uint64

func (l inverseLink) node() int    { return int(l >> 8) }
func (l inverseLink) symbol() byte { return byte(l) }

// inverseLinks returns one for each node but the root, sorted.
//
// The i-th row that a byte precedes is the suffix link of the i-th row that starts with that byte. So one
// pass over the rows meets, for every node, a row of its suffix link.
func (t *Text) inverseLinks(nodes []node) (links []inverseLink) {
	// By byte: the next row that starts with it, and the first node that starts at that row or later.
	var nextRow, nextNode [256]int
	start := 0
	for b, count := range t.counts {
		nextRow[b] = start
		nextNode[b] = 1 + sort.Search(len(nodes)-1, func(i int) bool { return int(nodes[i+1].from) >= start })
		start += count
	}
	nodeAt := nodeFinder(nodes)
	for row, b := range t.earlier() {
		for nextNode[b] < len(nodes) && int(nodes[nextNode[b]].from) == nextRow[b] {
			target := nodeAt(row, linkDepth(b, nodes[nextNode[b]].depth))
			links = append(links, inverseLink(target)<<8|inverseLink(b))
			nextNode[b]++
		}
		nextRow[b]++
	}
	slices.Sort(links)
	return links
}

// linkDepth returns the depth of the suffix link of a node, given the node's first byte and its depth.
func linkDepth(first byte, depth int32) int32 {
	switch {
	case first == '\n':
		return 0
	case depth == leafDepth:
		return leafDepth
	}
	return depth - 1
}

// nodeFinder returns a function that finds the node of some depth above a row, in O(log n) time.
func nodeFinder(nodes []node) func(row int, depth int32) int32 {
	byDepth := make([]int32, len(nodes))
	for i := range byDepth {
		byDepth[i] = int32(i)
	}
	slices.SortFunc(byDepth, func(i, j int32) int { return cmp.Or(int(nodes[i].depth-nodes[j].depth), int(i-j)) })
	return func(row int, depth int32) int32 {
		found := sort.Search(len(nodes), func(i int) bool {
			n := &nodes[byDepth[i]]
			return n.depth > depth || n.depth == depth && int(n.to) > row
		})
		return byDepth[found]
	}
}

// prepend turns the nodes whose labels start with a string into those that start with b and then that string.
func (c *compact) prepend(b byte, from, to int) (int, int) {
	if from == 0 {
		to = c.links.Len()
	} else {
		from, to = c.starts.Select(from)-from, c.starts.Select(to)-to
	}
	from, to = c.links.Narrow(int(b), from, to)
	return from + 1, to + 1 // the root starts with nothing
}

func (c *compact) count(pattern []byte) (n int, known bool) {
	from, to := 0, 1
	for i := len(pattern) - 1; i >= 0; i-- {
		from, to = c.prepend(pattern[i], from, to)
		if from == to {
			return 0, false
		}
	}
	return c.weights.Select(to) - c.weights.Select(from), true
}

func (c *compact) suffixCounts(dst []int, pattern []byte) []int {
	from, to := 0, 1
	for i := len(pattern) - 1; i >= 0; i-- {
		from, to = c.prepend(pattern[i], from, to)
		if from == to {
			break
		}
		dst = append(dst, c.weights.Select(to)-c.weights.Select(from))
	}
	return dst
}

func (c *compact) estimate(s *Sketch, pattern []byte, method Method) Estimate {
	return s.infer(c, pattern, method)
}

func (c *compact) parts(codec container.Codec, _ *Sketch) {
	c.links = cmp.Or(c.links, new(succinct.Wavelet))
	c.links.Parts(codec.In("links"))
	c.starts.Parts(codec.In("nodes"))
	c.weights.Parts(codec.In("counts"))
	nodes := c.links.Len() + 1
	codec.Require(c.starts.Ones() == nodes+1 && c.starts.Len() == 2*nodes, "nodes")
	codec.Require(c.weights.Len() == nodes+1, "counts")
}
