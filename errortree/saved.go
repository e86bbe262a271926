package errortree

import (
	"slices"

	"github.com/approx/approx/internal/store/container"
)

// Parts declares a folded index to the file formats of this module. Others cannot call it.
func (x *Index) Parts(c container.Codec) {
	container.Number(c, "errors", &x.opt.Errors, MaxErrors)
	container.Number(c, "weak-depth", &x.opt.WeakDepth, maxFoldedDepth)
	c.Require(x.opt.WeakDepth > 0, "weak-depth")
	container.Flag(c, "suffixes", &x.suffixes)
	container.Part(c, "text", &x.text)
	container.Part(c, "starts", &x.starts)
	c.Require(x.starts.Len() > 0, "starts")
	container.Part(c, "sorted", &x.folded.sorted)
	x.alphabetParts(c)
	x.folded.trie.Parts(c.In("trees"))
	container.Part(c, "trees.runs", &x.folded.leaves)
}

func (b *base) alphabetParts(c container.Codec) {
	container.Slice(c, "alphabet", &b.alphabet)
	if c.Opening() {
		hasNegative := slices.ContainsFunc(b.alphabet, func(r rune) bool { return r < 0 })
		c.Require(len(b.alphabet) <= maxOwnSymbols && !hasNegative, "alphabet")
		b.mapAlphabet()
	}
}
