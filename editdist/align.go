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
		s = strconv.AppendInt(s, int64(run.Length), 10)
		s = append(s, run.Op)
	}
	return s
}

// Align returns a cheapest alignment of the pattern with all of s, if it costs at
// most k. Among the cheapest it has the fewest gaps, and those as far left as they go.
// With unit costs it takes O(len(s) × cost) time beyond Distance, and O(√len(s) × cost) space.
func (p *Pattern) Align(s []byte) (alignment CIGAR, cost int, ok bool) {
	cost, ok = p.Distance(s)
	if !ok {
		return nil, 0, false
	}
	if cost == 0 && p.unit && len(p.chars) > 0 {
		return CIGAR{{'=', len(p.chars)}}, 0, true
	}
	s, _ = p.normalize(s)
	t := p.gapCountingTable(cost, len(s))
	t.restart(true)
	h := p.newHistory(t, s)
	return t.trace(&h), cost, true
}

// gapCountingTable returns a table whose cells are numbers of two digits: the cost, and below it
// the gaps. The least cell then has the fewest gaps among the cheapest ways.
func (p *Pattern) gapCountingTable(bound, textSize int) table {
	base := len(p.chars) + textSize + 1
	t := p.newTable(bound*base + base - 1)
	for _, cost := range []*int{&t.costs.Insert, &t.costs.Delete, &t.costs.Substitute, &t.swap} {
		if *cost != infinite {
			*cost *= base
		}
	}
	t.costs.Insert++
	t.costs.Delete++
	return t
}

// trace follows a cheapest path from the last cell back to the first.
func (t *table) trace(h *history) (c CIGAR) {
	row := t.rows
	column := h.last()
	for row > 0 || column > 0 {
		run := t.stepInto(h.upTo(column), row)
		if run.Op != 'D' {
			row -= run.Length
		}
		if run.Op != 'I' {
			column -= run.Length
		}
		if len(c) > 0 && c[len(c)-1].Op == run.Op {
			c[len(c)-1].Length += run.Length
		} else {
			c = append(c, run)
		}
	}
	slices.Reverse(c)
	return c
}

// stepInto returns the operation by which a cheapest path reaches a row of the last of the columns.
// It prefers the diagonal, which pushes gaps to the left.
func (t *table) stepInto(columns []column, row int) Run {
	j := len(columns) - 1
	here := &columns[j]
	cost := here.at(row)
	diagonal := infinite
	if j > 0 {
		diagonal = columns[j-1].at(row - 1)
	}
	switch {
	case diagonal == cost && t.matches(here.equal, row):
		return Run{'=', 1}
	case diagonal+t.costs.Substitute == cost:
		return Run{'X', 1}
	case j > 1 && columns[j-2].at(row-2)+t.swap == cost && t.swaps(columns[j-1].equal, here.equal, row):
		return Run{'X', 2}
	case here.at(row-1)+t.costs.Delete == cost:
		return Run{'I', 1}
	}
	return Run{'D', 1}
}
