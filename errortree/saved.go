package errortree

import (
	"fmt"
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/container"
)

// Parts declares a folded or full index to the file formats of this module. Others cannot call it.
func (x *Index) Parts(c container.Codec) {
	container.Number(c, "errors", &x.opt.Errors, MaxErrors)
	foldedDepth := 0 // which no folded index has, so it stands for the full layout
	if x.opt.Layout == Folded {
		foldedDepth = x.opt.WeakDepth
	}
	container.Number(c, "weak-depth", &foldedDepth, maxFoldedDepth)
	if c.Opening() {
		x.opt.WeakDepth = foldedDepth
	}
	container.Flag(c, "suffixes", &x.suffixes)
	container.Part(c, "text", &x.text)
	container.Part(c, "starts", &x.starts)
	c.Require(x.starts.Len() > 0, "starts")
	if foldedDepth > 0 {
		x.foldedParts(c)
	} else {
		x.fullParts(c)
	}
}

func (x *Index) foldedParts(c container.Codec) {
	container.Part(c, "sorted", &x.folded.sorted)
	x.alphabetParts(c)
	x.folded.trie.Parts(c.In("trees"))
	container.Part(c, "trees.runs", &x.folded.leaves)
}

// fullParts has the tries and their labels. The rest follows from them and the text.
func (x *Index) fullParts(c container.Codec) {
	x.alphabetParts(c)
	container.Number(c, "full.metric", &x.opt.Metric, editdist.Damerau)
	container.Number(c, "full.weak-depth", &x.opt.WeakDepth, maxFullDepth)
	if c.Opening() {
		x.opt.Layout = Full
		x.full.symbolText = x.toSymbols()
		x.full.online = x.suffixTreeOnDemand()
		for range x.opt.Errors + 1 {
			x.full.trees = append(x.full.trees, new(fullTree))
		}
	}
	for j, tree := range x.full.trees {
		part := c.In(fmt.Sprint("tree", j))
		tree.trie.Parts(part)
		container.Part(part, "labels", &tree.labels)
	}
}

func (b *base) alphabetParts(c container.Codec) {
	container.Slice(c, "alphabet", &b.alphabet)
	if c.Opening() {
		hasNegative := slices.ContainsFunc(b.alphabet, func(r rune) bool { return r < 0 })
		c.Require(len(b.alphabet) <= maxOwnSymbols && !hasNegative, "alphabet")
		b.mapAlphabet()
	}
}
