package errortree

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/radix"
	"github.com/approx/approx/internal/match/pieces"
)

// hashedTrees index whole words where they differ.
//
// The folded layout cuts every word at one depth. That fails if many words agree that far, as URLs
// do, or if the alphabet is so small that the depth tells few apart. Here the words are put into
// groups, and each group has error trees of its own over its window: the part of its words between
// the prefix and the suffix that they all have. As in the folded layout the keys are made by
// deletions. Only complete keys are asked for, so one hash table stands in for all the tries.
//
//   - A short window is indexed whole, with up to k deletions (Mor and Fraenkel 1982).
//   - A long one is cut into ⌈(k+1)/2⌉ pieces, of which a match has one with at most one error.
//     A piece has as many keys as symbols, so the size is linear in the words' length.
//   - If many words have the same first or last piece, they are a group in turn, whose window is
//     narrower. The piece's keys then lead to that group, not to its words.
//
// At the top there is a group for each length, and one for all short words.
type hashedTrees struct {
	errors int
	swaps  bool // a swap is one error, so pieces have a symbol between them

	symbols []byte
	origins []uint32 // of each word, and then the end

	groups []group
	top    int // the first so many groups are at the top, shortest words first
	table  keyTable
}

// A target is what a key leads to: a word's number or, from the number of words on, a group's.
type target = uint32

// A group is words that differ only within a window.
type group struct {
	kind     groupKind
	sample   uint32 // one of the words
	length   int32  // of the words; for shortWords, the most
	from, to int32  // the window
	cut      int32  // if the window has two pieces, the length of the first
}

type groupKind uint8

const (
	shortWords  groupKind = iota // of any length up to the group's, each indexed whole
	wholeWindow                  // the window is indexed whole
	inPieces
	unindexed // the window is too short for so many errors, so all words have the same key
)

const (
	// MaxHashedErrors is MaxErrors for the hashed layout.
	MaxHashedErrors = 16

	// So many words with one piece become a group. Fewer take less time to verify than a group
	// takes to search.
	crowd = 24
	// The windows of the groups below a group of two pieces are disjoint, which bounds their size.
	// With more pieces they overlap, and each level may double it.
	levelsBelowManyPieces = 3
	// A shorter piece with one error rules out nothing.
	shortestPiece = 3
)

// longestWhole returns the longest window that is indexed whole, or −1 if none is.
func (h *hashedTrees) longestWhole() int {
	switch h.errors {
	case 0:
		return math.MaxInt32
	case 1:
		return 12 // 13 keys
	case 2:
		return 10 // 56
	case 3:
		return 9 // 130
	}
	return -1
}

func (h *hashedTrees) size() int64 {
	groups := int64(len(h.groups)) * memory.SizeOf[group]()
	return int64(len(h.symbols)+4*len(h.origins)) + groups + h.table.size()
}

func (h *hashedTrees) words() int { return len(h.origins) - 1 }

func (h *hashedTrees) word(id uint32) []byte { return h.symbols[h.origins[id] : h.origins[id+1]-1] }

// wordOf returns the word of a target, or one of its words.
func (h *hashedTrees) wordOf(t target) []byte {
	if int(t) >= h.words() {
		return h.word(h.groups[int(t)-h.words()].sample)
	}
	return h.word(t)
}

func (h *hashedTrees) pieceCount() int { return max((h.errors+2)/2, 2) }

func (h *hashedTrees) cutter(g *group) pieces.Pattern {
	return pieces.Pattern{Length: int(g.to - g.from), Errors: h.errors, Swaps: h.swaps}
}

// piece returns a piece of a group's window, counted from the window's start.
func (h *hashedTrees) piece(g *group, i int) pieces.Piece {
	cutter := h.cutter(g)
	if h.pieceCount() > 2 {
		return cutter.Piece(i, h.pieceCount())
	}
	if i == 0 {
		return pieces.Piece{End: int(g.cut), Errors: (h.errors - 1) / 2}
	}
	return pieces.Piece{Start: int(g.cut) + cutter.Gap(), End: cutter.Length, Errors: h.errors / 2}
}

