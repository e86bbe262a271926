package errortree

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/weaktrie"
)

// fullTrees are the error trees with every edit applied.
//
// Tree j holds the error set W_j: the strings of tree j−1 with one more edit, to the right
// of their last. The thesis applies it anywhere down to that tree's height. Here it goes only as
// deep as the string's own fork, since a pattern that follows the string any further is on its
// leaf edge, where it is compared directly (case B).
type fullTrees struct {
	symbolText
	trees  []*fullTree
	online func() (onlineTree, error) // for patterns beyond the weak depth

	predicted int64 // the memory that the build was first expected to need
}

type fullTree struct {
	trie   weaktrie.Trie
	labels container.Array[label] // in leaf order

	ranges     atomic.Pointer[rangeTables]
	leavesRead atomic.Int64 // for want of ranges
}

// label returns a label of a tree, which may have come from a file.
func (t *fullTrees) label(tree *fullTree, i int) *label {
	l := tree.labels.Ref(i)
	if int(l.origin) >= t.len() {
		tree.labels.Fault("origin")
	}
	return l
}

// The edits of a string may reach a little beyond its fork, and their places must fit in 16 bits.
const maxFullDepth = weaktrie.MaxDepth - 2*MaxErrors

// A level is an error set that has been sorted into its trie.
type level struct {
	trie   *weaktrie.Trie
	labels []label // in leaf order
	leaves []weaktrie.Leaf
}

// startFull makes tree 0, from an online tree if there is one, and then the others.
func (x *Index) startFull(tree onlineTree) error {
	x.full.online = x.suffixTreeOnDemand()
	if tree != nil && x.opt.WeakDepth > 0 {
		x.full.online = func() (onlineTree, error) { return tree, nil }
	}

	var first level
	var err error
	if tree != nil && x.bytesSortAsCharacters() {
		slices.Sort(x.alphabet)
		x.mapAlphabet()
		x.full.symbolText = x.toSymbols()
		first, err = x.firstLevel(x.readOrder(tree, &x.full.symbolText))
	} else {
		x.full.symbolText = x.toSymbols()
		first, err = x.sortLabels(unedited(x.full.origins(x.suffixes)))
	}
	if err != nil {
		return err
	}
	return x.buildFull(first)
}

// buildFull makes one tree after another, each from the labels of the last.
func (x *Index) buildFull(current level) error {
	var spent int64
	for j := 0; ; j++ {
		err := x.checkRepeats(current)
		if err != nil {
			return err
		}
		// The prediction is made again at each level, when more is known.
		spent += int64(len(current.labels)) * fullLabelBytes
		need := spent + x.predictFull(current, x.opt.Errors-j, x.opt.WeakDepth)
		if need > x.opt.Memory {
			return tooLarge(need, x.opt.Memory, x.adviseFull(current, j))
		}
		if j == 0 {
			x.full.predicted = need
		}

		tree := &fullTree{trie: *current.trie, labels: container.Of(current.labels)}
		tree.ranges.Store(x.newRangeTables(tree))
		x.full.trees = append(x.full.trees, tree)
		if j == x.opt.Errors {
			return nil
		}
		current, err = x.sortLabels(x.nextErrorSet(current, j))
		if err != nil {
			return err
		}
	}
}

// checkRepeats refuses a tree without a bound on its height, if it has reached the greatest.
func (x *Index) checkRepeats(l level) error {
	for _, leaf := range l.leaves {
		if x.opt.WeakDepth == 0 && leaf.Fork == maxFullDepth {
			return errors.New("the text has a repeat that is too long for the full layout; give it a weak depth")
		}
	}
	return nil
}

// unedited returns the labels of the strings at some origins.
func unedited(origins []uint32) []label {
	labels := make([]label, len(origins))
	for i, origin := range origins {
		labels[i].origin = origin
	}
	return labels
}

// trieDepth returns the weak depth of the full tries.
func (x *Index) trieDepth() int {
	if x.opt.WeakDepth == 0 {
		return maxFullDepth
	}
	return x.opt.WeakDepth + 1 // to see which strings end there
}

// stringsOf presents labels to package weaktrie.
func (x *Index) stringsOf(labels []label) weaktrie.Strings {
	symbols := x.full.symbols
	return weaktrie.Strings{
		Len:   len(labels),
		Word:  func(i, pos int) uint64 { return labels[i].word(symbols, pos) },
		Equal: func(i, j, pos int) bool { return labels[i].sameFrom(&labels[j], pos) },
	}
}

// sortLabels builds the trie of an error set.
func (x *Index) sortLabels(labels []label) (level, error) {
	trie, leaves, err := weaktrie.New(x.stringsOf(labels), x.trieDepth())
	if err != nil {
		return level{}, err
	}
	sorted := memory.Make[label](len(labels))
	for i, leaf := range leaves {
		sorted[i] = labels[leaf.String]
	}
	return level{trie, sorted, leaves}, nil
}

// deepestEdit returns the last place at which a string is edited for the next tree.
func deepestEdit(leaf weaktrie.Leaf, weakDepth int) int {
	if weakDepth > 0 {
		return min(int(leaf.Fork), weakDepth)
	}
	return int(leaf.Fork)
}

// nextErrorSet returns the labels of tree j+1, given those of tree j.
func (x *Index) nextErrorSet(current level, j int) []label {
	expected := x.predictFull(current, 1, x.opt.WeakDepth) / fullLabelBytes
	next := make([]label, 0, expected)
	for i, l := range current.labels {
		next = x.appendEdited(next, l, j, deepestEdit(current.leaves[i], x.opt.WeakDepth))
	}
	return next
}

// appendEdited appends the strings that one more edit makes of l, which has j.
//
// It leaves out two kinds of edit, whose strings another label stands for. Inserting or removing
// a symbol just after its like has the same effect one place to the left. An insertion and a
// removal side by side are a substitution.
func (x *Index) appendEdited(dst []label, l label, j, deepest int) []label {
	add := func(pos int, kind editKind, symbol byte) {
		edited := l
		edited.edits[j] = edit{uint16(pos), kind, symbol}
		dst = append(dst, edited)
	}
	allowsGaps := x.opt.Metric != editdist.Hamming
	var before byte       // the symbol before pos, unless that was edited
	var adjacent editKind // the edit just before pos
	if j > 0 {
		adjacent = l.edits[j-1].kind
	}

	first, _ := l.span()
	for pos := first; pos <= deepest; pos++ {
		here := l.at(x.full.symbols, pos)
		for i := range x.otherSymbol() {
			symbol := i + 1
			if here != 0 && symbol != here {
				add(pos, substitute, symbol)
			}
			if allowsGaps && symbol != before && adjacent != remove {
				add(pos, insert, symbol)
			}
		}
		if here == 0 {
			break
		}
		if allowsGaps && here != before && adjacent != insert {
			add(pos, remove, 0)
		}
		if x.opt.Metric == editdist.Damerau {
			next := l.at(x.full.symbols, pos+1)
			if next != 0 && next != here {
				add(pos, swap, 0)
			}
		}
		before = here
		adjacent = none
	}
	return dst
}
