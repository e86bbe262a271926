package succinct

import (
	"math/bits"
)

// A Writer collects bits.
type Writer struct {
	words []uint64
	n     int
}

// Len returns the number of bits.
func (w *Writer) Len() int { return w.n }

// Write appends the lowest width bits of x, whose others are 0.
func (w *Writer) Write(x uint64, width int) {
	for len(w.words) < wordsFor(w.n) {
		w.words = append(w.words, 0)
	}
	w.words[w.n/64] |= x << (w.n % 64)
	w.words[w.n/64+1] |= x >> (64 - w.n%64)
	w.n += width
}

// Bit appends a bit.
func (w *Writer) Bit(set bool) {
	if set {
		w.Write(1, 1)
	} else {
		w.n++
	}
}

// Zeros appends n clear bits.
func (w *Writer) Zeros(n int) { w.n += n }

// Runs yields the start and end of each run of ones.
func (w *Writer) Runs(yield func(start, end int) bool) {
	start := 0
	var before uint64 // the last bit of the word before
	for i, word := range w.Words() {
		for edges := word ^ (word<<1 | before); edges != 0; edges &= edges - 1 {
			at := 64*i + bits.TrailingZeros64(edges)
			if word>>(at%64)&1 != 0 {
				start = at
			} else if !yield(start, at) {
				return
			}
		}
		before = word >> 63
	}
}

// eachOne yields the position of each one.
func (w *Writer) eachOne(yield func(int) bool) {
	for i, word := range w.words {
		for rest := word; rest != 0; rest &= rest - 1 {
			if !yield(64*i + bits.TrailingZeros64(rest)) {
				return
			}
		}
	}
}

// Count returns the number of ones, and of their runs.
func (w *Writer) Count() (ones, runs int) {
	before := uint64(0)
	for _, word := range w.words {
		runStarts := word &^ (word<<1 | before)
		ones += bits.OnesCount64(word)
		runs += bits.OnesCount64(runStarts)
		before = word >> 63
	}
	return ones, runs
}

// Words returns the bits, with a word to spare so that a read never has to check for the end.
func (w *Writer) Words() []uint64 {
	w.Write(0, 0)
	return w.words
}
