package sais

import (
	"encoding/binary"
	"math/bits"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
)

// packed is a text with as few bits for each symbol as the greatest needs, and zeros on both sides.
// The first symbol is in the highest bits, so numbers that are read from it compare as strings do.
type packed struct {
	bytes  []byte
	length uint
	width  uint        // the bits of a symbol
	counts [256]uint32 // of each symbol
}

const (
	keyBits      = 32 // so many bits are read at once
	frontPadding = keyBits / 8
	backPadding  = 24
)

func (t *packed) symbols() int { return 1 << t.width }

// fill replaces the text.
func (t *packed) fill(text []byte) {
	t.length = uint(len(text))
	t.counts = Histogram(text)
	t.width = 1
	for c, count := range t.counts {
		if count > 0 {
			t.width = max(t.width, uint(bits.Len(uint(c))))
		}
	}
	size := frontPadding + int(t.length*t.width/8) + backPadding
	if cap(t.bytes) < size {
		t.bytes = memory.Make[byte](size)
	}
	t.bytes = t.bytes[:size]
	clear(t.bytes[size-backPadding:])

	out := t.bytes[frontPadding:]
	for ; len(text) >= 8; text = text[8:] {
		binary.BigEndian.PutUint64(out, packEight(binary.BigEndian.Uint64(text), t.width))
		out = out[t.width:]
	}
	var last [8]byte
	copy(last[:], text)
	binary.BigEndian.PutUint64(out, packEight(binary.BigEndian.Uint64(last[:]), t.width))
}

// Histogram returns how often each symbol occurs in a text.
func Histogram(text []byte) (counts [256]uint32) {
	var partial [4][256]uint32 // several, so that equal neighbours do not wait for each other
	for ; len(text) >= 4; text = text[4:] {
		partial[0][text[0]]++
		partial[1][text[1]]++
		partial[2][text[2]]++
		partial[3][text[3]]++
	}
	for _, c := range text {
		partial[0][c]++
	}
	for c := range counts {
		counts[c] = partial[0][c] + partial[1][c] + partial[2][c] + partial[3][c]
	}
	return counts
}

// packEight moves the low bits of each byte together, to the top of the word.
func packEight(x uint64, width uint) uint64 {
	const bytes, pairs, fours = 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF
	x = x>>8&bytes<<(width%64) | x&bytes
	x = x>>16&pairs<<(2*width%64) | x&pairs
	x = x>>32<<(4*width%64) | x&fours
	return x << ((64 - 8*width) % 64)
}

// wordAt returns at least 57 bits, at the top of a word, from a bit of the padded text on.
func (t *packed) wordAt(bit uint) uint64 {
	return binary.BigEndian.Uint64(t.bytes[bit/8:bit/8+8]) << (bit % 8)
}

// after returns the bits of suffix p that follow the first depth, like wordAt.
func (t *packed) after(p, depth uint) uint64 {
	return t.wordAt(keyBits + min(p*t.width+depth, t.length*t.width))
}

// prefetch starts to bring in the text at some bytes of its packed form.
func (t *packed) prefetch(places []int32) { kernel.PrefetchEach(t.bytes, places) }

// placeOf returns the byte that has a bit of suffix p, but for the padding.
func (t *packed) placeOf(p, depth uint) int32 { return int32((p*t.width + depth) / 8) }

// before returns the keyBits that come before suffix p. The nearest symbol is the lowest.
func (t *packed) before(p uint) uint64 { return t.wordAt(p*t.width) >> (64 - keyBits) }
