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
	nodes, err := t.nodes(threshold, leafDepth, 60)
	if err != nil {
		return nil, err
	}
	own := make([]int, len(nodes)+1)
	for i, parent := range parents(nodes) {
		if own[i+1] += int(nodes[i].to - nodes[i].from); i > 0 {
			own[parent+1] -= int(nodes[i].to - nodes[i].from)
		}
	}
	for i := range nodes {
		own[i+1] += own[i]
	}
	var starts succinct.Writer
	links := t.inverseLinks(nodes)
	symbols := make([]byte, len(links))
	for node, i := 0, 0; node <= len(nodes); node++ {
		for starts.Bit(true); i < len(links) && int(links[i]>>8) == node; i++ {
			starts.Bit(false)
			symbols[i] = byte(links[i])
		}
	}
	return &compact{succinct.NewWavelet(symbols, 256, succinct.Plain), succinct.NewBits(&starts, 7), succinct.NewPositions(len(t.text), len(own), slices.Values(own))}, nil
}

// inverseLinks returns, sorted, each node's suffix link above its first byte.
func (t *Text) inverseLinks(nodes []node) (links []uint64) {
	byDepth := make([]int32, len(nodes))
	for i := range byDepth {
		byDepth[i] = int32(i)
	}
	slices.SortFunc(byDepth, func(i, j int32) int { return cmp.Or(int(nodes[i].depth-nodes[j].depth), int(i-j)) })
	// The i-th row that a byte precedes is the suffix link of the i-th row that starts with that byte.
	var nextRow, nextNode [256]int
	for b, row := 0, 0; b < 256; b, row = b+1, row+t.counts[b] {
		nextRow[b], nextNode[b] = row, 1+sort.Search(len(nodes)-1, func(i int) bool { return int(nodes[i+1].from) >= row })
	}
	for row, b := range t.earlier() {
		for ; nextNode[b] < len(nodes) && int(nodes[nextNode[b]].from) == nextRow[b]; nextNode[b]++ {
			depth := nodes[nextNode[b]].depth
			if b == '\n' {
				depth = 0
			} else if depth != leafDepth {
				depth--
			}
			i := sort.Search(len(nodes), func(i int) bool {
				n := &nodes[byDepth[i]]
				return n.depth > depth || n.depth == depth && int(n.to) > row
			})
			links = append(links, uint64(byDepth[i])<<8|uint64(b))
		}
		nextRow[b]++
	}
	slices.Sort(links)
	return links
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
		if from, to = c.prepend(pattern[i], from, to); from == to {
			return 0, false
		}
	}
	return c.weights.Select(to) - c.weights.Select(from), true
}

func (c *compact) suffixCounts(dst []int, pattern []byte) []int {
	for i, from, to := len(pattern)-1, 0, 1; i >= 0; i-- {
		if from, to = c.prepend(pattern[i], from, to); from == to {
			break
		}
		dst = append(dst, c.weights.Select(to)-c.weights.Select(from))
	}
	return dst
}

func (c *compact) estimate(s *Sketch, pattern []byte, method Method) Estimate {
	return s.infer(c, pattern, method)
}

func (c *compact) parts(codec container.Codec) {
	c.links = cmp.Or(c.links, new(succinct.Wavelet))
	c.links.Parts(codec.In("links"))
	c.starts.Parts(codec.In("nodes"))
	c.weights.Parts(codec.In("counts"))
}
