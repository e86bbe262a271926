package editdist

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// A pieceIndex searches for many patterns in one pass. A match with k errors leaves
// one of k+1 disjoint pieces of its pattern intact, so the pass hashes the last few
// characters at each position and looks among the pieces of all patterns.
type pieceIndex struct {
	length  int      // characters in a piece, at most 8
	fold    bool     // some pattern ignores case, so all are folded
	present []uint64 // one bit for each hash, small enough to stay in cache
	shift   uint
	owners  map[uint64][]int // the patterns that have a piece
}

// A pass over pieces takes about as long as this many sieves.
const sievesPerPass = 32

// pieceRoom returns the greatest length of k+1 pieces, and the characters between two.
func (p *Pattern) pieceRoom() (length, gap int) {
	if p.opt.Metric == Damerau {
		gap = 1 // so that no swap touches two
	}
	if p.opt.Compare != nil || slices.ContainsFunc(p.masks.Wildcards(), func(w uint64) bool { return w != 0 }) {
		return 0, gap
	}
	return (len(p.chars)+gap)/(p.Errors()+1) - gap, gap
}

func newPieceIndex(patterns []*Pattern, members []int) *pieceIndex {
	x := &pieceIndex{length: 8, owners: map[uint64][]int{}}
	for _, i := range members {
		room, _ := patterns[i].pieceRoom()
		x.length, x.fold = min(x.length, room), x.fold || patterns[i].opt.IgnoreCase
	}
	for _, i := range members {
		room, gap := patterns[i].pieceRoom()
		for piece := range patterns[i].Errors() + 1 {
			key := x.plainestPiece(patterns[i].chars[piece*(room+gap):][:room])
			x.owners[key] = append(x.owners[key], i)
		}
	}
	size := min(max(bits.Len(uint(len(x.owners)))+7, 16), 26)
	x.present, x.shift = make([]uint64, 1<<size/64), uint(64-size)
	for key := range x.owners {
		h := x.hash(key)
		x.present[h/64] |= 1 << (h % 64)
	}
	return x
}

// plainestPiece returns the key of the piece within room that has the most distinct
// characters. That steers clear of runs of spaces and dashes, which are everywhere.
func (x *pieceIndex) plainestPiece(room []rune) (best uint64) {
	most := 0
	for start := 0; start+x.length <= len(room); start++ {
		var key, seen uint64
		for _, r := range room[start:][:x.length] {
			key, seen = key<<8|x.symbol(r), seen|1<<(r%64)
		}
		if n := bits.OnesCount64(seen); n > most {
			best, most = key, n
		}
	}
	return best
}

func (x *pieceIndex) symbol(r rune) uint64 {
	if x.fold {
		r = chars.Fold(r)
	}
	return uint64(byte(r ^ r>>3&0xE0))
}

func (x *pieceIndex) hash(key uint64) uint64 { return key * 0x9E3779B97F4A7C15 >> (x.shift % 64) }

// find calls visit for each piece in text, with the position of its last byte and its
// patterns. Visit returns the position at which to go on.
func (x *pieceIndex) find(text []byte, visit func(last int, owners []int) int) {
	var ascii [utf8.RuneSelf]byte
	for r := range ascii {
		ascii[r] = byte(x.symbol(rune(r)))
	}
	var key uint64
	mask, present := ^uint64(0)>>(64-8*x.length), x.present
	for pos := 0; pos < len(text); {
		if b := text[pos]; b < utf8.RuneSelf {
			key, pos = key<<8|uint64(ascii[b]), pos+1
		} else {
			r, size := chars.First(text[pos:])
			key, pos = key<<8|x.symbol(r), pos+size
		}
		if h := x.hash(key & mask); present[h/64]>>(h%64)&1 != 0 {
			if owners := x.owners[key&mask]; owners != nil {
				pos = visit(pos-1, owners)
			}
		}
	}
}

// lines calls mark with the start of each line of text that one of the patterns matches.
func (x *pieceIndex) lines(patterns []*Pattern, text []byte, mark func(start int)) {
	start, end := 0, 0
	x.find(text, func(last int, owners []int) int {
		if last >= end {
			start, end = chars.LineStart(text, last), chars.LineEnd(text, last)
		}
		line := chars.TrimEOL(text[start:end])
		for _, i := range owners {
			if patterns[i].matchesNear(line, last-start, last-start) {
				mark(start)
				return end
			}
		}
		return last + 1
	})
}
