package editdist

import (
	"math/bits"
	"unicode/utf8"
)

// A delta is 64 rows of a column of the dynamic program, held as the differences
// between neighbours (Myers 1999), with what Hyyrö (2003) adds for swaps.
type delta struct {
	up, down uint64 // the cell is one more, or one less, than the cell above
	same     uint64 // the cell equals its neighbour up and to the left
	equal    uint64 // the column's character matches this row
}

// step advances by a character that matches the rows in equal. Swapped marks the
// rows that a swap reaches; rise and fall are the horizontal differences just above
// the word. It returns those within it.
func (d delta) step(equal, swapped, rise, fall uint64) (next delta, rises, falls uint64) {
	x := equal | fall
	same := ((x&d.up + d.up) ^ d.up) | x | d.down | swapped
	rises, falls = d.down|^(same|d.up), d.up&same
	rise |= rises << 1
	return delta{falls<<1 | fall | ^(same | rise), rise & same, same, equal}, rises, falls
}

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
	d, cost, bottom := delta{up: ^uint64(0)}, len(p.chars), uint(len(p.chars)-1)%64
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
		d, rises, falls = d.step(equal, (equal&^d.same)<<1&d.equal&swaps, top, 0)
		cost += int(rises>>bottom&1) - int(falls>>bottom&1)
	}
}

// endsByWords is ends for unit costs and any length.
func (p *Pattern) endsByWords(text []byte, pos int, anchor Anchor, yield func(end, cost int) bool) {
	swaps, top := p.switches(anchor)
	column := make([]delta, 0, 8)
	for range p.masks.words {
		column = append(column, delta{up: ^uint64(0)})
	}
	for cost, bottom := len(p.chars), uint(len(p.chars)-1)%64; ; {
		if cost <= p.k && (anchor != WholeLine || pos == len(text)) && !yield(pos, cost) || pos >= len(text) {
			return
		}
		row, size := p.masks.first(text[pos:])
		rises, falls, halves := top<<63, uint64(0), uint64(0)
		for w, d := range column {
			half := row[w] &^ d.same
			column[w], rises, falls = d.step(row[w], (half<<1|halves>>63)&d.equal&swaps, rises>>63, falls>>63)
			halves = half
		}
		cost, pos = cost+int(rises>>bottom&1)-int(falls>>bottom&1), pos+size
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
