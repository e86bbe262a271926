package editdist

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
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
	s, _ = p.normalize(s)
	alignment, ok = p.alignWithoutTable(s, cost)
	if ok {
		return alignment, cost, true
	}
	t := p.gapCountingTable(cost, len(s))
	t.restart(true)
	h := p.newHistory(t, s)
	return t.trace(&h), cost, true
}

// alignWithoutTable serves most matches, at unit costs: those that are right, and those whose errors
// are all substitutions or just one gap.
func (p *Pattern) alignWithoutTable(s []byte, cost int) (c CIGAR, ok bool) {
	longer := utf8.RuneCount(s) - len(p.chars)
	switch {
	case !p.unit || p.settings.alwaysTable:
		return nil, false
	case cost == 0:
		return c.with(Run{'=', len(p.chars)}), true
	case longer == 0:
		return p.alignInPlace(s, cost)
	case cost > 1:
		return nil, false
	}
	// The gap goes as far left as the characters after it allow.
	around := len(p.chars) + min(longer, 0)
	after := 0
	for ; after < around; after++ {
		r, size := chars.Last(s)
		if !p.masks.Row(r).Has(len(p.chars) - 1 - after) {
			break
		}
		s = s[:len(s)-size]
	}
	gap := Run{'I', 1}
	if longer > 0 {
		gap.Op = 'D'
	}
	return make(CIGAR, 0, 3).with(Run{'=', around - after}).with(gap).with(Run{'=', after}), true
}

// alignInPlace sets each character of s against that of the pattern, and reports whether that has the cost.
func (p *Pattern) alignInPlace(s []byte, cost int) (c CIGAR, ok bool) {
	c = make(CIGAR, 0, 3)
	for i := range p.chars {
		row, size := p.masks.First(s)
		s = s[size:]
		run := Run{'=', 1}
		if !row.Has(i) {
			run.Op = 'X'
			cost--
		}
		c = c.with(run)
	}
	return c, cost == 0
}

// with appends a run, or lengthens the last one.
func (c CIGAR) with(run Run) CIGAR {
	switch last := len(c) - 1; {
	case run.Length == 0:
		return c
	case last >= 0 && c[last].Op == run.Op:
		c[last].Length += run.Length
		return c
	}
	return append(c, run)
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
		c = c.with(run)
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
