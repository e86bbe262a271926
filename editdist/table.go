package editdist

import (
	"github.com/approx/approx/internal/match/myers"
	"github.com/approx/approx/internal/text/chars"
)

// A column of the dynamic program keeps the run of rows outside which every cell
// exceeds the bound (Ukkonen's cut-off). Row i is for i characters of the pattern.
type column struct {
	first int // the row of cells[0]
	cells []int
	equal myers.Row // the positions that the column's character matches
}

func (c *column) at(row int) int {
	i := uint(row - c.first)
	if i < uint(len(c.cells)) {
		return c.cells[i]
	}
	return infinite
}

func (c *column) end() int { return c.first + len(c.cells) }

// A table is the weighted dynamic program (Wagner and Fischer; Sellers), a column at a time.
// A column takes O(m) time at worst, and about O(k) on most text.
type table struct {
	rows       int  // the pattern's length
	reversed   bool // the pattern is read from its end
	costs      Costs
	swap       int // its cost
	bound      int
	last, prev column
	spare      []int // memory for the next column
}

func (p *Pattern) newTable(bound int) table {
	t := table{rows: len(p.chars), costs: p.costs, swap: infinite, bound: bound}
	if p.opt.Metric == Damerau {
		t.swap = p.costs.Substitute
	}
	return t
}

// reuse takes over the memory of a table that is no longer needed.
func (t *table) reuse(old *table) {
	t.last.cells = old.last.cells
	t.prev.cells = old.prev.cells
	t.spare = old.spare
}

// restart empties the table and makes its first column.
func (t *table) restart(mayStart bool) {
	t.last.cells = t.last.cells[:0]
	t.prev.cells = t.prev.cells[:0]
	t.step(nil, mayStart)
}

// matches reports whether the character with the given mask matches the one that ends row.
func (t *table) matches(equal myers.Row, row int) bool {
	if t.reversed {
		return equal.Has(t.rows - row)
	}
	return equal.Has(row - 1)
}

// reachable returns the first and last row of the next column that the columns before it lead to.
func (t *table) reachable() (first, last int) {
	first = t.rows + 1
	if len(t.last.cells) > 0 {
		first = t.last.first
		last = t.last.end()
	}
	if len(t.prev.cells) > 0 && t.swap != infinite {
		first = min(first, t.prev.first+2)
		last = max(last, t.prev.end()+1)
	}
	return first, last
}

// step adds the column of a character. If mayStart, a match may begin after it.
func (t *table) step(equal myers.Row, mayStart bool) {
	last, prev := &t.last, &t.prev
	row, reach := t.reachable()
	if mayStart {
		row = 0
	}
	next := column{first: row, cells: t.spare[:0], equal: equal}
	kept := 0 // the cells up to the last that is within the bound
	// Past reach, only deletions lead further down.
	for above := infinite; row <= t.rows && (row <= reach || above <= t.bound); row++ {
		cost := min(above+t.costs.Delete, last.at(row)+t.costs.Insert, infinite)
		diagonal := last.at(row - 1)
		if diagonal < cost {
			if !t.matches(equal, row) {
				diagonal += t.costs.Substitute
			}
			cost = min(cost, diagonal)
		}
		swapped := prev.at(row-2) + t.swap
		if swapped < cost && t.swaps(last.equal, equal, row) {
			cost = swapped
		}
		if row == 0 && mayStart {
			cost = 0
		}
		switch {
		case cost <= t.bound:
			next.cells = append(next.cells, cost)
			kept = len(next.cells)
		case kept == 0:
			next.first++
		default:
			next.cells = append(next.cells, cost)
		}
		above = cost
	}
	next.cells = next.cells[:kept]
	t.spare = prev.cells
	t.prev = t.last
	t.last = next
}

// swaps reports whether two characters match the two that end row, crosswise.
func (t *table) swaps(first, second myers.Row, row int) bool {
	return t.matches(first, row) && t.matches(second, row-1)
}

// cost returns the cost of the whole pattern in the last column.
func (t *table) cost() int { return t.last.at(t.rows) }

// dead reports whether no match that has begun can still succeed.
func (t *table) dead() bool {
	return len(t.last.cells) == 0 && (len(t.prev.cells) == 0 || t.swap == infinite)
}

// endsByTable is ends for any costs and anchor.
func (p *Pattern) endsByTable(line []byte, pos, to int, anchor Anchor, yield func(end, cost int) bool) {
	t := p.newTable(p.k)
	t.restart(anchor.mayStart(line, pos))
	for {
		if t.cost() <= p.k && anchor.mayEnd(line, pos) && !yield(pos, t.cost()) {
			return
		}
		if pos >= to {
			return
		}
		row, size := p.masks.First(line[pos:])
		pos += size
		t.step(row, anchor.mayStart(line, pos))
		if anchor >= WholeLine && t.dead() {
			return
		}
	}
}

// mayStart reports whether the anchor lets a match start at pos.
func (a Anchor) mayStart(line []byte, pos int) bool {
	if a == Anywhere || pos == 0 {
		return true
	}
	return a == WholeWord && !chars.EndsWithWord(line[:pos])
}

// mayEnd reports whether the anchor lets a match end at pos.
func (a Anchor) mayEnd(line []byte, pos int) bool {
	if a == Anywhere || a == atStart || pos == len(line) {
		return true
	}
	return a == WholeWord && !chars.StartsWithWord(line[pos:])
}
