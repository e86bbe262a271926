package estimate

import (
	"slices"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/store/container"
)

// Below this depth so few strings share an image that the tree is not corrected.
const deepestCorrected = 24

// A correction lowers the count of an image that several strings of the text share: its preimages.
// A preimage runs from the first byte that the map keeps to the last.
//
// The paper divides the count by the number of preimages, which gives their mean. But people ask for
// real words, and a real word is mostly the commonest preimage by far, so the mean is too low. This
// keeps the count of the commonest preimage instead. That equals the paper's figure where all are
// equally common, and is never below the truth.
//
// A longer image has other preimages, so the count depends on the depth, also along one edge.
// It is stored only where it drops.
type correction struct {
	loci   succinct.Positions // see locus
	bounds succinct.Ints      // from each of them to the next, or to the end of its edge
}

// locus numbers the point at some depth on the edge into a node.
func locus(node, depth int) int { return node*deepestCorrected + depth - 1 }

// mix adds a value to a hash. A collision takes two preimages for one, which only loosens a bound.
func mix(hash, value uint32) uint32 {
	hash = (hash ^ value) * 0x9E3779B1
	return (hash ^ hash>>15) + 1
}

// hashGaps returns, for each byte of a text's image, a hash of the bytes that were removed just before it.
func hashGaps(text []byte, removed []bool) (gaps []uint32) {
	var gap uint32
	for i, b := range text {
		if removed[i] {
			gap = mix(gap, uint32(b))
			continue
		}
		gaps = append(gaps, gap)
		gap = 0
	}
	return gaps
}

// newCorrection takes the tree's nodes in its order, and the suffix array of the image. It sorts the
// rows of each edge once for each depth, so it takes O(n log n) time for each of the depths.
func newCorrection(nodes []treeNode, sa []int32, gaps []uint32) correction {
	// Two rows of a node have the same preimage if they have the same gaps. A parent comes before its
	// children, so the hashes of a node's rows have taken in the gaps down to the top of its edge.
	hashes := make([]uint32, len(sa))
	var sorted []uint32
	var loci, bounds []int
	for i, n := range nodes {
		bound := n.rows()
		// The first byte of an image has no gap before it that belongs to the preimage.
		for depth := max(n.top+1, 2); n.rows() > 1 && depth <= min(n.depth, deepestCorrected); depth++ {
			for row := n.from; row < n.to; row++ {
				hashes[row] = mix(hashes[row], gaps[sa[row]+depth-1])
			}
			sorted = append(sorted[:0], hashes[n.from:n.to]...)
			slices.Sort(sorted)
			commonest := longestRun(sorted)
			if commonest < bound {
				bound = commonest
				loci = append(loci, locus(i, int(depth)))
				bounds = append(bounds, bound)
			}
		}
	}
	universe := locus(len(nodes), 1)
	return correction{succinct.NewPositions(universe, len(loci), slices.Values(loci)), succinct.NewInts(bounds)}
}

func longestRun(values []uint32) (longest int) {
	start := 0
	for i, value := range values {
		if value != values[start] {
			start = i
		}
		longest = max(longest, i+1-start)
	}
	return longest
}

// bound returns the count of the commonest preimage at some depth on the edge into a node, if that is
// less than the node's count.
func (c *correction) bound(node, depth int) (n int, ok bool) {
	if c.bounds.Len() == 0 {
		return 0, false
	}
	reached, _ := c.loci.Rank(locus(node, depth) + 1)
	if reached == 0 || c.loci.Select(reached-1) < locus(node, 1) {
		return 0, false
	}
	return c.bounds.At(reached - 1), true
}

func (c *correction) parts(codec container.Codec, nodes int) {
	c.loci.Parts(codec.In("loci"))
	c.bounds.Parts(codec.In("bounds"))
	codec.Require(c.loci.Covers(locus(nodes, 1)) && c.loci.Len() == c.bounds.Len(), "loci")
}
