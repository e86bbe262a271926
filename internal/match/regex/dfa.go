package regex

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"

	"github.com/approx/approx/internal/text/chars"
)

// A dfa remembers the steps of a table, so that most characters of the text take one look-up.
// Each of its states is a column, with what the next step needs to know of the character before.
// When its memory is full it forgets everything, so at worst it is about as slow as the table.
//
// Whether a match ends at a place can depend on the character after it. So a state tells of the
// match that ended before the character that led to it, and the end of a line is a symbol too.
type dfa struct {
	matcher  *Matcher
	table    *table
	symbols  symbols
	examples []rune // by symbol: the character that stands for all others, or noChar until one is met

	// A state is known by the offset of its row in moves, which has an entry for each symbol.
	// The entry is the next state, negated if the scan has to look at it, or else unknown.
	moves     []int32
	states    []dfaState // by row
	byKey     map[string]int32
	lineStart int32 // the first state of a line, or unknown

	bytes     int   // that the states take
	clears    int   // how often everything was forgotten
	allowance int64 // each new move takes bytesPerMove from it

	key []byte // scratch
}

type dfaState struct {
	key  string // all that tells it from other states; see encode
	cost int    // of the match that ended before the last symbol, or Infinite
	dead bool   // no match can end later in the line
}

const unknown = 0 // no state has row 0

func newDFA(m *Matcher) *dfa {
	d := &dfa{
		matcher: m,
		table:   newTable(m.expr.forward, m.rules),
		symbols: newSymbols(m.expr.alphabet(), m.rules.WholeWord),
		byKey:   map[string]int32{},
	}
	d.examples = slices.Repeat([]rune{noChar}, d.symbols.count)
	d.forget()
	return d
}

func (d *dfa) state(row int32) *dfaState { return &d.states[uint32(row)/uint32(d.symbols.count)] }

func (d *dfa) forget() {
	clear(d.byKey)
	clear(d.states)
	d.states = append(d.states[:0], dfaState{})
	d.moves = append(d.moves[:0], make([]int32, d.symbols.count)...)
	d.lineStart = unknown
	d.bytes = 0
	d.clears++
}

// ends is worker.ends. If it needs a new move when its allowance is spent, and the bit simulation
// can take over, it returns the first offset that it has not dealt with.
func (d *dfa) ends(line []byte, from, to int, yield func(end, cost int) bool) (stuck int, finished bool) {
	before, _ := charBefore(line, from)
	current := d.start(before)
	for pos := from; pos <= to; {
		current, pos = d.skim(line[:to], pos, current)
		r, size := charAt(line, pos)
		entry := d.moves[int(current)+d.symbols.of(r)]
		if entry == unknown && d.allowance < 0 && d.matcher.suitsBits() {
			return pos, false
		}
		if entry == unknown {
			entry = d.addMove(current, r)
		}
		current = max(entry, -entry)
		if entry < 0 {
			state := d.state(current)
			if state.cost != Infinite && !yield(pos, state.cost) || state.dead {
				break
			}
		}
		pos += max(size, 1)
	}
	return 0, true
}

// skim takes the known moves to states of no interest.
func (d *dfa) skim(text []byte, pos int, current int32) (state int32, end int) {
	moves := d.moves
	for uint(pos) < uint(len(text)) {
		next := moves[int(current)+int(d.symbols.ascii[text[pos]])]
		if next > 0 {
			current = next
			pos++
			continue
		}
		r, size := chars.First(text[pos:])
		next = moves[int(current)+d.symbols.of(r)]
		if next <= 0 {
			break
		}
		current = next
		pos += size
	}
	return current, pos
}

// start returns the state in which nothing has been read, after the given character.
func (d *dfa) start(before rune) int32 {
	if before == noChar && d.lineStart != unknown {
		return d.lineStart
	}
	d.table.reset()
	state := d.intern(before, Infinite)
	if before == noChar {
		d.lineStart = state
	}
	return state
}

