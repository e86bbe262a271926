// Package fmindex is the compressed static form of the affix tree: a bidirectional FM-index.
//
// A string is a range of rows among the sorted suffixes of the text, and one as long among those
// of its reverse. Extending it at either end takes O(1) time and two block reads. With 4, 16 or
// 256 symbols the index takes 0.67, 1.33 or 2.67 bytes a symbol, and about 0.14 + 3/rate more to
// find positions.
package fmindex

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/approx/approx/internal/index/sais"
	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/store/container"
)

// An Index is immutable and safe for concurrent use. It implements scheme.Index.
type Index struct {
	n, rate    int
	leftOnly   bool
	transforms [2]transform // the text's serves the left side, and its reverse's the right
	sampled    succinct.Bits
	samples    succinct.Ints // for each sampled row, its position divided by the rate
}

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

// New indexes a text of at most sais.MaxLength symbols.
func New(text []byte, opt Options) *Index {
	x := &Index{n: len(text), rate: opt.Rate, leftOnly: opt.LeftOnly}
	type workspace struct {
		sa  []int32
		bwt []byte
	}
	newWorkspace := func() workspace { return workspace{memory.Make[int32](len(text)), memory.Make[byte](len(text) + 1)} }
	build := func(side scheme.Side, text []byte, w workspace) {
		whole := Preceding(w.bwt, text, sais.SortInto(w.sa, text))
		x.transforms[side] = newTransform(w.bwt, whole, opt.Symbols)
	}
	buildRight := func(w workspace) {
		reversed := memory.Make[byte](len(text))
		copy(reversed, text)
		slices.Reverse(reversed)
		build(scheme.Right, reversed, w)
	}
	var other sync.WaitGroup
	w := newWorkspace()
	switch {
	case opt.LeftOnly:
	case opt.Parallel:
		other.Go(func() { buildRight(newWorkspace()) })
	default:
		buildRight(w)
	}
	build(scheme.Left, text, w)
	if x.sample(w.sa); opt.Sorted != nil {
		opt.Sorted(w.sa)
	}
	other.Wait()
	return x
}

func (x *Index) sample(sa []int32) {
	var marks succinct.Writer
	marks.Bit(true)
	samples, mask, shift := make([]int32, 1, x.n/x.rate+2), int32(x.rate-1), bits.TrailingZeros(uint(x.rate))
	for rows := range slices.Chunk(sa, 64) {
		var word uint64
		for i, p := range rows {
			word |= uint64(uint32(p&mask-1)>>31) << i
		}
		for rest := word; rest != 0; rest &= rest - 1 {
			samples = append(samples, rows[bits.TrailingZeros64(rest)]>>shift)
		}
		marks.Write(word, len(rows))
	}
	x.sampled, x.samples = succinct.NewBits(&marks, succinct.NoHints), succinct.NewInts(samples)
}

// Parts declares the index to a file.
func (x *Index) Parts(c container.Codec) {
	container.Number(c, "length", &x.n, math.MaxInt32)
	container.Number(c, "rate", &x.rate, 1<<20)
	container.Flag(c, "left-only", &x.leftOnly)
	if x.transforms[scheme.Left].parts(c.In("left")); !x.leftOnly {
		x.transforms[scheme.Right].parts(c.In("right"))
	}
	x.sampled.Parts(c.In("sampled"))
	x.samples.Parts(c.In("samples"))
}

// Len returns the length of the text.
func (x *Index) Len() int { return x.n }

// Symbols returns the size of the alphabet.
func (x *Index) Symbols() int { return x.transforms[scheme.Left].symbols }

// Root returns the locus of the empty string. At[scheme.Left] of a locus is its first row.
func (x *Index) Root() scheme.Locus { return scheme.Locus{Size: uint32(x.n + 1)} }

// Extend implements scheme.Index.
func (x *Index) Extend(dst []scheme.Branch, l *scheme.Locus, side scheme.Side, want uint64) []scheme.Branch {
	return x.transforms[side&1].extend(dst, l, side, want)
}

// Prefetch implements scheme.Index.
func (x *Index) Prefetch(l *scheme.Locus, side scheme.Side) {
	t := &x.transforms[side&1]
	if t.prefetch(l.At[side&1]); l.Size > 16 {
		t.prefetch(l.At[side&1] + l.Size)
	}
}

// Prepend returns the locus with a symbol put in front. Its size is 0 if that does not occur. It counts
// just that symbol, which is several times faster than Extend, so the result cannot grow to the right.
func (x *Index) Prepend(l scheme.Locus, symbol byte) (longer scheme.Locus) {
	if t := &x.transforms[scheme.Left]; int(symbol) < t.symbols {
		from, to := t.jump(l.At[scheme.Left], symbol), t.jump(l.At[scheme.Left]+l.Size, symbol)
		longer.At[scheme.Left], longer.Size, longer.Length = from, to-from, l.Length+1
	}
	return longer
}

// Find returns the locus of a string, as Prepend does.
func (x *Index) Find(pattern []byte) scheme.Locus {
	l := x.Root()
	for i := len(pattern) - 1; i >= 0 && l.Size > 0; i-- {
		l = x.Prepend(l, pattern[i])
	}
	return l
}

// Rows appends the rows of a locus.
func Rows(dst []uint32, l scheme.Locus) []uint32 {
	for i := range l.Size {
		dst = append(dst, l.At[scheme.Left]+i)
	}
	return dst
}

// Locate replaces each row by the position of its suffix. Each takes fewer steps back through the
// text than the rate, and many walk side by side so that their cache misses overlap.
func (x *Index) Locate(rows []uint32) {
	t := &x.transforms[scheme.Left]
	for batch := range slices.Chunk(rows, 64) {
		var room [64]uint8
		var taken [64]uint32
		var isEnd uint64
		walking := room[:0]
		for i, row := range batch {
			if walking = append(walking, uint8(i)); row == 0 {
				isEnd |= 1 << i
			}
			x.sampled.Prefetch(int(row))
			t.prefetch(row)
		}
		for steps := 0; len(walking) > 0 && steps < x.rate; steps++ {
			still := walking[:0]
			for _, i := range walking {
				if rank, sampled := x.sampled.Rank(int(batch[i])); sampled == 1 {
					batch[i], taken[i%64] = uint32(rank), uint32(steps)
					x.samples.Prefetch(rank)
					continue
				}
				_, batch[i] = t.step(batch[i])
				x.sampled.Prefetch(int(batch[i]))
				t.prefetch(batch[i])
				still = append(still, i)
			}
			walking = still
		}
		for i, rank := range batch {
			if batch[i] = uint32(x.samples.At(int(rank))*x.rate) + taken[i]; isEnd>>i&1 != 0 {
				batch[i] = uint32(x.n)
			}
		}
	}
}

// WithMissCost returns a view of an opened index for one query: see container.Array.WithMissCost.
func (x *Index) WithMissCost(cost container.MissCost) *Index {
	view := *x
	for side := range view.transforms {
		t := &view.transforms[side]
		t.pairs.blocks = t.pairs.blocks.WithMissCost(cost)
		t.high.blocks = t.high.blocks.WithMissCost(cost)
		t.low.blocks = t.low.blocks.WithMissCost(cost)
	}
	view.sampled = x.sampled.WithMissCost(cost)
	view.samples = x.samples.WithMissCost(cost)
	return &view
}
