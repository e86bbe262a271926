package sais

import (
	"encoding/binary"
	"math/bits"

	"github.com/approx/approx/internal/machine/memory"
)

// lmsBits has a bit for each position of a text, set where an LMS suffix starts. The first position of
// each 64 has the highest bit.
type lmsBits []uint64

// findLMS compares each symbol with the next, eight at a time. A suffix is of type S if its symbol is
// less, or equal and the next suffix is of type S. That is how a carry runs through an addition.
func findLMS(text []byte) lmsBits {
	lms := memory.Make[uint64](len(text)/64 + 1)
	var nextIsS, nextTypes uint64
	for i := len(lms) - 1; i >= 0; i-- {
		line := text[64*i:]
		if len(line) <= 64 { // zeros make the last suffix one of type L
			var padded [65]byte
			copy(padded[:], line)
			line = padded[:]
		}
		less, atMost := compareNeighbours((*[65]byte)(line))
		sum, carry := bits.Add64(less, atMost, nextIsS)
		types := (sum^less^atMost)>>1 | carry<<63
		if i+1 < len(lms) {
			lms[i+1] = nextTypes &^ (nextTypes>>1 | types<<63)
		}
		nextIsS = carry
		nextTypes = types
	}
	lms[0] = nextTypes &^ (nextTypes>>1 | 1<<63)
	return lms
}

// compareNeighbours has a bit for each of 64 symbols, in the order of lmsBits.
func compareNeighbours(line *[65]byte) (less, atMost uint64) {
	const tops = 0x8080808080808080
	const gather = 0x0002040810204081 // times this, the top bits of all bytes meet in the top byte
	for i := 0; i < 64; i += 8 {
		x := binary.BigEndian.Uint64(line[i : i+8])
		y := binary.BigEndian.Uint64(line[i+1 : i+9])
		// Where the top bits differ, they decide. Elsewhere a subtraction of the other seven does.
		differ := x ^ y
		lowAtMost := (y | tops) - x&^tops
		lowLess := lowAtMost - tops>>7
		less = less<<8 | (differ&y|lowLess&^differ)&tops*gather>>56
		atMost = atMost<<8 | (differ&y|lowAtMost&^differ)&tops*gather>>56
	}
	return less, atMost
}

func (l lmsBits) has(p uint) uint { return uint(l[p/64] << (p % 64) >> 63) }

// after returns the start of the first LMS suffix past p. There must be one.
func (l lmsBits) after(p uint) uint {
	p++
	for l[p/64]<<(p%64) == 0 {
		p += 64 - p%64
	}
	return p + uint(bits.LeadingZeros64(l[p/64]<<(p%64)))
}

// each hands over the starts, some at a time.
func (l lmsBits) each(use func(starts []uint32)) {
	var found [512]uint32
	for first := 0; first < len(l); first += 16 { // no two starts are adjacent, so these have at most 512
		n := uint(0)
		for i := first; i < min(first+16, len(l)); i++ {
			last := uint32(64*i + 63)
			for rest := l[i]; rest != 0; rest &= rest - 1 {
				found[n%512] = last - uint32(bits.TrailingZeros64(rest))
				n++
			}
		}
		use(found[:n])
	}
}
