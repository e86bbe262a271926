package regex

import "math/bits"

// A cell is the cheapest way to reach a state at some place in the text.
type cell struct {
	cost   int
	origin int // the offset at which that way began; of two that cost the same, the greater wins
}

func (c cell) plus(cost int) cell { return cell{c.cost + cost, c.origin} }

func (c cell) beats(other cell) bool {
	return c.cost < other.cost || c.cost == other.cost && c.origin > other.origin
}

// A column has the cells of the live states: those that can be reached within the bound.
type column struct {
	live  stateSet
	cells []cell // by state; the others hold leftovers
}

func newColumn(states int) *column {
	return &column{live: newStateSet(states), cells: make([]cell, states)}
}

// at returns the cell of a state, whose cost is Infinite if it is not live.
func (c *column) at(state int) cell {
	if !c.live.has(state) {
		return cell{cost: Infinite}
	}
	return c.cells[state]
}

// nextLive returns the first live state that is not before from, or -1.
func (c *column) nextLive(from int) int {
	mask := ^uint64(0) << (uint(from) % 64)
	for w := from / 64; w < len(c.live); w++ {
		if word := c.live[w] & mask; word != 0 {
			return w*64 + bits.TrailingZeros64(word)
		}
		mask = ^uint64(0)
	}
	return -1
}

// A table is the dynamic program of Myers and Miller ("Approximate matching of regular
// expressions", 1989), a column at a time. At each place in the text, call close and then read.
// Both take time in proportion to the live states and their jumps.
type table struct {
	states automaton
	rules  Rules

	current *column
	// A swap needs the column before, the character read since, and what holds at the current place.
	previous *column
	lastChar rune
	holds    condition

	next, halfway *column // scratch
}

func newTable(states automaton, rules Rules) *table {
	return &table{
		states:   states,
		rules:    rules,
		current:  newColumn(len(states)),
		previous: newColumn(len(states)),
		next:     newColumn(len(states)),
		halfway:  newColumn(len(states)),
	}
}

// reset leaves no state live.
func (t *table) reset() {
	clear(t.current.live)
	clear(t.previous.live)
}

// begin lets a match begin at the current place, which has the given offset.
func (t *table) begin(origin int) { t.offer(t.current, 0, cell{origin: origin}) }

// result returns the cheapest way through the whole automaton to the current place.
func (t *table) result() cell { return t.current.at(len(t.states) - 1) }

// offer gives a state a cell if that is within the bound and beats what it has, and says if it did.
func (t *table) offer(c *column, state int, value cell) bool {
	if value.cost > t.rules.Bound || c.live.has(state) && !value.beats(c.cells[state]) {
		return false
	}
	c.live.add(state)
	c.cells[state] = value
	return true
}

// close takes all moves that read no text, at a place where the given conditions hold.
func (t *table) close(holds condition) {
	t.holds = holds
	t.spread(t.current, t.rules.Delete)
}

// spread follows jumps, open edges and deletions. One sweep from left to right finds the paths
// that only lead forwards, and a second those with a jump back. No cheapest path has two.
func (t *table) spread(c *column, deletion int) {
	for from := 0; from < len(t.states); {
		again := len(t.states) // the first state that a jump back has improved
		for i := c.nextLive(from); i >= 0; i = c.nextLive(i + 1) {
			s := &t.states[i]
			here := c.cells[i]
			if s.editable() {
				t.offer(c, i+1, here.plus(deletion))
			} else if s.needs&t.holds != 0 {
				t.offer(c, i+1, here)
			}
			for _, to := range s.jumps {
				if t.offer(c, int(to), here) && int(to) < i {
					again = min(again, int(to))
				}
			}
		}
		from = again
	}
}

// read moves past a character of the text.
func (t *table) read(r rune) {
	next := t.next
	clear(next.live)
	for i := t.current.nextLive(0); i >= 0; i = t.current.nextLive(i + 1) {
		s := &t.states[i]
		here := t.current.cells[i]
		if !s.exact {
			t.offer(next, i, here.plus(t.rules.Insert))
		}
		if s.set != nil && s.set.has(r) {
			t.offer(next, i+1, here)
		} else if s.editable() {
			t.offer(next, i+1, here.plus(t.rules.Substitute))
		}
	}
	if t.rules.Swap <= t.rules.Bound {
		// The expression reads this character first, and then the one before it.
		clear(t.halfway.live)
		t.readSwapped(t.previous, t.halfway, r, t.rules.Swap)
		t.spread(t.halfway, Infinite)
		t.readSwapped(t.halfway, next, t.lastChar, 0)
	}
	t.lastChar = r
	t.next = t.previous
	t.previous = t.current
	t.current = next
}

// readSwapped takes the edges that match r and that may be part of a swap.
func (t *table) readSwapped(from, to *column, r rune, cost int) {
	for i := from.nextLive(0); i >= 0; i = from.nextLive(i + 1) {
		if s := &t.states[i]; s.editable() && s.set.has(r) {
			t.offer(to, i+1, from.cells[i].plus(cost))
		}
	}
}

// isEmpty reports whether no match that has begun can still succeed.
func (t *table) isEmpty() bool {
	return t.current.nextLive(0) < 0 && (t.rules.Swap > t.rules.Bound || t.previous.nextLive(0) < 0)
}
