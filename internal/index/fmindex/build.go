package fmindex

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/approx/approx/internal/index/sais"
	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/scheme"
)

// Options shape an index.
type Options struct {
	Symbols  int  // 4, 16 or 256
	Rate     int  // one position in so many is stored; a power of two
	LeftOnly bool // strings only ever grow to the left, which halves the index
	Parallel bool // build both sides at once, in twice the memory
	// Sorted, if set, is shown the suffix array.
	Sorted func(sa []int32)
}

// BuildBytes is the most memory that building takes for each symbol and side at work, the text included.
const BuildBytes = 8

// New indexes a text of at most sais.MaxLength symbols, in O(n) time.
func New(text []byte, opt Options) *Index {
	x := &Index{n: len(text), rate: opt.Rate, leftOnly: opt.LeftOnly}
	buildRight := func(w workspace) {
		x.transforms[scheme.Right] = w.transform(reversed(text), opt.Symbols)
	}
	var right sync.WaitGroup
	w := newWorkspace(len(text))
	switch {
	case opt.LeftOnly:
	case opt.Parallel:
		right.Go(func() { buildRight(newWorkspace(len(text))) })
	default:
		buildRight(w)
	}
	x.transforms[scheme.Left] = w.transform(text, opt.Symbols)
	x.sample(w.sa)
	if opt.Sorted != nil {
		opt.Sorted(w.sa)
	}
	right.Wait()
	return x
}

// A workspace is the memory for building one side at a time.
type workspace struct {
	sa  []int32
	bwt []byte
}

func newWorkspace(n int) workspace { return workspace{memory.Make[int32](n), memory.Make[byte](n + 1)} }

// transform returns that of a text, and leaves its suffix array in the workspace.
func (w workspace) transform(text []byte, symbols int) transform {
	sais.SortInto(w.sa, text)
	whole := Preceding(w.bwt, text, w.sa)
	return newTransform(w.bwt, whole, symbols)
}

func reversed(text []byte) []byte {
	backwards := memory.Make[byte](len(text))
	copy(backwards, text)
	slices.Reverse(backwards)
	return backwards
}

// sample stores the positions that are multiples of the rate, and marks their rows. Row 0 is marked too.
func (x *Index) sample(sa []int32) {
	var marks succinct.Writer
	marks.Bit(true)
	samples := make([]int32, 1, x.n/x.rate+2)
	mask := int32(x.rate - 1)
	shift := bits.TrailingZeros(uint(x.rate))
	for positions := range slices.Chunk(sa, 64) {
		var word uint64
		for i, p := range positions {
			isMultiple := uint32(p&mask-1) >> 31
			word |= uint64(isMultiple) << i
		}
		for rest := word; rest != 0; rest &= rest - 1 {
			samples = append(samples, positions[bits.TrailingZeros64(rest)]>>shift)
		}
		marks.Write(word, len(positions))
	}
	x.sampled = succinct.NewBits(&marks, succinct.NoHints)
	x.samples = succinct.NewInts(samples)
}

// Preceding overwrites dst, which is one longer than text, with the transform of text, given its
// suffix array. It returns the row of the whole text.
func Preceding(dst, text []byte, sa []int32) (whole int) {
	dst[0] = 0
	if len(text) > 0 {
		dst[0] = text[len(text)-1]
	}
	for i, p := range sa {
		if i%16 == 0 && i+64 <= len(sa) {
			kernel.PrefetchEach(text, sa[i+48:i+64])
		}
		if p > 0 {
			dst[i+1] = text[p-1]
		} else {
			dst[i+1] = 0
			whole = i + 1
		}
	}
	return whole
}
