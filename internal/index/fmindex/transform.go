package fmindex

import (
	"math"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/scheme"
	"github.com/approx/approx/internal/store/container"
)

// A transform is the Burrows–Wheeler transform of a text with a sentinel: for each suffix in
// sorted order, the symbol before it. Row 0 is the empty suffix. The row of the whole text has no
// symbol; it holds a 0 that is taken off the counts.
//
// Bytes are a wavelet tree of two levels: their high nibbles, and then their low nibbles in the
// order of the high ones.
type transform struct {
	symbols   int // 4, 16 or 256
	whole     uint32
	pairs     pairs
	high, low nibbles
	starts    []uint32 // the first row that starts with each symbol

	// Where each high nibble's stretch of low begins, and the counts of low there.
	stretches []uint32
	skipped   []counts
}

// Preceding overwrites dst, which is one longer than text, with the transform of text, given its
// suffix array. It returns the row of the whole text.
func Preceding(dst, text []byte, sa []int32) (whole int) {
	if dst[0] = 0; len(text) > 0 {
		dst[0] = text[len(text)-1]
	}
	for i, p := range sa {
		if i%16 == 0 && i+64 <= len(sa) {
			kernel.PrefetchEach(text, sa[i+48:i+64])
		}
		if p > 0 {
			dst[i+1] = text[p-1]
		} else {
			dst[i+1], whole = 0, i+1
		}
	}
	return whole
}

func newTransform(bwt []byte, whole, symbols int) transform {
	t := transform{symbols: symbols, whole: uint32(whole), starts: make([]uint32, symbols)}
	var sizes [256]uint32
	for _, s := range bwt {
		sizes[s]++
	}
	t.starts[0] = 1
	for s, sum := 1, sizes[0]; s < symbols; s, sum = s+1, sum+sizes[s] {
		t.starts[s] = sum
	}
	switch symbols {
	case 4:
		t.pairs = newPairs(bwt)
	case 16:
		t.low, t.stretches, t.skipped = newNibbles(bwt, 0), make([]uint32, 1), make([]counts, 1)
	default:
		t.stretches, t.skipped = make([]uint32, 16), make([]counts, 16)
		for h := 1; h < 16; h++ {
			t.stretches[h] = t.starts[16*h]
		}
		sorted, next := make([]byte, len(bwt)), counts(t.stretches)
		for _, s := range bwt {
			sorted[next[s/16]] = s
			next[s/16]++
		}
		t.high, t.low = newNibbles(bwt, 4), newNibbles(sorted, 0)
		for h, start := range t.stretches {
			t.low.ranks(start, &t.skipped[h])
		}
	}
	return t
}

func (t *transform) parts(c container.Codec) {
	container.Number(c, "symbols", &t.symbols, 256)
	container.Number(c, "whole", &t.whole, math.MaxUint32)
	container.Slice(c, "starts", &t.starts)
	c.Require(len(t.starts) == t.symbols, "starts")
	if t.symbols == 4 {
		container.Part(c, "pairs", &t.pairs.blocks)
		return
	}
	if container.Part(c, "low", &t.low.blocks); t.symbols == 256 {
		container.Part(c, "high", &t.high.blocks)
	}
	container.Slice(c, "stretches", &t.stretches)
	container.Slice(c, "skipped", &t.skipped)
}

func (t *transform) prefetch(row uint32) {
	switch t.symbols {
	case 4:
		t.pairs.blocks.Prefetch(int(row / pairBlockSize))
	case 16:
		t.low.prefetch(row)
	default:
		t.high.prefetch(row)
	}
}

// pastWhole is 1 if the row of the whole text lies before row.
func (t *transform) pastWhole(row uint32) uint32 {
	return uint32((uint64(t.whole) - uint64(row)) >> 63)
}

