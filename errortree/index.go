// Package errortree is the d-error index of Maaß (2006, chapter 5). It finds a pattern with
// up to d errors among words, or anywhere in texts, without backtracking through the index.
//
// Tree j is a weak trie of the indexed strings with j errors applied. There are two layouts,
// with the same answers:
//
//   - Full applies every edit at build time. A query is one walk a tree and range queries on
//     the leaves, O(m + occ), but the size is O(n (σ log n)^d) on average. It suits small
//     alphabets and few errors.
//   - Folded applies only deletions, within the weak depth l, and leaves the query to delete
//     on its side and to verify. Its size is O(n l^d) whatever the alphabet.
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
)

// MaxErrors is the most errors that an index can be built for.
const MaxErrors = 3

// Options shape an index. The zero value is a folded index for exact search.
type Options struct {
	Errors int
	Layout Layout
	// Metric is the one that a full index is for, Edit or Hamming. A folded index serves all.
	Metric editdist.Metric
	// WeakDepth bounds the height of the trees. Folded, it is at most 8, and 0 means 6.
	// Full, 0 means as high as the strings need to be told apart (section 5.3); otherwise a
	// longer pattern is answered through matching statistics (section 5.4).
	WeakDepth int
	// Memory is the most that the index may take; 0 is half of what is available. One that is
	// predicted to take more is refused, with the figure and the settings that would fit.
	Memory int64
}

// An Index is immutable and safe for concurrent use.
type Index struct {
	opt Options
	base
	folded foldedTrees // one of the two is empty
	full   fullTrees
}

// FromWords indexes a list of words. A match starts at the start of one.
func FromWords(words []string, opt Options) (*Index, error) {
	return build(len(words), func(i int) []byte { return []byte(words[i]) }, false, nil, opt)
}

// FromTexts indexes all suffixes of some texts, so a match starts anywhere.
func FromTexts(texts [][]byte, opt Options) (*Index, error) {
	return build(len(texts), func(i int) []byte { return texts[i] }, true, nil, opt)
}

// FromSuffixTree is FromTexts for the texts of a tree, which must not change afterwards.
// The tree gives the matching statistics.
func FromSuffixTree(tree *suffixtree.Tree, opt Options) (*Index, error) {
	return build(tree.Len(), tree.Text, true, tree, opt)
}

// FromAffixTree is like FromSuffixTree.
func FromAffixTree(tree *affix.Tree, opt Options) (*Index, error) {
	return build(1, func(int) []byte { return tree.Text() }, true, affixSubstrings{tree}, opt)
}

func build(documents int, document func(int) []byte, suffixes bool, exact substrings, opt Options) (*Index, error) {
	if err := opt.settle(); err != nil {
		return nil, err
	}
	x := &Index{opt: opt, base: base{suffixes: suffixes}}
	if err := x.read(documents, document, opt.Memory); err != nil {
		return nil, err
	}
	if err := x.buildTrees(exact); err != nil {
		return nil, err
	}
	return x, nil
}

// buildTrees puts the strings in order, and makes the trees of the layout from that.
func (x *Index) buildTrees(exact substrings) error {
	distinct := x.chooseAlphabet()
	text := x.toSymbols()
	if x.opt.Layout == Folded {
		sorted, err := x.sortStrings(&text)
		if err != nil {
			return err
		}
		return x.buildFolded(&text, sorted)
	}

	if distinct > maxOwnSymbols {
		return fmt.Errorf("the full layout takes at most %d distinct characters; the folded one takes any number",
			maxOwnSymbols)
	}
	x.full = fullTrees{symbolText: text, exact: exact}
	first, err := x.sortLabels(unedited(text.origins(x.suffixes)))
	if err != nil {
		return err
	}
	return x.buildFull(first)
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
	if o.Errors < 0 || o.Errors > MaxErrors {
		return fmt.Errorf("error trees are built for 0 to %d errors, not %d", MaxErrors, o.Errors)
	}
	switch o.Layout {
	case Folded:
		o.WeakDepth = cmp.Or(o.WeakDepth, defaultFoldedDepth)
		if o.WeakDepth < 1 || o.WeakDepth > maxFoldedDepth {
			return fmt.Errorf("the weak depth of the folded layout is from 1 to %d, not %d",
				maxFoldedDepth, o.WeakDepth)
		}
	case Full:
		if o.Metric != editdist.Edit && o.Metric != editdist.Hamming {
			return errors.New("the full layout is for edit or hamming distance")
		}
		if o.WeakDepth < 0 || o.WeakDepth > maxFullDepth {
			return fmt.Errorf("the weak depth of the full layout is at most %d, not %d", maxFullDepth, o.WeakDepth)
		}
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
	for i := range x.full.trees {
		size += x.full.trees[i].size()
	}
	return size
}
