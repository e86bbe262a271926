// Package fmindex is the compressed static form of the affix tree: a bidirectional FM-index
// (Ferragina and Manzini 2000; Lam and others 2009).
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

	"github.com/approx/approx/internal/index/succinct"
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

// Parts declares the index to a file.
func (x *Index) Parts(c container.Codec) {
	container.Number(c, "length", &x.n, math.MaxInt32)
	container.Number(c, "rate", &x.rate, 1<<20)
	c.Require(bits.OnesCount(uint(x.rate)) == 1, "rate")
	container.Flag(c, "left-only", &x.leftOnly)
	x.transforms[scheme.Left].parts(c.In("left"), x.n+1)
	if !x.leftOnly {
		x.transforms[scheme.Right].parts(c.In("right"), x.n+1)
		c.Require(x.transforms[scheme.Right].symbols == x.Symbols(), "right.symbols")
	}
	x.sampled.Parts(c.In("sampled"))
	x.samples.Parts(c.In("samples"))
	c.Require(x.sampled.Len() == x.n+1 && x.sampled.Ones() == x.samples.Len(), "samples")
}

// fault reports an impossible value: see container.Array.Fault.
func (x *Index) fault(what string) { x.transforms[scheme.Left].fault(what) }

// Len returns the length of the text.
func (x *Index) Len() int { return x.n }

// Symbols returns the size of the alphabet.
func (x *Index) Symbols() int { return x.transforms[scheme.Left].symbols }

// Root returns the locus of the empty string. At[scheme.Left] of a locus is its first row.
func (x *Index) Root() scheme.Locus { return scheme.Locus{Size: uint32(x.n + 1)} }

// Extend implements scheme.Index.
func (x *Index) Extend(dst []scheme.Branch, l *scheme.Locus, side scheme.Side, want uint64) []scheme.Branch {
	if x.leftOnly && side != scheme.Left {
		x.fault("direction")
	}
	return x.transforms[side&1].extend(dst, l, side, want)
}

// Prefetch implements scheme.Index.
func (x *Index) Prefetch(rows []uint32, side scheme.Side) { x.transforms[side&1].prefetch(rows) }

// Prepend returns the locus with a symbol put in front. Its size is 0 if that does not occur. It counts
// just that symbol, which is several times faster than Extend, so the result cannot grow to the right.
func (x *Index) Prepend(l scheme.Locus, symbol byte) (longer scheme.Locus) {
	t := &x.transforms[scheme.Left]
	if int(symbol) >= t.symbols {
		return longer
	}
	from := t.jump(l.At[scheme.Left], symbol)
	to := t.jump(l.At[scheme.Left]+l.Size, symbol)
	if to-from > l.Size {
		x.fault("count")
	}
	longer.At[scheme.Left] = from
	longer.Size = to - from
	longer.Length = l.Length + 1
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
	for batch := range slices.Chunk(rows, batchSize) {
		var steps [batchSize]uint32
		x.walkToSamples(batch, &steps)
		x.samples.PrefetchEach(batch)
		for i, sample := range batch {
			position := x.n // the first sample is that of row 0, the empty suffix, which no other row leads to
			if sample > 0 {
				position = x.samples.At(int(sample))*x.rate + int(steps[i])
			}
			if uint(position) > uint(x.n) {
				x.fault("position")
			}
			batch[i] = uint32(position)
		}
	}
}

const batchSize = 256

// walkToSamples steps back from each row until it meets a sampled one. It replaces the row by the
// number of that sample, and notes the steps that it took.
func (x *Index) walkToSamples(rows []uint32, steps *[batchSize]uint32) {
	t := &x.transforms[scheme.Left]
	// The walks that go on: the row that each has reached, and its index in rows.
	var room [batchSize]uint32
	var origins [batchSize]uint8
	walking := append(room[:0], rows...)
	for i := range walking {
		origins[i] = uint8(i)
	}
	for taken := 0; len(walking) > 0; taken++ {
		if taken == x.rate {
			x.fault("sampling")
		}
		x.sampled.PrefetchEach(walking)
		// Every walk is written down as finished, and kept if it is not, since which are is unpredictable.
		kept := 0
		for i, row := range walking {
			sample, isSampled := x.sampled.Rank(int(row))
			origin := origins[i]
			rows[origin] = uint32(sample)
			steps[origin] = uint32(taken)
			walking[kept] = row
			origins[kept] = origin
			kept += 1 - isSampled
		}
		walking = walking[:kept]
		t.prefetch(walking)
		for i, row := range walking {
			_, walking[i] = t.step(row)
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
