package editdist

import (
	"math/bits"
	"unicode/utf8"

	"github.com/approx/approx/internal/match/myers"
)

// endsByDifferences is ends for unit costs with gaps, and any anchor but WholeWord.
func (p *Pattern) endsByDifferences(text []byte, pos int, anchor Anchor, yield func(end, cost int) bool) {
	search := myers.Search{Masks: p.masks, Errors: p.k, Swaps: p.opt.Metric == Damerau}
	switch anchor {
	case atStart:
		search.Placement = myers.Prefix
	case WholeLine:
		search.Placement = myers.Whole
	}
	search.Ends(text, pos, yield)
}

// endsByCounters is ends for Hamming distance and at most 64 characters. It is Shift-Add
// (Baeza-Yates and Gonnet) with the counters sliced, and takes O(log k) time for each character.
func (p *Pattern) endsByCounters(text []byte, pos int, yield func(end, cost int) bool) {
	// Bit i of planes[b] is bit b of the mismatches of the first i+1 characters. Overflow
	// marks the counts that no longer fit, and the prefixes that are longer than the text so far.
	var store [7]uint64
	planes := store[:bits.Len(uint(min(p.k, len(p.chars))))]
	overflow := ^uint64(0)
	bottom := uint(len(p.chars)-1) % 64
	for pos < len(text) {
		row, size := p.masks.First(text[pos:])
		pos += size
		carry := ^row[0]
		cost := 0
		for b, plane := range planes {
			moved := plane << 1
			planes[b] = moved ^ carry
			carry &= moved
			cost |= int(planes[b]>>bottom&1) << b
		}
		overflow = overflow<<1 | carry
		if overflow>>bottom&1 == 0 && cost <= p.k && !yield(pos, cost) {
			return
		}
	}
}

// The automaton of endsByStates has a word for each cost below this.
const stateRows = 16

// fitsStates reports whether endsByStates can serve the pattern.
func (p *Pattern) fitsStates() bool {
	return len(p.chars) < 64 && p.k < stateRows && p.cheapestError() > 0
}

// endsByStates is ends for weights and anchors, if the pattern is short and the bound small. It is
// the automaton of Wu and Manber (1992), and takes O(k) time for each character.
func (p *Pattern) endsByStates(line []byte, pos, to int, anchor Anchor, yield func(end, cost int) bool) {
	// Bit i of states[d] says that the first i characters match text that ends here, at a cost of
	// at most d. Halves are the states that have also matched the first character of a swap.
	var states, before, halves [stateRows]uint64
	var equal uint64 // bit i: the last character read matches the ith of the pattern
	costs := p.costs
	swaps := p.opt.Metric == Damerau
	goal := uint64(1) << len(p.chars)
	for {
		var start uint64
		if anchor.mayStart(line, pos) {
			start = 1
		}
		for d := range p.k + 1 {
			live := before[d]<<1&equal | start
			if from := d - costs.Substitute; from >= 0 {
				live |= before[from]<<1 | halves[from]&(equal<<1)
			}
			if from := d - costs.Insert; from >= 0 {
				live |= before[from]
			}
			if from := d - costs.Delete; from >= 0 {
				live |= states[from] << 1
			}
			states[d] = live
		}
		if states[p.k]&goal != 0 && anchor.mayEnd(line, pos) {
			cost := 0
			for states[cost]&goal == 0 {
				cost++
			}
			if !yield(pos, cost) {
				return
			}
		}
		if pos >= to || anchor >= WholeLine && states[p.k]|before[p.k] == 0 {
			return
		}

		for d := range p.k + 1 {
			if swaps {
				halves[d] = before[d] << 2 & equal
			}
			before[d] = states[d]
		}
		if line[pos] < utf8.RuneSelf {
			equal = p.masks.ASCIIWord(line[pos]) << 1
			pos++
		} else {
			row, size := p.masks.First(line[pos:])
			equal = row[0] << 1
			pos += size
		}
	}
}
