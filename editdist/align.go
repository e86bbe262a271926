package editdist

import (
	"slices"
	"strconv"
)

// A CIGAR is an alignment as in the SAM format, with the pattern as the query and the
// text as the reference. It reads from left to right and counts characters.
type CIGAR []Run

// A Run is one operation, repeated.
type Run struct {
	// Op is '=' for a match, 'X' for a mismatch, 'I' for a character that only the
	// pattern has and 'D' for one that only the text has. A swap is two mismatches.
	Op     byte
	Length int
}

// String returns the usual form, such as "3=1X2=".
func (c CIGAR) String() string { return string(c.Append(nil)) }

// Append appends the usual form to s.
func (c CIGAR) Append(s []byte) []byte {
	for _, run := range c {
		s = append(strconv.AppendInt(s, int64(run.Length), 10), run.Op)
	}
	return s
}

// Align returns a cheapest alignment of the pattern with all of s, if it costs at
// most k. Among the cheapest it has the fewest gaps, and those as far left as they go.
// With unit costs it takes O(len(s) × cost) time beyond Distance, and O(√len(s) × cost) space.
func (p *Pattern) Align(s []byte) (alignment CIGAR, cost int, ok bool) {
	if cost, ok = p.Distance(s); !ok {
		return nil, 0, false
	}
	s, _ = p.normalize(s)
	// The gaps are counted in a lower digit of the cost.
	scale := len(p.chars) + len(s) + 1
	t := p.newTable(cost*scale + scale - 1)
	for _, c := range []*int{&t.costs.Insert, &t.costs.Delete, &t.costs.Substitute, &t.swap} {
		if *c != infinite {
			*c *= scale
		}
	}
	t.costs.Insert++
	t.costs.Delete++

	t.restart(true)
	h, last := newHistory(t, p.masks, s)
	return t.trace(&h, last), cost, true
}

// trace follows a cheapest path from the last cell back to the first.
func (t *table) trace(h *history, last int) (c CIGAR) {
	for row := t.rows; row > 0 || last > 0; {
		columns := h.upTo(last)
		j := len(columns) - 1
		here, diagonal, run := columns[j].at(row), infinite, Run{Length: 1}
		if j > 0 {
			diagonal = columns[j-1].at(row - 1)
		}
		switch {
		case diagonal == here && t.matches(columns[j].equal, row):
			run.Op = '='
		case diagonal+t.costs.Substitute == here:
			run.Op = 'X'
		case j > 1 && columns[j-2].at(row-2)+t.swap == here && t.swaps(columns[j-1].equal, columns[j].equal, row):
			run = Run{'X', 2}
		case columns[j].at(row-1)+t.costs.Delete == here:
			run.Op = 'I'
		default:
			run.Op = 'D'
		}
		if run.Op != 'D' {
			row -= run.Length
		}
		if run.Op != 'I' {
			last -= run.Length
		}
		if i := len(c) - 1; i >= 0 && c[i].Op == run.Op {
			c[i].Length += run.Length
		} else {
			c = append(c, run)
		}
	}
	slices.Reverse(c)
	return c
}
