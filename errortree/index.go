// Package errortree is the d-error index of Maaß (2006, chapter 5). It finds a pattern with
// up to d errors among words, or anywhere in texts, without backtracking through the index.
//
// Tree j is a weak trie of the indexed strings with j errors applied. There are three layouts,
// with the same answers:
//
//   - Full applies every edit at build time. A query is one walk a tree and range queries on
//     the leaves, O(m + occ), but the size is O(n (σ log n)^d) on average. It suits small
//     alphabets and few errors.
//   - Folded applies only deletions, within the weak depth l, and leaves the query to delete
//     on its side and to verify. Its size is O(n l^d) whatever the alphabet.
//   - Hashed is for whole words only. It applies deletions where the words differ, not at their
//     start, so it suits URLs, paths, addresses and barcodes as well as words.
//
// The trees of a text can be made from its online suffix tree or affix tree, which has sorted the
// suffixes already.
//
// Errors count characters, as in package editdist.
package errortree

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/suffixtree"
)

// A Layout is a way to store the error trees.
type Layout int

// The layouts.
const (
	Folded Layout = iota
	Full
	Hashed // for FromWords and the report Whole; any other report checks every word
)

// MaxErrors is the most errors that a folded or full index can be built for.
const MaxErrors = 3

// Options shape an index. The zero value is a folded index for exact search.
type Options struct {
	Errors int
	Layout Layout
	// Metric is the one that a full or hashed index is for. One for Damerau serves Edit too, and
	// one for Edit serves Hamming. A folded index serves all.
	Metric editdist.Metric
	// WeakDepth bounds the height of the trees. Folded, it is at most 8, and 0 means 6.
	// Full, 0 means as high as the strings need to be told apart (section 5.3); otherwise a
	// longer pattern is answered through matching statistics (section 5.4).
	WeakDepth int
	// Memory is the most that the index may take; 0 is half of what is available. One that is
	// predicted to take more is refused with a TooLargeError.
	Memory int64
}

// An Index is immutable and safe for concurrent use.
type Index struct {
	opt Options
	base
	// Only the layout's trees are filled in, but a folded index of words that share long prefixes
	// has hashed ones too.
	folded foldedTrees
	full   fullTrees
	hashed *hashedTrees
}

// FromWords indexes a list of words. A match starts at the start of one.
func FromWords(words []string, opt Options) (*Index, error) {
	return build(len(words), func(i int) []byte { return memory.Bytes(words[i]) }, false, nil, opt)
}

// FromTexts indexes all suffixes of some texts, so a match starts anywhere. Search them with Find,
// or set the query's Report: its zero value, Whole, asks for matches that run to the end of a text.
func FromTexts(texts [][]byte, opt Options) (*Index, error) {
	return build(len(texts), func(i int) []byte { return texts[i] }, true, nil, opt)
}

// FromSuffixTree is FromTexts for the texts of a tree. It takes the order of the suffixes, and the
// depths at which they part, from the tree. Only the full layout of invalid UTF-8 sorts them again.
//
// A full index with a weak depth keeps the tree for its matching statistics, and the tree must then
// not change. After any other, it may grow and be indexed again.
func FromSuffixTree(tree *suffixtree.Tree, opt Options) (*Index, error) {
	return build(tree.Len(), tree.Text, true, tree, opt)
}

// FromAffixTree is like FromSuffixTree.
func FromAffixTree(tree *affix.Tree, opt Options) (*Index, error) {
	return build(1, func(int) []byte { return tree.Text() }, true, affixTree{tree}, opt)
}

func build(documents int, document func(int) []byte, suffixes bool, tree onlineTree, opt Options) (*Index, error) {
	err := opt.settle()
	if err != nil {
		return nil, err
	}
	x := &Index{opt: opt, base: base{suffixes: suffixes}}
	err = x.read(documents, document, opt)
	if err != nil {
		return nil, err
	}
	err = x.buildTrees(tree)
	if err != nil {
		return nil, err
	}
	return x, nil
}

// buildTrees makes the trees of the layout. If tree is nil, it has to sort the strings first.
func (x *Index) buildTrees(tree onlineTree) (err error) {
	distinct := x.chooseAlphabet()
	if x.opt.Layout == Full {
		if distinct > maxOwnSymbols {
			return fmt.Errorf("the full layout takes at most %d distinct characters; the folded one takes any number",
				maxOwnSymbols)
		}
		return x.startFull(tree)
	}

	text := x.toSymbols()
	switch {
	case x.opt.Layout == Hashed && x.suffixes:
		return errors.New("the hashed layout is for words, not for texts")
	case x.opt.Layout == Hashed:
		x.hashed, err = newHashed(&text, x.opt)
		return err
	case tree != nil:
		return x.buildFolded(&text, x.readOrder(tree, &text).entries(&text))
	}
	sorted, err := x.sortStrings(&text)
	if err != nil {
		return err
	}
	return x.buildFolded(&text, sorted)
}

const (
	defaultFoldedDepth = 6
	maxFoldedDepth     = 8
)

// settle fills in the defaults, and checks the rest.
func (o *Options) settle() error {
	if o.Memory == 0 {
		o.Memory = memory.Available() / 2
	}
	most := MaxErrors
	if o.Layout == Hashed {
		most = MaxHashedErrors
	}
	if o.Errors < 0 || o.Errors > most {
		return fmt.Errorf("error trees are built for 0 to %d errors, not %d", most, o.Errors)
	}
	if o.Layout != Folded && !isKnown(o.Metric) {
		return errors.New("unknown metric")
	}
	switch o.Layout {
	case Folded:
		o.WeakDepth = cmp.Or(o.WeakDepth, defaultFoldedDepth)
		if o.WeakDepth < 1 || o.WeakDepth > maxFoldedDepth {
			return fmt.Errorf("the weak depth of the folded layout is from 1 to %d, not %d",
				maxFoldedDepth, o.WeakDepth)
		}
	case Full:
		if o.WeakDepth < 0 || o.WeakDepth > maxFullDepth {
			return fmt.Errorf("the weak depth of the full layout is at most %d, not %d", maxFullDepth, o.WeakDepth)
		}
	case Hashed:
	default:
		return errors.New("unknown layout")
	}
	return nil
}

// Errors returns the errors that the index was built for.
func (x *Index) Errors() int { return x.opt.Errors }

// Size returns the bytes that the index takes, the strings included.
func (x *Index) Size() int64 {
	size := container.Size(x.Parts) + int64(len(x.full.symbols))
	for _, tree := range x.full.trees {
		size += tree.ranges.Load().size(tree.labels.Len())
	}
	if x.hashed != nil {
		size += x.hashed.size()
	}
	return size
}
