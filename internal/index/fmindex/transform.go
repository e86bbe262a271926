package fmindex

import (
	"slices"

	"github.com/approx/approx/internal/index/sais"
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

func newTransform(bwt []byte, whole, symbols int) transform {
	t := transform{symbols: symbols, whole: uint32(whole), starts: make([]uint32, symbols)}
	sizes := sais.Histogram(bwt)
	sizes[0]-- // for the row of the whole text
	row := uint32(1)
	for s := range t.starts {
		t.starts[s] = row
		row += sizes[s]
	}
	t.stretches = make([]uint32, symbols/16)
	t.skipped = make([]counts, symbols/16)
	switch symbols {
	case 4:
		t.pairs = newPairs(bwt)
	case 16:
		t.low = newNibbles(bwt, 0)
	default:
		t.buildLevels(bwt)
	}
	return t
}

// buildLevels builds the wavelet tree for bytes.
func (t *transform) buildLevels(bwt []byte) {
	for high := 1; high < 16; high++ {
		t.stretches[high] = t.starts[16*high]
	}
	byHigh := make([]byte, len(bwt))
	next := counts(t.stretches)
	for _, s := range bwt {
		byHigh[next[s/16]] = s
		next[s/16]++
	}
	t.high = newNibbles(bwt, 4)
	t.low = newNibbles(byHigh, 0)
	for high, start := range t.stretches {
		t.low.ranks(start, &t.skipped[high])
	}
}

func (t *transform) parts(c container.Codec, rows int) {
	container.Number(c, "symbols", &t.symbols, 256)
	c.Require(t.symbols == 4 || t.symbols == 16 || t.symbols == 256, "symbols")
	container.Number(c, "whole", &t.whole, uint32(rows-1))
	container.Slice(c, "starts", &t.starts)
	c.Require(len(t.starts) == t.symbols && slices.IsSorted(t.starts), "starts")
	c.Require(t.starts[0] == 1 && int(slices.Max(t.starts)) <= rows, "starts")
	if t.symbols == 4 {
		container.Part(c, "pairs", &t.pairs.blocks)
		c.Require(t.pairs.blocks.Len() == rows/pairBlockSize+1, "pairs")
		return
	}
	t.low.parts(c, "low", rows)
	if t.symbols == 256 {
		t.high.parts(c, "high", rows)
	}
	container.Slice(c, "stretches", &t.stretches)
	container.Slice(c, "skipped", &t.skipped)
	c.Require(len(t.stretches) == t.symbols/16 && len(t.skipped) == t.symbols/16, "stretches")
}

// fault reports an impossible value: see container.Array.Fault.
func (t *transform) fault(what string) {
	if t.symbols == 4 {
		t.pairs.blocks.Fault(what)
	}
	t.low.blocks.Fault(what)
}

func (t *transform) prefetch(rows []uint32) {
	switch t.symbols {
	case 4:
		t.pairs.prefetch(rows)
	case 16:
		t.low.prefetch(rows)
	default:
		t.high.prefetch(rows)
	}
}

// pastWhole is 1 if the row of the whole text lies before row.
func (t *transform) pastWhole(row uint32) uint32 {
	return uint32((uint64(t.whole) - uint64(row)) >> 63)
}

// step returns the symbol before a row's suffix and the row of the suffix that starts there.
// The row is not that of the whole text.
func (t *transform) step(row uint32) (symbol byte, next uint32) {
	var rank uint32
	switch t.symbols {
	case 4:
		symbol, rank = t.pairs.at(row)
	case 16:
		symbol, rank = t.low.at(row)
	default:
		high, highRank := t.high.at(row)
		low, lowRank := t.low.at(t.stretches[high] + highRank)
		symbol = high<<4 | low
		rank = lowRank - t.skipped[high][low]
	}
	return symbol, t.rowOf(symbol, rank, row)
}

// rowOf returns the row that starts with a symbol, given how often the symbol occurs before some row.
func (t *transform) rowOf(symbol byte, rank, row uint32) uint32 {
	ifZero := uint32((int32(symbol) - 1) >> 31)
	return t.starts[symbol] + rank - t.pastWhole(row)&ifZero
}

// jump returns where a row's suffix would sort with a symbol in front.
func (t *transform) jump(row uint32, symbol byte) uint32 {
	if t.symbols == 4 {
		n0, n1, n2, n3 := t.pairs.ranks(row)
		return t.rowOf(symbol, [4]uint32{n0, n1, n2, n3}[symbol], row)
	}
	high, low := symbol/16, symbol%16
	at := row
	if t.symbols == 256 {
		at = t.stretches[high] + t.high.rank(row, high)
	}
	return t.rowOf(symbol, t.low.rank(at, low)-t.skipped[high][low], row)
}

// extend is Index.Extend for the side that this transform serves. Seen from the other side, the
// extensions lie one after another in the order of their symbols.
func (t *transform) extend(dst []scheme.Branch, l *scheme.Locus, side scheme.Side, want uint64) []scheme.Branch {
	from := l.At[side&1]
	to := from + l.Size
	other := l.At[side&1^1]
	n := len(dst)
	last := n + min(t.symbols, int(l.Size)) // only the counts of a damaged file could lead past it
	dst = slices.Grow(dst, last+1-n)
	dst = dst[:cap(dst)]

	// Add writes every branch and keeps those that count, since which do is unpredictable.
	var total uint64
	add := func(symbol byte, row, size uint32) {
		b := &dst[min(n, last)]
		b.At[side&1] = row
		b.At[side&1^1] = other
		b.Length = l.Length + 1
		b.Size = size
		b.Symbol = symbol
		occurs := -uint64(size) >> 63
		n += int(occurs & (want >> (symbol % 64)))
		other += size
		total += uint64(size)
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
		before0, before1, before2, before3 := t.pairs.ranks(from)
		after0, after1, after2, after3 := t.pairs.ranks(to)
		before0 -= skipFrom
		after0 -= skipTo
		starts := t.starts[:4]
		add(0, starts[0]+before0, after0-before0)
		add(1, starts[1]+before1, after1-before1)
		add(2, starts[2]+before2, after2-before2)
		add(3, starts[3]+before3, after3-before3)
	} else {
		// With 16 symbols, every high nibble is 0.
		highBefore, highAfter := counts{from}, counts{to}
		if t.symbols == 256 {
			t.high.ranks(from, &highBefore)
			t.high.ranks(to, &highAfter)
		}
		var before, after counts
		for high := range t.symbols / 16 {
			size := highAfter[high] - highBefore[high]
			wanted := uint16(want>>(high%4*16)) != 0
			if size == 0 || high > 0 && !wanted {
				other += size
				continue
			}
			t.low.ranks(t.stretches[high]+highBefore[high], &before)
			t.low.ranks(t.stretches[high]+highAfter[high], &after)
			if high == 0 {
				before[0] -= skipFrom
				after[0] -= skipTo
			}
			for low, skipped := range &t.skipped[high] {
				symbol := 16*high + low
				add(byte(symbol), t.starts[symbol]+before[low]-skipped, after[low]-before[low])
			}
		}
	}
	if total > uint64(l.Size) {
		t.fault("count")
	}
	return dst[:n]
}
