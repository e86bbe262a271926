// Package patterntree builds error trees over pieces of many patterns, and walks a text through them.
// One pass then finds every place where any piece occurs with its few errors.
//
// It is the mirror image of an error tree over the text (Maaß 2006, chapter 5), in the folded layout.
// A piece of q+e characters that occurs with e errors keeps q of them, in order. The tree holds each
// way to delete e characters from each piece; q is its weak depth. At each position of the text, the
// walk tries each way to skip up to e characters while it reads q. Where both arrive at the same
// string, and the gaps on the two sides take at most e errors, there is a hit.
//
// All leaves lie at the same depth, so the inner nodes are left out and the leaves are hashed. A step
// of the walk is a multiplication and a test in a Bloom filter that stays in the cache. For each
// position the walk takes C(q−1+e, e) steps, at most 21, however many patterns there are.
//
// Characters are reduced to one byte and strings are hashed, so a hit is only a candidate.
package patterntree

import (
	"math/bits"

	"github.com/approx/approx/internal/match/pieces"
)

// A Pattern is a string, and how far a match may be from it.
type Pattern struct {
	Chars      []rune
	Errors     int
	Swaps      bool // exchanging two neighbours is one error
	IgnoreCase bool
}

// Size returns what cutting needs to know of the pattern.
func (p Pattern) Size() pieces.Pattern {
	return pieces.Pattern{Length: len(p.Chars), Errors: p.Errors, Swaps: p.Swaps}
}

// A Piece is a stretch of a pattern, as long as the Form of its tree says.
type Piece struct {
	Owner   int    // the caller's number for its pattern
	Start   int    // where in that pattern it lies; less than MaxStart
	Symbols []byte // see Alphabet
}

// MaxStart bounds the Start of a piece.
const MaxStart = 1<<16 - 1

// A leaf is one way to delete characters from one piece.
type leaf struct {
	owner uint32
	start uint16
	shape uint8 // an index into Tree.deletions
	check uint8 // more bits of the hash
}

// A Tree is immutable.
type Tree struct {
	deletions []shape
	skips     []skip

	filter      []uint64 // a Bloom filter, with two bits in one word for each leaf
	filterShift uint
	buckets     []uint32 // the leaves of bucket i are leaves[buckets[i]:buckets[i+1]]
	bucketShift uint
	leaves      []leaf
}

// New builds a tree in time and space proportional to its leaves: C(q+e, e) for each piece.
// If swaps is set, exchanging two neighbours is one error.
func New(form Form, swaps bool, pieces []Piece) *Tree {
	t := &Tree{deletions: form.shapes()}
	t.skips = form.skips(t.deletions, swaps)
	t.leaves = make([]leaf, len(pieces)*len(t.deletions))

	// A bucket has one or two leaves. The filter has at least 16 bits for each,
	// and so lets about one string in a hundred through by chance.
	size := uint(bits.Len(uint(len(t.leaves))))
	t.bucketShift = 64 - max(size, 2) + 1
	t.filterShift = 64 - max(size, 12) + 2
	t.buckets = make([]uint32, 1<<(64-t.bucketShift)+1)
	t.filter = make([]uint64, 1<<(64-t.filterShift))

	// This is a counting sort by bucket, which fills each from its end.
	t.eachLeaf(pieces, func(hash uint64, _ leaf) {
		t.buckets[hash>>t.bucketShift]++
		t.filter[hash>>t.filterShift] |= 1<<(hash>>firstBit%64) | 1<<(hash>>secondBit%64)
	})
	for i := 1; i < len(t.buckets); i++ {
		t.buckets[i] += t.buckets[i-1]
	}
	t.eachLeaf(pieces, func(hash uint64, l leaf) {
		end := &t.buckets[hash>>t.bucketShift]
		*end--
		t.leaves[*end] = l
	})
	return t
}

func (t *Tree) eachLeaf(pieces []Piece, visit func(hash uint64, l leaf)) {
	for _, piece := range pieces {
		var window uint64
		for i, symbol := range piece.Symbols {
			window |= uint64(symbol) << (8 * i)
		}
		for i := range t.deletions {
			hash := t.deletions[i].hash(window)
			visit(hash, leaf{uint32(piece.Owner), uint16(piece.Start), uint8(i), uint8(hash >> checkBit)})
		}
	}
}

// The top bits of a hash choose the bucket and the word of the filter. The others begin here.
const (
	firstBit  = 0
	secondBit = 8
	checkBit  = 16
)

// Walks returns the number of walks that it takes to find all hits. They are numbered from 0,
// and those that skip fewer characters come first.
func (t *Tree) Walks() int { return len(t.skips) }
