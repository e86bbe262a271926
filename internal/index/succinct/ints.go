// Package succinct has bit vectors and sequences that answer queries in the space of their data.
// All are immutable once built, safe for concurrent use, and can be read from a file on demand.
//
// If the parts in a file do not fit together, a query may raise a fault (see container.File.Guard) or
// return any number. Ints, Bits, Positions and Wavelet do neither if they were opened whole: they are
// then checked at once, in O(n) time.
package succinct

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/store/container"
)

// field returns up to 64 bits from any position.
func field(words *container.Array[uint64], pos, width int) uint64 {
	pair := words.Slice(pos/64, pos/64+2)
	offset := uint(pos) % 64
	joined := pair[0]>>offset | pair[1]<<1<<(63-offset) // two shifts, since one by 64 would cost a test
	return joined & (1<<width - 1)
}

// wordsFor returns the words that field needs to read from any of so many bits.
func wordsFor(bits int) int { return bits/64 + 2 }

// Ints are whole numbers, each in as many bits as the largest needs.
type Ints struct {
	words    container.Array[uint64]
	n, width int
}

// NewInts packs values, which are not negative.
func NewInts[N ~int | ~int32 | ~uint32 | ~uint8](values []N) Ints {
	width := 0
	for _, v := range values {
		width = max(width, bits.Len64(uint64(v)))
	}
	var w Writer
	for _, v := range values {
		w.Write(uint64(v), width)
	}
	return Ints{container.Of(w.Words()), len(values), width}
}

// Len returns the number of values.
func (a *Ints) Len() int { return a.n }

// At returns a value.
func (a *Ints) At(i int) int {
	if uint(i) >= uint(a.n) {
		a.words.Fault("index")
	}
	return int(field(&a.words, i*a.width, a.width))
}

// PrefetchEach hints that some values are about to be read.
func (a *Ints) PrefetchEach(indices []uint32) {
	var words [64]int32
	for some := range slices.Chunk(indices, len(words)) {
		for i, index := range some {
			words[i] = int32(uint64(index) * uint64(a.width) / 64)
		}
		a.words.PrefetchEach(words[:len(some)])
	}
}

// WithMissCost returns a view of opened values: see container.Array.WithMissCost.
func (a *Ints) WithMissCost(cost container.MissCost) Ints {
	view := *a
	view.words = a.words.WithMissCost(cost)
	return view
}

// Parts declares the structure to a file.
func (a *Ints) Parts(c container.Codec) {
	container.Part(c, "words", &a.words)
	container.Number(c, "n", &a.n, maxBits)
	container.Number(c, "width", &a.width, 63)
	c.Require(a.n == 0 || a.words.Len() == wordsFor(a.n*a.width), "words")
}