// step returns the symbol before a row's suffix and the row of the suffix that starts there.
// The row is not that of the whole text.
func (t *transform) step(row uint32) (symbol byte, next uint32) {
	switch t.symbols {
	case 4:
		symbol, next = t.pairs.at(row)
	case 16:
		symbol, next = t.low.at(row)
	default:
		high, rank := t.high.at(row)
		symbol, next = t.low.at(t.stretches[high] + rank)
		symbol, next = high<<4|symbol, next-t.skipped[high][symbol]
	}
	return symbol, t.rowOf(symbol, next, row)
}

// rowOf returns the row that starts with a symbol, given how often the symbol occurs before some row.
func (t *transform) rowOf(symbol byte, rank, row uint32) uint32 {
	return t.starts[symbol] + rank - t.pastWhole(row)&uint32((int32(symbol)-1)>>31)
}

// jump returns where a row's suffix would sort with a symbol in front.
func (t *transform) jump(row uint32, symbol byte) uint32 {
	if t.symbols == 4 {
		n0, n1, n2, n3 := t.pairs.ranks(row)
		return t.rowOf(symbol, [4]uint32{n0, n1, n2, n3}[symbol], row)
	}
	high, low, at := symbol/16, symbol%16, row
	if t.symbols == 256 {
		at = t.stretches[high] + t.high.rank(row, high)
	}
	return t.rowOf(symbol, t.low.rank(at, low)-t.skipped[high][low], row)
}

// extend is Index.Extend for the side that this transform serves. Seen from the other side, the
// extensions lie one after another in the order of their symbols.
func (t *transform) extend(dst []scheme.Branch, l *scheme.Locus, side scheme.Side, want uint64) []scheme.Branch {
	from, to, other := l.At[side&1], l.At[side&1]+l.Size, l.At[side&1^1]
	n := len(dst)
	dst = slices.Grow(dst, min(t.symbols, int(l.Size))+1)
	dst = dst[:cap(dst)]
	// It writes every branch and keeps those that count, since which do is unpredictable.
	add := func(symbol byte, row, size uint32) {
		b := &dst[n]
		b.At[side&1], b.At[side&1^1], b.Length, b.Size, b.Symbol = row, other, l.Length+1, size, symbol
		n, other = n+int(-uint64(size)>>63&(want>>(symbol%64))), other+size
	}
	if l.Size == 1 {
		if from != t.whole {
			symbol, row := t.step(from)
			add(symbol, row, 1)
		}
		return dst[:n]
	}

	// The whole text's row is no extension, and comes first on the other side.
	skipFrom, skipTo := t.pastWhole(from), t.pastWhole(to)
	other += skipTo - skipFrom
	if t.symbols == 4 {
		a0, a1, a2, a3 := t.pairs.ranks(from)
		b0, b1, b2, b3 := t.pairs.ranks(to)
		starts := t.starts[:4]
		add(0, starts[0]+a0-skipFrom, b0-skipTo-a0+skipFrom)
		add(1, starts[1]+a1, b1-a1)
		add(2, starts[2]+a2, b2-a2)
		add(3, starts[3]+a3, b3-a3)
		return dst[:n]
	}
	var before, after, highBefore, highAfter counts
	if highBefore[0], highAfter[0] = from, to; t.symbols == 256 {
		t.high.ranks(from, &highBefore)
		t.high.ranks(to, &highAfter)
	}
	for h := range t.symbols / 16 {
		if size := highAfter[h] - highBefore[h]; size == 0 || h > 0 && uint16(want>>(h%4*16)) == 0 {
			other += size
			continue
		}
		t.low.ranks(t.stretches[h]+highBefore[h], &before)
		t.low.ranks(t.stretches[h]+highAfter[h], &after)
		if h == 0 {
			before[0], after[0] = before[0]-skipFrom, after[0]-skipTo
		}
		for s, skipped := range &t.skipped[h] {
			add(byte(16*h+s), t.starts[16*h+s]+before[s]-skipped, after[s]-before[s])
		}
	}
	return dst[:n]
}
