package errortree

import (
	"math"

	"github.com/approx/approx/internal/machine/memory"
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
