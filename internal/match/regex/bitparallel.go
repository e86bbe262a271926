package regex

import "math/bits"

// A bitSimulation runs the automaton in machine words, after Wu and Manber ("Fast text searching
// allowing errors", 1992). Row d has a bit for each state that can be reached at a cost of at most d.
// Labelled edges lead to the next state, so one shift takes them all.
//
// A character takes some tens of nanoseconds. That is far more than a known move of a dfa, and far
// less than a new one: it serves expressions like C.{8}H.{12}C, whose deterministic states never end.
type bitSimulation struct {
	matcher *Matcher
	symbols *symbols
	states  automaton

	loose    stateSet // not within an exact group
	editable stateSet // loose, with an edge that reads a character
	silent   stateSet // with a jump, or an edge that reads nothing
	tested   condition

	// These are filled as they are needed.
	equal    []stateSet           // by symbol: the states whose edge reads it
	closures [mayStart][]stateSet // by what holds, and state: what it reaches without reading

	current, previous, next []stateSet // rows
	closed, halfway, none   stateSet   // scratch, and the empty set
}

// addSuccessors adds the state after each that is in all of a, b and c.
func (s stateSet) addSuccessors(a, b, c stateSet) {
	var carry uint64
	for w := range s {
		word := a[w] & b[w] & c[w]
		s[w] |= word<<1 | carry
		carry = word >> 63
	}
}

// suitsBits reports whether the rows are few and short. Free deletions would make a row depend on itself.
func (m *Matcher) suitsBits() bool {
	const mostStates, mostRows = 2048, 16
	return len(m.expr.forward) <= mostStates && m.rules.Bound < mostRows && m.rules.Delete > 0
}

func newBitSimulation(m *Matcher, symbols *symbols) *bitSimulation {
	b := &bitSimulation{matcher: m, symbols: symbols, states: m.expr.forward, equal: make([]stateSet, symbols.count)}
	for _, set := range []*stateSet{&b.loose, &b.editable, &b.silent, &b.closed, &b.halfway, &b.none} {
		*set = b.newSet()
	}
	for range m.rules.Bound + 1 {
		b.current = append(b.current, b.newSet())
		b.previous = append(b.previous, b.newSet())
		b.next = append(b.next, b.newSet())
	}
	for i, s := range b.states {
		if !s.exact {
			b.loose.add(i)
		}
		if s.editable() {
			b.editable.add(i)
		}
		if s.needs != 0 || s.jumps != nil {
			b.silent.add(i)
		}
		b.tested |= s.needs
	}
	return b
}

func (b *bitSimulation) newSet() stateSet { return newStateSet(len(b.states)) }

// ends is worker.ends.
func (b *bitSimulation) ends(line []byte, from, to int, yield func(end, cost int) bool) {
	for d := range b.current {
		clear(b.current[d])
		clear(b.previous[d])
	}
	before, _ := charBefore(line, from)
	equalBefore := b.none
	for pos := from; ; {
		r, size := charAt(line, pos)
		holds := b.matcher.between(before, r)
		b.close(holds)
		if cost := b.result(); cost != Infinite && holds&mayEnd != 0 && !yield(pos, cost) {
			return
		}
		if pos >= to {
			return
		}
		equal := b.readersOf(r)
		b.read(equal, equalBefore, holds)
		before = r
		equalBefore = equal
		pos += size
	}
}

// result returns the lowest row that has the last state, or Infinite. Each row includes the one below.
func (b *bitSimulation) result() int {
	cost := Infinite
	for d := len(b.current) - 1; d >= 0 && b.current[d].has(len(b.states)-1); d-- {
		cost = d
	}
	return cost
}

// below returns the row from which an operation of the given cost leads to row d.
func (b *bitSimulation) below(rows []stateSet, d, cost int) stateSet {
	if cost > d {
		return b.none
	}
	return rows[d-cost]
}

// close lets a match begin if it may, and takes all moves that read no text.
func (b *bitSimulation) close(holds condition) {
	if holds&mayStart != 0 {
		b.current[0].add(0)
	}
	for d, row := range b.current {
		row.addSuccessors(b.below(b.current, d, b.matcher.rules.Delete), b.editable, b.editable)
		b.spread(row, b.below(b.current, d, 1), holds)
	}
}

// spread adds to row what its states reach for free, and a set for which that is done already.
func (b *bitSimulation) spread(row, done stateSet, holds condition) {
	closed := b.closed
	copy(closed, done)
	for w, word := range row {
		for pending := word & b.silent[w] &^ closed[w]; pending != 0; pending &^= closed[w] {
			for v, reached := range b.closure(w*64+bits.TrailingZeros64(pending), holds) {
				closed[v] |= reached
			}
		}
	}
	for w, word := range closed {
		row[w] |= word
	}
}

// read moves past a character, given the states that read it and those that read the one before.
func (b *bitSimulation) read(equal, equalBefore stateSet, holds condition) {
	rules := &b.matcher.rules
	for d, row := range b.next {
		same := b.current[d]
		substituted := b.below(b.current, d, rules.Substitute)
		inserted := b.below(b.current, d, rules.Insert)
		var carry uint64
		for w := range row {
			leaving := same[w]&equal[w] | substituted[w]&b.editable[w]
			row[w] = leaving<<1 | carry | inserted[w]&b.loose[w]
			carry = leaving >> 63
		}
		if rules.Swap <= d {
			clear(b.halfway)
			b.halfway.addSuccessors(b.previous[d-rules.Swap], b.editable, equal)
			b.spread(b.halfway, b.none, holds)
			row.addSuccessors(b.halfway, b.editable, equalBefore)
		}
	}
	b.previous, b.current, b.next = b.current, b.next, b.previous
}

func (b *bitSimulation) readersOf(r rune) stateSet {
	symbol := b.symbols.of(r)
	if b.equal[symbol] == nil {
		b.equal[symbol] = b.newSet()
		for i, s := range b.states {
			if s.set != nil && s.set.has(r) {
				b.equal[symbol].add(i)
			}
		}
	}
	return b.equal[symbol]
}

// closure returns a state, and all that it reaches for free where the given conditions hold.
func (b *bitSimulation) closure(state int, holds condition) stateSet {
	holds &= b.tested
	if b.closures[holds] == nil {
		b.closures[holds] = make([]stateSet, len(b.states))
	}
	if b.closures[holds][state] == nil {
		b.closures[holds][state] = b.newSet()
		b.reach(b.closures[holds][state], state, holds)
	}
	return b.closures[holds][state]
}

func (b *bitSimulation) reach(reached stateSet, state int, holds condition) {
	if reached.has(state) {
		return
	}
	reached.add(state)
	if b.states[state].needs&holds != 0 {
		b.reach(reached, state+1, holds)
	}
	for _, to := range b.states[state].jumps {
		b.reach(reached, int(to), holds)
	}
}
