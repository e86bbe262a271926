package errortree

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/rmq"
	"github.com/approx/approx/weaktrie"
)

// Full tree j holds the error set W_j: the strings of tree j−1 with one more edit, to the right
// of their last. The thesis applies it anywhere down to that tree's height. Here it goes only as
// deep as the string's own fork, since a pattern that follows the string any further is on its
// leaf edge, where it is compared directly (case B).
type fullTree struct {
	trie   *weaktrie.Trie
	labels []label // in leaf order
	// For case A: how much of a string its edits span, and the strings' origins and documents.
	spans              *rmq.Table[uint16]
	origins, documents *rmq.Colors
}

const maxFullDepth = weaktrie.MaxDepth - 2*MaxErrors

func (t *fullTree) size() int64 {
	size := t.trie.Size() + 18*int64(len(t.labels)) + t.spans.Size() + t.origins.Size()
	if t.documents != t.origins {
		size += t.documents.Size()
	}
	return size
}

func (x *Index) buildFull(t *symbolText) error {
	if t.lossy {
		return fmt.Errorf("the full layout takes at most %d distinct characters; the folded one takes any number", maxOwnSymbols)
	}
	x.symbols, x.offsets = t.symbols, t.offsets
	labels := make([]label, len(t.origins))
	for i, origin := range t.origins {
		labels[i].origin = origin
	}
	for j, total := 0, int64(0); ; j++ {
		tree, leaves, err := x.plant(labels)
		if x.full, total = append(x.full, tree), total+int64(len(labels))*fullLabelBytes; err != nil {
			return err
		}
		// The prediction is made again at each level, when more is known.
		need := total + x.predictFull(tree.labels, leaves, x.opt.Errors-j, x.opt.WeakDepth)
		if need > x.opt.Memory {
			return tooLarge(need, x.opt.Memory, x.adviseFull(t, leaves, j))
		}
		if x.predicted = cmp.Or(x.predicted, need); j == x.opt.Errors {
			return x.prepareLong()
		}
		labels = make([]label, 0, x.predictFull(tree.labels, leaves, 1, x.opt.WeakDepth)/fullLabelBytes)
		for i, l := range tree.labels {
			labels = x.appendEdited(labels, l, j, x.deepestEdit(leaves[i], x.opt.WeakDepth))
		}
	}
}

func (x *Index) deepestEdit(leaf weaktrie.Leaf, weakDepth int) int {
	if weakDepth > 0 {
		return min(int(leaf.Fork), weakDepth)
	}
	return int(leaf.Fork)
}

// plant builds the tree of an error set.
func (x *Index) plant(labels []label) (t fullTree, leaves []weaktrie.Leaf, err error) {
	depth := maxFullDepth
	if x.opt.WeakDepth > 0 {
		depth = x.opt.WeakDepth + 1 // to see which strings end there
	}
	t.trie, leaves, err = weaktrie.New(weaktrie.Strings{
		Len:  len(labels),
		Word: func(i, pos int) uint64 { return labels[i].word(x.symbols, pos) },
		// Past their edits, two strings that read the same place of the text are one.
		Equal: func(i, j, pos int) bool {
			spanI, shiftI := labels[i].span()
			spanJ, shiftJ := labels[j].span()
			return max(spanI, spanJ) <= pos && int(labels[i].origin)+shiftI == int(labels[j].origin)+shiftJ
		},
	}, depth)
	if err != nil {
		return t, nil, err
	}
	t.labels = make([]label, len(labels))
	spans := make([]uint16, len(labels))
	for i, leaf := range leaves {
		if x.opt.WeakDepth == 0 && leaf.Fork == maxFullDepth {
			return t, nil, errors.New("the text has a repeat that is too long for the full layout; give it a weak depth")
		}
		t.labels[i] = labels[leaf.String]
		length, _ := t.labels[i].span()
		spans[i] = uint16(length)
	}
	t.spans = rmq.New(spans)
	t.origins = rmq.NewColors(len(labels), len(x.symbols), 1, func(i int) int { return int(t.labels[i].origin) })
	if t.documents = t.origins; x.suffixes {
		t.documents = rmq.NewColors(len(labels), x.documents(), 1, func(i int) int { return x.documentAt(offsetOf(x.offsets, t.labels[i].origin)) })
	}
	return t, leaves, nil
}

// appendEdited appends the strings that one more edit, its j-th, makes of l. It leaves out an
// edit that has the same effect one place to the left, or that merges with the last.
func (x *Index) appendEdited(dst []label, l label, j, deepest int) []label {
	first, _ := l.span()
	gaps := x.opt.Metric == editdist.Edit
	var last edit
	if j > 0 {
		last = l.edits[j-1]
	}
	add := func(pos int, kind editKind, symbol byte) {
		edited := l
		edited.edits[j] = edit{uint16(pos), kind, symbol}
		dst = append(dst, edited)
	}
	for pos, before := first, byte(0); pos <= deepest; pos++ {
		here := l.at(x.symbols, pos)
		for s := range x.otherSymbol() {
			if here != 0 && s+1 != here {
				add(pos, substitute, s+1)
			}
			if gaps && s+1 != before && (pos > first || last.kind != remove) {
				add(pos, insert, s+1)
			}
		}
		if here == 0 {
			break
		}
		if gaps && here != before && (pos > first || last.kind != insert) {
			add(pos, remove, 0)
		}
		before = here
	}
	return dst
}
