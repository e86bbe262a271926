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
	var right sync.WaitGroup
	w := newWorkspace(len(text))
	switch {
	case opt.LeftOnly:
	case opt.Parallel:
		right.Go(func() { x.buildRight(newWorkspace(len(text)), text, opt) })
	default:
		x.buildRight(w, text, opt)
	}
	x.buildLeft(w, text, opt)
	right.Wait()
	return x
}

// A workspace is the memory for building one side at a time.
type workspace struct {
	sais.Transformer
	bwt []byte
}

func newWorkspace(n int) *workspace { return &workspace{bwt: memory.Make[byte](n + 1)} }

func (x *Index) buildRight(w *workspace, text []byte, opt Options) {
	copy(w.bwt, text)
	slices.Reverse(w.bwt[:len(text)])
	rows := w.Transform(w.bwt, sais.NoSamples)
	x.transforms[scheme.Right] = newTransform(w.bwt, wholeRow(rows), opt.Symbols)
}

func (x *Index) buildLeft(w *workspace, text []byte, opt Options) {
	var rows []uint32
	if opt.Sorted == nil {
		copy(w.bwt, text)
		rows = w.Transform(w.bwt, opt.Rate)
	} else {
		sa := sais.Sort(text)
		Preceding(w.bwt, text, sa)
		rows = sampledRows(sa, opt.Rate)
		defer opt.Sorted(sa)
	}
	x.transforms[scheme.Left] = newTransform(w.bwt, wholeRow(rows), opt.Symbols)
	x.sample(rows)
}

// sampledRows returns the rows of the positions that are multiples of the rate.
func sampledRows(sa []int32, rate int) []uint32 {
	rows := make([]uint32, (len(sa)+rate-1)/rate)
	shift := bits.TrailingZeros(uint(rate))
	for i, p := range sa {
		if int(p)&(rate-1) == 0 {
			rows[p>>shift] = uint32(i + 1)
		}
	}
	return rows
}

// wholeRow returns the first of the sampled rows. An empty text has only row 0.
func wholeRow(rows []uint32) int {
	if len(rows) == 0 {
		return 0
	}
	return int(rows[0])
}

// sample marks the sampled rows, and stores their positions in the order of the rows. Row 0 is marked too.
func (x *Index) sample(rows []uint32) {
	words := memory.Make[uint64](x.n/64 + 1)
	words[0] = 1
	for _, row := range rows {
		words[row/64] |= 1 << (row % 64)
	}
	var marks succinct.Writer
	before := make([]uint32, len(words)+1)
	for i, word := range words {
		marks.Write(word, min(64, x.n+1-64*i))
		before[i+1] = before[i] + uint32(bits.OnesCount64(word))
	}
	samples := memory.Make[int32](len(rows) + 1)
	for position, row := range rows {
		rank := int(before[row/64]) + bits.OnesCount64(words[row/64]&below(uint(row)))
		samples[rank] = int32(position)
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
