package estimate

import (
	"github.com/approx/approx/internal/store/container"
)

// pruned is the plain pruned suffix tree.
type pruned struct {
	tree
	depth int // if it is cut by depth
}

func newPruned(t *Text, opt Options) (p *pruned, err error) {
	p = &pruned{depth: opt.Depth}
	if opt.Depth > 0 {
		p.tree, _, err = newTree(t, 1, opt.Depth)
	} else {
		p.tree, _, err = newTree(t, opt.Threshold, leafDepth)
	}
	return p, err
}

func (p *pruned) count(pattern []byte) (n int, known bool) {
	node, _, found := p.find(pattern)
	return p.counts.At(node), found || len(pattern) <= p.depth
}

func (p *pruned) suffixCounts(dst []int, pattern []byte) []int {
	for i := len(pattern) - 1; i >= 0; i-- {
		n, known := p.count(pattern[i:])
		if !known {
			break
		}
		dst = append(dst, n)
	}
	return dst
}

func (p *pruned) estimate(s *Sketch, pattern []byte, method Method) Estimate {
	return s.infer(p, pattern, method)
}

func (p *pruned) parts(c container.Codec, _ *Sketch) {
	container.Number(c, "depth", &p.depth, leafDepth)
	p.tree.parts(c)
}