// indexedPart returns the symbols of a word from which a group makes the keys of one piece.
func (h *hashedTrees) indexedPart(g *group, piece int, word []byte) []byte {
	switch g.kind {
	case shortWords:
		return word
	case wholeWindow:
		return word[g.from:g.to]
	case inPieces:
		p := h.piece(g, piece)
		return word[g.from:g.to][p.Start:p.End]
	}
	return nil
}

// deletions returns the fewest and the most that the keys of a group's piece take.
func (h *hashedTrees) deletions(g *group, piece int) (least, most int) {
	if g.kind == inPieces {
		errors := h.piece(g, piece).Errors
		return errors, errors
	}
	return 0, h.errors
}

// A keySet stands for the keys of one piece of a group, before they are made.
type keySet struct {
	group, piece int
	targets      []target
}

// A grouper puts the words into groups. That tells how many keys there will be, at little cost.
type grouper struct {
	hashedTrees
	sets   []keySet
	keys   int64 // no fewer than there will be
	hasher hasher
}

// newHashed builds the hashed layout of the words in t.
func newHashed(t *symbolText, opt Options) (*hashedTrees, error) {
	plan := groupWords(t, opt.Errors, opt.Metric == editdist.Damerau)
	if plan.need() > opt.Memory {
		return nil, tooLarge(plan.need(), opt.Memory, adviseHashed(t, opt))
	}
	trees := plan.hashedTrees
	trees.table = plan.makeTable()
	return &trees, nil
}

// need bounds the memory for the build. The text is held as bytes and as symbols.
func (p *grouper) need() int64 {
	const wordBytes = 32
	return p.keys*keyBuildBytes + 2*int64(len(p.symbols)) + int64(p.words())*wordBytes
}

func adviseHashed(t *symbolText, opt Options) string {
	for errors := opt.Errors - 1; errors >= 0; errors-- {
		if groupWords(t, errors, opt.Metric == editdist.Damerau).need() <= opt.Memory {
			return fmt.Sprintf("k = %d would fit", errors)
		}
	}
	return ""
}

func groupWords(t *symbolText, errors int, swaps bool) *grouper {
	p := &grouper{hashedTrees: hashedTrees{errors: errors, swaps: swaps, symbols: t.symbols}}
	p.origins = append(t.origins(false), uint32(t.len()))

	byLength := map[int][]uint32{}
	for id := range uint32(p.words()) {
		length := max(len(p.word(id)), p.longestWhole())
		byLength[length] = append(byLength[length], id)
	}
	lengths := slices.Sorted(maps.Keys(byLength))
	p.top = len(lengths)
	p.groups = make([]group, p.top)
	for i, length := range lengths {
		if length == p.longestWhole() {
			p.groups[i] = group{kind: shortWords, length: int32(length)}
			p.addKeySet(i, 0, byLength[length])
		} else {
			p.planGroup(i, byLength[length], 0)
		}
	}
	return p
}

// planGroup chooses how to index a group of words of one length, which is so many levels below the top.
func (p *grouper) planGroup(number int, words []uint32, level int) {
	g := p.findWindow(words)
	cutter := p.cutter(&g)
	switch {
	case cutter.Length <= p.longestWhole():
		g.kind = wholeWindow
	case cutter.Room(p.pieceCount()) < shortestPiece*p.pieceCount():
		g.kind = unindexed
	default:
		g.kind = inPieces
		g.cut = p.chooseCut(&g, words)
	}
	p.groups[number] = g
	if g.kind != inPieces {
		p.addKeySet(number, 0, words)
		return
	}

	mayNest := len(words) >= crowd && (p.pieceCount() == 2 || level < levelsBelowManyPieces)
	for piece := range p.pieceCount() {
		targets := words
		atAnEnd := piece == 0 || piece == p.pieceCount()-1 // a shared middle would not narrow the window
		if mayNest && atAnEnd {
			targets = p.nestCrowds(&g, piece, words, level+1)
		}
		p.addKeySet(number, piece, targets)
	}
}

