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
	"github.com/approx/approx/internal/container"
	"github.com/approx/approx/internal/memory"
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
	// Hamming makes a full index of substitutions only. Otherwise it is for edit distance.
	// A folded index serves every metric.
	Hamming bool
	// WeakDepth bounds the height of the trees. Folded, it is at most 8, and 0 means 6.
	// Full, 0 means as high as the strings need to be told apart (section 5.3); otherwise a
	// longer pattern is answered through matching statistics (section 5.4).
	WeakDepth int
	// Memory is the most that the index may take. 0 means half of what is available.
	Memory int64
	// Predicted, if set, is told the memory that the build will need before it starts.
	Predicted func(bytes int64)
}

// An Index is immutable and safe for concurrent use.
type Index struct {
	opt Options
	base
	folded foldedTrees
	full   []fullTree
	long   substrings // for a full layout of bounded height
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

func build(documents int, text func(int) []byte, suffixes bool, long substrings, opt Options) (*Index, error) {
	if err := opt.settle(); err != nil {
		return nil, err
	}
	x := &Index{opt: opt, long: long}
	symbols, err := x.read(documents, text, suffixes, opt.Memory)
	if err == nil && opt.Layout == Full {
		err = x.buildFull(symbols)
	} else if err == nil {
		err = x.buildFolded(symbols)
	}
	if err != nil {
		return nil, err
	}
	return x, nil
}

const (
	defaultFoldedDepth = 6
	maxFoldedDepth     = 8
)

func (o *Options) settle() error {
	if o.Memory == 0 {
		o.Memory = memory.Available() / 2
	}
	switch {
	case o.Errors < 0 || o.Errors > MaxErrors:
		return fmt.Errorf("error trees are built for 0 to %d errors, not %d", MaxErrors, o.Errors)
	case o.Layout == Folded:
		if o.WeakDepth = cmp.Or(o.WeakDepth, defaultFoldedDepth); o.WeakDepth < 1 || o.WeakDepth > maxFoldedDepth {
			return fmt.Errorf("the weak depth of the folded layout is from 1 to %d, not %d", maxFoldedDepth, o.WeakDepth)
		}
	case o.Layout != Full:
		return errors.New("unknown layout")
	case o.WeakDepth < 0 || o.WeakDepth > maxFullDepth:
		return fmt.Errorf("the weak depth of the full layout is at most %d, not %d", maxFullDepth, o.WeakDepth)
	}
	return nil
}

// A SizeError refuses an index that is predicted to exceed its budget.
type SizeError struct {
	Need, Budget int64
	Advice       string // the settings that would fit, if there are any
}

func (e *SizeError) Error() string {
	return fmt.Sprintf("the error trees would take about %s, over the budget of %s; %s",
		memory.Format(e.Need), memory.Format(e.Budget), cmp.Or(e.Advice, "no setting would fit"))
}

// Errors returns the errors that the index was built for.
func (x *Index) Errors() int { return x.opt.Errors }

// Size returns the bytes that the index takes, the strings included.
func (x *Index) Size() int64 {
	size := container.Size(x.Parts) + int64(len(x.symbols))
	for i := range x.full {
		size += x.full[i].size()
	}
	return size
}

// Parts declares a folded index to the file formats of this module. Others cannot call it.
func (x *Index) Parts(c container.Codec) {
	container.Number(c, "errors", &x.opt.Errors, MaxErrors)
	container.Number(c, "weak-depth", &x.opt.WeakDepth, maxFoldedDepth)
	x.parts(c)
	x.folded.parts(c.In("trees"))
}

// A Report says what a search returns.
type Report int

// The reports. An indexed string is a word, or a suffix of a text.
const (
	// Whole reports each indexed string that matches from end to end.
	Whole Report = iota
	// Prefixes reports each indexed string that starts with a match: for texts, each position.
	Prefixes
	// Occurrences reports each match by its start and its end.
	Occurrences
	// Documents reports each word or text that has a match.
	Documents
)

// A Query is what to search for. Past the errors or outside the metric that an index was
// built for, the search checks every string: it is slower, and as right.
type Query struct {
	Pattern string
	Errors  int
	Metric  editdist.Metric
	Report  Report
	Closest bool // keep only the results with the fewest errors
}

// A Match is one result. Start is 0 for Documents, and End is set only for Occurrences.
type Match struct {
	Document   int // the word's or text's number
	Start, End int // in bytes
	Errors     int // the fewest of all matches that the result stands for
}