// addMove works out the entry for a state and a character.
func (d *dfa) addMove(current int32, r rune) int32 {
	d.allowance -= bytesPerMove
	symbol := d.symbols.of(r)
	if d.examples[symbol] == noChar {
		d.examples[symbol] = r
	}
	r = d.examples[symbol]

	t := d.table
	before := d.decode(d.state(current).key)
	holds := d.matcher.between(before, r)
	if holds&mayStart != 0 {
		t.begin(0)
	}
	t.close(holds)
	cost := Infinite
	if holds&mayEnd != 0 {
		cost = t.result().cost
	}
	if r == noChar {
		t.reset()
	} else {
		t.read(r)
	}

	clears := d.clears
	entry := d.intern(r, cost)
	if cost != Infinite || d.state(entry).dead {
		entry = -entry
	}
	if d.clears == clears { // or else the current state is gone
		d.moves[int(current)+symbol] = entry
	}
	return entry
}

// intern returns the state that stands for the table as it is, after the given character.
func (d *dfa) intern(last rune, cost int) int32 {
	live := d.encode(last, cost)
	if state, ok := d.byKey[string(d.key)]; ok {
		return state
	}
	const overhead = 80 // of an entry in states, and one in byKey
	size := 4*d.symbols.count + len(d.key) + overhead
	if d.bytes+size > d.matcher.rules.CacheBytes {
		d.forget()
	}
	d.bytes += size

	key := string(d.key)
	state := int32(len(d.moves))
	dead := live == 0 && last != noChar && d.matcher.startsLine
	d.byKey[key] = state
	if len(d.states) == cap(d.states) { // append would grow them by a quarter, and copy four times as much
		d.states = slices.Grow(d.states, len(d.states))
		d.moves = slices.Grow(d.moves, len(d.moves))
	}
	d.states = append(d.states, dfaState{key: key, cost: cost, dead: dead})
	d.moves = append(d.moves, make([]int32, d.symbols.count)...)
	return state
}

// encode writes the table into d.key, and returns the number of cells that it wrote.
// A key is varints: the cost, the last character plus 1, and then the cells of the current column
// and of the previous one. A cell is its state plus 1 and its cost, and a 0 ends a column.
func (d *dfa) encode(last rune, cost int) (cells int) {
	t := d.table
	key := binary.AppendUvarint(d.key[:0], uint64(cost))
	key = binary.AppendUvarint(key, uint64(d.simplify(last)+1))
	appendCell := func(state, cost int) {
		key = binary.AppendUvarint(key, uint64(state+1))
		key = binary.AppendUvarint(key, uint64(cost))
		cells++
	}
	for i := t.current.nextLive(0); i >= 0; i = t.current.nextLive(i + 1) {
		appendCell(i, t.current.cells[i].cost)
	}
	key = append(key, 0)
	if swapBound := t.rules.Bound - t.rules.Swap; swapBound >= 0 {
		for i := t.previous.nextLive(0); i >= 0; i = t.previous.nextLive(i + 1) {
			if cost := t.previous.cells[i].cost; cost <= swapBound && t.states[i].editable() {
				appendCell(i, cost)
			}
		}
	}
	key = append(key, 0)
	d.key = key
	return cells
}

// decode sets the table from a key, and returns the last character.
func (d *dfa) decode(key string) (last rune) {
	d.key = append(d.key[:0], key...)
	rest := d.key
	next := func() int {
		value, size := binary.Uvarint(rest)
		rest = rest[size:]
		return int(value)
	}
	t := d.table
	t.reset()
	next() // the cost has no bearing on what follows
	t.lastChar = rune(next() - 1)
	for _, c := range [...]*column{t.current, t.previous} {
		for state := next(); state != 0; state = next() {
			c.live.add(state - 1)
			c.cells[state-1] = cell{cost: next()}
		}
	}
	return t.lastChar
}

// simplify returns one character for all that have the same bearing on the step after them.
func (d *dfa) simplify(r rune) rune {
	rules := &d.matcher.rules
	switch {
	case r == noChar || rules.Swap <= rules.Bound:
		return r
	case d.matcher.expr.testsWordEdges && syntax.IsWordChar(r):
		return 'a'
	case rules.WholeWord && chars.IsWord(r):
		return 'é' // a word character for the anchor, but not for \b
	}
	return ' '
}
