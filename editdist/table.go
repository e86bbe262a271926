package editdist

import "github.com/approx/approx/internal/text/chars"

// A column of the dynamic program keeps the run of rows outside which every cell
// exceeds the bound (Ukkonen's cut-off). Row i is for i characters of the pattern.
type column struct {
	first int
	cells []int
	equal []uint64 // the positions that the column's character matches
}

func (c *column) at(row int) int {
	if i := uint(row - c.first); i < uint(len(c.cells)) {
		return c.cells[i]
	}
	return infinite
}

func (c *column) end() int { return c.first + len(c.cells) }

// A table is the weighted dynamic program, a column at a time.
type table struct {
	rows       int // the pattern's length
	reversed   bool
	costs      Costs
	swap       int
	bound      int
	last, prev column
	spare      []int
}

func (p *Pattern) newTable(bound int) table {
	t := table{rows: len(p.chars), costs: p.costs, swap: infinite, bound: bound}
	if p.opt.Metric == Damerau {
		t.swap = p.costs.Substitute
	}
	return t
}

// restart empties the table and makes its first column.
func (t *table) restart(mayStart bool) {
	t.last.cells, t.prev.cells = t.last.cells[:0], t.prev.cells[:0]
	t.step(nil, mayStart)
}

// matches reports whether the character with the given mask matches the one that ends row.
func (t *table) matches(equal []uint64, row int) bool {
	if t.reversed {
		return has(equal, t.rows-row)
	}
	return has(equal, row-1)
}

// step adds the column of a character. If mayStart, a match may begin after it.
func (t *table) step(equal []uint64, mayStart bool) {
	last, prev := &t.last, &t.prev
	row, reach := t.rows+1, 0
	if len(last.cells) > 0 {
		row, reach = last.first, last.end()
	}
	if len(prev.cells) > 0 && t.swap != infinite {
		row, reach = min(row, prev.first+2), max(reach, prev.end()+1)
	}
	if mayStart {
		row = 0
	}
	next := column{first: row, cells: t.spare[:0], equal: equal}
	kept := 0
	for above := infinite; row <= t.rows && (row <= reach || above <= t.bound); row++ {
		cost := min(above+t.costs.Delete, last.at(row)+t.costs.Insert)
		if diagonal := last.at(row - 1); diagonal < min(cost, infinite) {
			if !t.matches(equal, row) {
				diagonal += t.costs.Substitute
			}
			cost = min(cost, diagonal)
		}
		if swapped := prev.at(row-2) + t.swap; swapped < min(cost, infinite) && t.swaps(last.equal, equal, row) {
			cost = swapped
		}
		if row == 0 && mayStart {
			cost = 0
		}
		above = min(cost, infinite)
		switch {
		case above <= t.bound:
			next.cells = append(next.cells, above)
			kept = len(next.cells)
		case kept == 0:
			next.first++
		default:
			next.cells = append(next.cells, above)
		}
	}
	next.cells = next.cells[:kept]
	t.spare, t.prev, t.last = prev.cells, t.last, next
}

// swaps reports whether two characters match the two that end row, crosswise.
func (t *table) swaps(first, second []uint64, row int) bool {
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
		if t.cost() <= p.k && anchor.mayEnd(line, pos) && !yield(pos, t.cost()) || pos >= to {
			return
		}
		row, size := p.masks.first(line[pos:])
		pos += size
		if t.step(row, anchor.mayStart(line, pos)); anchor >= WholeLine && t.dead() {
			return
		}
	}
}

func (a Anchor) mayStart(line []byte, pos int) bool {
	if a != WholeWord || pos == 0 {
		return a == Anywhere || pos == 0
	}
	r, _ := chars.Last(line[:pos])
	return !chars.IsWord(r)
}

func (a Anchor) mayEnd(line []byte, pos int) bool {
	if a != WholeWord || pos == len(line) {
		return a != WholeLine || pos == len(line)
	}
	r, _ := chars.First(line[pos:])
	return !chars.IsWord(r)
}
