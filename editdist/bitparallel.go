package editdist

import (
	"math/bits"
	"unicode/utf8"

	"github.com/approx/approx/internal/match/myers"
)

// switches returns the constants that select the variant: a mask for swaps, and the
// step along the top row, which is 1 if the match must start at the text's start.
func (p *Pattern) switches(anchor Anchor) (swaps, top uint64) {
	if p.opt.Metric == Damerau {
		swaps = ^uint64(0)
	}
	if anchor != Anywhere {
		top = 1
	}
	return swaps, top
}

// endsByWord is ends for unit costs and at most 64 characters.
func (p *Pattern) endsByWord(text []byte, pos int, anchor Anchor, yield func(end, cost int) bool) {
	swaps, top := p.switches(anchor)
	d, cost, bottom := myers.First(), len(p.chars), uint(len(p.chars)-1)%64
	for m, k := p.masks, p.k; ; {
		if cost <= k && (anchor != WholeLine || pos == len(text)) && !yield(pos, cost) || pos >= len(text) {
			return
		}
		var equal, rises, falls uint64
		if b := text[pos]; b < utf8.RuneSelf {
			equal, pos = m.rows[m.ascii[b]], pos+1
		} else {
			row, size := m.first(text[pos:])
			equal, pos = row[0], pos+size
		}
		d, rises, falls = d.Step(equal, (equal&^d.Same)<<1&d.Equal&swaps, top, 0)
		cost += int(rises>>bottom&1) - int(falls>>bottom&1)
	}
}

// endsByWords is ends for unit costs and any length. It steps only the words that can hold a cell
// within k (Ukkonen's cut-off), which on most text is the first.
func (p *Pattern) endsByWords(text []byte, pos int, anchor Anchor, yield func(end, cost int) bool) {
	swaps, top := p.switches(anchor)
	m, column := p.masks, append(make([]myers.Column, 0, 8), myers.First())
	// Cost is that of the last row that is stepped.
	for rows, cost := 64, 64; ; {
		for rows < len(p.chars) && cost <= p.k+1 { // one row early, for the sake of swaps
			more := min(len(p.chars)-rows, 64)
			column, rows, cost = append(column, myers.First()), rows+more, cost+more
		}
		if cost <= p.k && (anchor != WholeLine || pos == len(text)) && !yield(pos, cost) || pos >= len(text) {
			return
		}
		row, size := m.rows[m.ascii[text[pos]&0x7F]:], 1
		if text[pos] >= utf8.RuneSelf {
			row, size = m.first(text[pos:])
		}
		rises, falls, halves := top<<63, uint64(0), uint64(0)
		for w, d := range column {
			half := row[w] &^ d.Same
			column[w], rises, falls = d.Step(row[w], (half<<1|halves>>63)&d.Equal&swaps, rises>>63, falls>>63)
			halves = half
		}
		bottom := uint(rows-1) % 64
		cost, pos = cost+int(rises>>bottom&1)-int(falls>>bottom&1), pos+size
		if last := len(column) - 1; last > 0 && cost > p.k+int(bottom)+3 {
			column, rows, cost = column[:last], 64*last, cost-column[last].Rise(int(bottom)+1)
		}
	}
}

// endsByCounters is ends for Hamming distance and at most 64 characters. It is
// Shift-Add with the counters sliced: word b holds bit b of every prefix's mismatches.
func (p *Pattern) endsByCounters(text []byte, pos int, yield func(end, cost int) bool) {
	var store [7]uint64
	planes := store[:bits.Len(uint(min(p.k, len(p.chars))))]
	overflow, bottom := ^uint64(0), uint(len(p.chars)-1)%64
	for pos < len(text) {
		row, size := p.masks.first(text[pos:])
		pos += size
		carry, cost := ^row[0], 0
		for b, plane := range planes {
			planes[b], carry = plane<<1^carry, plane<<1&carry
			cost |= int(planes[b]>>bottom&1) << b
		}
		overflow = overflow<<1 | carry
		if overflow>>bottom&1 == 0 && cost <= p.k && !yield(pos, cost) {
			return
		}
	}
}
