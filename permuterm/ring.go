package permuterm

import (
	"errors"
	"math"
	"slices"

	"github.com/approx/approx/internal/index/sais"
	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
)

// Symbols: what joins a word's end to its start, what parts the two fields of a record, and then the bytes.
const (
	joint = iota
	divider
	firstByte
	alphabet = firstByte + 256
)

// rings has a row for each rotation of each word, in sorted order, and stores just the symbol before each.
// Row i, for the first n, is the joint and then word i. The paper stores the transform of the words in one
// string, and jumps from a word's start to its end by adding 1. Here that jump is made once, in building.
type rings struct {
	n    int
	last *succinct.Wavelet
}

func appendSymbols[S ~int32 | ~uint16](dst []S, s string) []S {
	for _, b := range []byte(s) {
		dst = append(dst, firstByte+S(b))
	}
	return dst
}

const maxSymbols = 1 << 28

// checkSize refuses an index of so many symbols, before any memory is taken for them.
func checkSize(symbols int64) error {
	const bytesPerSymbol = 14
	if symbols > maxSymbols {
		return errors.New("a permuterm index holds at most 256 MiB of words")
	}
	return memory.Check("the permuterm index", bytesPerSymbol*symbols)
}

// newRings takes n distinct words in order, each after a joint.
func newRings(text []int32, n int, opt Options) rings {
	// A last symbol above all others makes the last word sort as if one more followed it.
	text = append(text, joint, alphabet)
	sa := sais.SortInts(text, alphabet+1)
	last := make([]uint16, 0, len(text))
	for _, p := range sa[1 : len(sa)-1] {
		last = append(last, uint16(text[p-1]))
	}
	encoding := succinct.Blocks
	if opt.Fast {
		encoding = succinct.Plain
	}
	return rings{n, succinct.NewWavelet(last, alphabet, encoding)}
}

func (r *rings) parts(c container.Codec) {
	container.Number(c, "words", &r.n, math.MaxInt32)
	if c.Opening() {
		r.last = new(succinct.Wavelet)
	}
	r.last.Parts(c)
	// With this, every walk back from one of the first n rows comes to a joint.
	c.Require(r.find([]uint16{joint}).len() == r.n, "words")
}

// rows is a half-open range of rows.
type rows struct{ from, to int }

func (r rows) len() int { return r.to - r.from }

// find returns the rows that start with some symbols, in O(1) time for each.
func (r *rings) find(symbols []uint16) rows {
	if r.last == nil {
		return rows{}
	}
	found := rows{0, r.last.Len()}
	for i := len(symbols) - 1; i >= 0 && found.len() > 0; i-- {
		found.from, found.to = r.last.Narrow(int(symbols[i]), found.from, found.to)
	}
	return found
}

// words returns, in order, the numbers of the words that some rows belong to. A walk back to a word's
// start stops if it meets another of the rows, so no word comes twice and no symbol is passed twice.
func (r *rings) words(found rows) (numbers []int) {
	for start := found.from; start < found.to; start++ {
		row := start
		for steps := 0; row >= r.n && steps < r.last.Len(); steps++ {
			_, row = r.last.Step(row)
			if found.from <= row && row < found.to {
				break
			}
		}
		if row < r.n {
			numbers = append(numbers, row)
		}
	}
	slices.Sort(numbers)
	return numbers
}

// word reads a word backwards from its end. What it reads after a divider is the second part.
func (r *rings) word(number int) (fields [2][]byte) {
	field := 0
	symbol, row := r.last.Step(number)
	for symbol != joint {
		if symbol == divider {
			field = 1
		} else {
			fields[field] = append(fields[field], byte(symbol-firstByte))
		}
		symbol, row = r.last.Step(row)
	}
	return fields
}