// findWindow returns the group of some words of one length. Equal words get their last symbol.
func (p *grouper) findWindow(words []uint32) group {
	sample := p.word(words[0])
	from := len(sample)
	to := 0
	for _, id := range words[1:] {
		word := p.word(id)
		for i := range from {
			if word[i] != sample[i] {
				from = i
				break
			}
		}
		for i := len(word); i > to; i-- {
			if word[i-1] != sample[i-1] {
				to = i
				break
			}
		}
	}
	if from >= to {
		from, to = max(len(sample)-1, 0), len(sample)
	}
	return group{sample: words[0], length: int32(len(sample)), from: int32(from), to: int32(to)}
}

// chooseCut returns the length of the first of two pieces. It weighs each place of the window by
// how often words differ there, and gives the pieces shares of the weight that make them about
// equally selective. Neither gets under a quarter of the window, which keeps the nesting shallow.
func (p *grouper) chooseCut(g *group, words []uint32) int32 {
	const pairs = 64
	weights := make([]int, g.to-g.from)
	total := 0
	step := len(words)/pairs + 1
	for i := step; i < len(words); i += step {
		a := p.word(words[i-step])[g.from:g.to]
		b := p.word(words[i])[g.from:g.to]
		for place := range weights {
			if a[place] != b[place] {
				weights[place]++
				total++
			}
		}
	}
	percent := 50
	if p.errors%2 == 0 { // the first piece is exact, and the second has an error
		percent = 42
	}
	cut := 0
	for sum := 0; 100*(sum+weights[cut]/2) < percent*total && cut < len(weights)-1; cut++ {
		sum += weights[cut]
	}
	return int32(min(max(cut, len(weights)/4), len(weights)*3/4-1))
}

// nestCrowds makes a group of each crowd of words that have the same piece. It returns those
// groups and the other words.
func (p *grouper) nestCrowds(g *group, piece int, words []uint32, level int) (targets []target) {
	partOf := func(id uint32) []byte { return p.indexedPart(g, piece, p.word(id)) }
	sorted := make([]key, 0, len(words))
	for _, id := range words {
		sorted = append(sorted, newKey(hashOf(partOf(id)), 0, id))
	}
	sorted, _ = radix.Sort(sorted, nil, 32, func(k *key) uint64 { return uint64(k.hash()) })

	for len(sorted) > 0 {
		same := 1
		for same < len(sorted) && sorted[same].hash() == sorted[0].hash() {
			same++
		}
		var members []uint32
		for _, k := range sorted[:same] {
			if same >= crowd && bytes.Equal(partOf(k.target()), partOf(sorted[0].target())) {
				members = append(members, k.target())
			} else {
				targets = append(targets, k.target())
			}
		}
		if members != nil {
			number := len(p.groups)
			p.groups = append(p.groups, group{})
			p.planGroup(number, members, level)
			targets = append(targets, target(p.words()+number))
		}
		sorted = sorted[same:]
	}
	return targets
}

func (p *grouper) addKeySet(number, piece int, targets []target) {
	p.sets = append(p.sets, keySet{number, piece, targets})
	g := &p.groups[number]
	least, most := p.deletions(g, piece)
	for _, t := range targets {
		length := len(p.indexedPart(g, piece, p.wordOf(t)))
		p.keys += deletionCount(length, least, most)
	}
}

// makeTable makes the keys that were planned.
func (p *grouper) makeTable() keyTable {
	keys := newKeyList(p.keys)
	for _, set := range p.sets {
		g := &p.groups[set.group]
		least, most := p.deletions(g, set.piece)
		for _, t := range set.targets {
			part := p.indexedPart(g, set.piece, p.wordOf(t))
			first := len(keys)
			keys = p.hasher.appendKeys(keys, seed(set.group, set.piece), part, least, most)
			for i, k := range keys[first:] {
				keys[first+i] = newKey(k.hash(), k.deletions()-least, t)
			}
		}
	}
	return newKeyTable(keys)
}
