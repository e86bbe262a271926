package errortree

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/approx/approx/internal/broadword"
	"github.com/approx/approx/rmq"
	"github.com/approx/approx/suffixtree"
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

// A label is a string of the base set and the edits applied to it, from left to right.
type label struct {
	origin uint32 // among the symbols
	edits  [MaxErrors]edit
}

type edit struct {
	pos    uint16 // in the edited string
	kind   editKind
	symbol byte
}

type editKind byte

const (
	none editKind = iota
	substitute
	insert
	remove
)

// span returns the length of the shortest prefix that holds all the edits, and how much further
// on in the base string the rest lies.
func (l *label) span() (length, shift int) {
	for _, e := range l.edits {
		switch e.kind {
		case substitute:
			length = int(e.pos) + 1
		case insert:
			length, shift = int(e.pos)+1, shift-1
		case remove:
			length, shift = int(e.pos), shift+1
		}
	}
	return length, shift
}

// at returns a symbol of the edited string, which must reach that far.
func (l *label) at(symbols []byte, pos int) byte {
	from := int(l.origin) + pos
	for _, e := range l.edits {
		switch {
		case e.kind == none || int(e.pos) > pos:
			return symbols[from]
		case e.kind == remove:
			from++
		case int(e.pos) == pos:
			return e.symbol
		case e.kind == insert:
			from--
		}
	}
	return symbols[from]
}

func (l *label) word(symbols []byte, pos int) (w uint64) {
	if length, shift := l.span(); pos >= length {
		return broadword.Symbols(symbols, int(l.origin)+pos+shift)
	}
	for i := range 8 {
		s := l.at(symbols, pos+i)
		if w |= uint64(s) << (56 - 8*i); s == 0 {
			break
		}
	}
	return w
}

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
			return &SizeError{need, x.opt.Memory, x.adviseFull(t, leaves, j)}
		}
		if j == 0 && x.opt.Predicted != nil {
			x.opt.Predicted(need)
		}
		if j == x.opt.Errors {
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
			if !x.opt.Hamming && s+1 != before && (pos > first || last.kind != remove) {
				add(pos, insert, s+1)
			}
		}
		if here == 0 {
			break
		}
		if !x.opt.Hamming && here != before && (pos > first || last.kind != insert) {
			add(pos, remove, 0)
		}
		before = here
	}
	return dst
}

// What a label takes while its tree is built.
const fullLabelBytes = 100

// predictFull estimates the memory for so many more levels. It supposes that each level moves a
// string's fork down as far as it takes to tell that many more random strings apart.
func (x *Index) predictFull(labels []label, leaves []weaktrie.Leaf, levels, weakDepth int) int64 {
	letters := float64(len(x.alphabet))
	edits := 2*letters + 1
	if x.opt.Hamming {
		edits = letters
	}
	byRoom := map[[2]int]float64{}
	for i, leaf := range leaves {
		first, _ := labels[i].span()
		byRoom[[2]int{first, x.deepestEdit(leaf, weakDepth)}]++
	}
	total := 0.0
	for room, n := range byRoom {
		places, ways := float64(room[1]+1-room[0]), n
		for j := 1.0; j <= float64(levels) && places > 0; j++ {
			ways *= edits * places / j
			total += ways
			if places += math.Log(edits*places) / math.Log(letters+2); weakDepth > 0 {
				places = min(places, float64(weakDepth+1-room[0]))
			}
		}
	}
	return int64(min(total*fullLabelBytes, 1<<61))
}

func (x *Index) adviseFull(t *symbolText, leaves []weaktrie.Leaf, level int) string {
	var advice []string
	fits := func(errors, depth int) bool {
		return int64(len(leaves))*fullLabelBytes+x.predictFull(x.full[0].labels, leaves, errors, depth) <= x.opt.Memory
	}
	for depth := 16; level == 0 && depth > x.opt.Errors; depth-- {
		if fits(x.opt.Errors, depth) {
			advice = append(advice, fmt.Sprintf("weak depth %d would fit", depth))
			break
		}
	}
	for errors := x.opt.Errors - 1; errors >= 0; errors-- {
		if level == 0 && fits(errors, x.opt.WeakDepth) || level > 0 && errors <= level {
			advice = append(advice, fmt.Sprintf("k = %d would fit", errors))
			break
		}
	}
	if entries, _, err := x.sortStrings(t); err == nil {
		advice = append(advice, adviseFolded(entries, Options{Errors: x.opt.Errors, WeakDepth: defaultFoldedDepth, Memory: x.opt.Memory}))
	}
	return strings.TrimSuffix(strings.Join(advice, "; "), "; ")
}

// prepareLong builds the suffix tree for long patterns, if one is needed and none was given.
func (x *Index) prepareLong() (err error) {
	if x.opt.WeakDepth == 0 || x.long != nil {
		return nil
	}
	texts := make([][]byte, x.documents())
	for i := range texts {
		texts[i] = x.Document(i)
	}
	x.long, err = suffixtree.New(texts...)
	return err
}

// walkFull matches the pattern in each tree.
func (s *search) walkFull() {
	m := len(s.symbols)
	for j := range s.k + 1 {
		t := &s.full[j]
		n, ok := t.trie.Find(s.symbols)
		if s.work += min(n.Depth, m) + 1; !ok || n.From == n.To {
			continue
		}
		if n.IsLeaf() && (n.Depth <= m || n.To-n.From <= 2*MaxErrors+1) { // case B
			for _, l := range t.labels[n.From:n.To] {
				s.offerOffset(offsetOf(s.offsets, l.origin))
			}
			continue
		}
		matched := 0
		for matched < m && t.labels[n.From].at(s.Index.symbols, matched) == s.symbols[matched] {
			matched++
		}
		if s.work += matched; matched == m { // case A
			s.reportRange(t, &n, j)
		}
	}
}

// reportRange selects the results among the leaves below the pattern, each in O(1).
func (s *search) reportRange(t *fullTree, n *weaktrie.Node, errors int) {
	m := len(s.symbols)
	report := func(i int) bool {
		l := &t.labels[i]
		start, end := offsetOf(s.offsets, l.origin), 0
		if _, shift := l.span(); s.Report == Occurrences {
			end = offsetOf(s.offsets, uint32(int(l.origin)+m+shift))
		}
		document := s.documentAt(start)
		first := int(s.starts.At(document))
		s.work++
		s.add(Match{document, start - first, end - first, errors})
		return true
	}
	switch s.Report {
	case Occurrences:
		t.spans.AtMost(n.From, n.To, uint16(m))(report)
	case Prefixes:
		t.origins.Distinct(n.From, n.To)(report)
	case Documents:
		t.documents.Distinct(n.From, n.To)(report)
	case Whole:
		for i := n.From; n.Depth == m && i < t.trie.Ended(n); i++ {
			report(i)
		}
	}
}
