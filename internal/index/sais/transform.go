package sais

import (
	"github.com/approx/approx/internal/machine/memory"
)

// NoSamples is the rate at which only the whole text is sampled.
const NoSamples = 1 << 31

// A Transformer finds Burrows–Wheeler transforms without their suffix arrays, and keeps its memory from
// one text to the next. The zero value is ready for use.
//
// It is induced sorting too, but spares most of the cache misses. The LMS suffixes are sorted by their
// first symbols, in a packed copy of the text (prefixes.go). Only those that still tie go through the
// recursion (ties.go). The two sweeps then pass suffixes through queues, each with the symbols before
// it, and so seldom read the text (sweeps.go).
type Transformer struct {
	text packed
	work []uint64
}

// Transform overwrites a text with its transform: for each suffix in order, the empty one first, the
// symbol before it, and 0 for the whole text. The text is all of buffer but the last byte, and at most
// MaxLength. Transform returns the rows of the suffixes that start at multiples of rate, a power of two.
//
// For n symbols it takes up to 5.25n bytes beside the result. It takes O(n) time, or O(n log n) if
// most LMS suffixes begin alike.
func (t *Transformer) Transform(buffer []byte, rate int) (rows []uint32) {
	text := buffer[:len(buffer)-1]
	if len(text) == 0 {
		buffer[0] = 0
		return nil
	}
	t.text.fill(text)
	s := newSweeper(&t.text, buffer, rate)
	// There are at most half as many LMS suffixes as symbols, and each step needs a word for each.
	size := len(text)/2 + s.slack()
	if len(t.work) < size {
		t.work = memory.Make[uint64](size)
	}
	lms := findLMS(text)
	sorted, starting := sortByPrefix(text, &t.text, lms, t.work)
	numbers := memory.FromBytes[int32](memory.AsBytes(t.work))
	breakTies(lms, numbers, len(sorted))

	// The queues grow from the start of the memory, by two numbers for each that they take from here.
	seeds := numbers[len(sorted)+2*s.slack():][:len(sorted)]
	copy(seeds, sorted)
	s.sweep(t.work, seeds, starting)
	return s.rows
}
