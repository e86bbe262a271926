package regex

import (
	"encoding/binary"
	"regexp/syntax"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// A dfa remembers the steps of a table, so that most characters of the text take one look-up.
// Each of its states is a column, with what the next step needs to know of the character before.
// When its memory is full it forgets everything, so at worst it is as slow as the table.
//
// Whether a match ends at a place can depend on the character after it. So a state tells of the
// match that ended before the character that led to it, and the end of a line is a symbol too.
//
// A dfa serves one goroutine at a time.
type dfa struct {
	matcher *Matcher
	table   *table
	reverse *table // see backwardTable

	// A state is known by the offset of its row in moves, which has an entry for each symbol.
	// The entry is the next state, negated if the scan has to look at it, or else unknown.
	moves  []int32
	width  int
	states []dfaState // by row
	byKey  map[string]int32
	bytes  int // that the states take
	clears int // how often everything was forgotten

	lineStart int32      // the first state of a line, or unknown
	ascii     [256]int32 // the symbols of the bytes; wideSymbol for those beyond ASCII
	examples  []rune     // by symbol: the character that stands for all others, or noChar until one is met
	key       []byte     // scratch
}

type dfaState struct {
	key  string // all that tells it from other states; see encode
	cost int    // of the match that ended before the last symbol, or Infinite
	dead bool   // no match can end later in the line
}

const unknown = 0 // no state has row 0

// The symbols are these two, and then the classes of the alphabet.
const (
	wideSymbol = iota // its moves stay unknown, so the fast loop needs no test for such a byte
	endSymbol
	firstClass
)

func newDFA(m *Matcher) *dfa {
	d := &dfa{
		matcher: m,
		table:   newTable(m.expr.forward, m.rules),
		width:   firstClass + m.expr.alphabet().size,
		byKey:   map[string]int32{},
	}
	if m.rules.WholeWord {
		d.width += m.expr.alphabet().size
	}
	for r := range rune(utf8.RuneSelf) {
		d.ascii[r] = int32(d.symbol(r))
	}
	for range d.width {
		d.examples = append(d.examples, noChar)
	}
	d.forget()
	return d
}

// backwardTable returns a table that reads from right to left. The dfa only keeps it for its user.
func (d *dfa) backwardTable() *table {
	if d.reverse == nil {
		d.reverse = newTable(d.matcher.expr.backward(), d.matcher.rules)
	}
	return d.reverse
}

// symbol returns the entry for r in a row. For whole words, each class has two.
func (d *dfa) symbol(r rune) int {
	if r == noChar {
		return endSymbol
	}
	alphabet := d.matcher.expr.alphabet()
	if d.matcher.rules.WholeWord && chars.IsWord(r) {
		return firstClass + alphabet.size + alphabet.class(r)
	}
	return firstClass + alphabet.class(r)
}

func (d *dfa) forget() {
	clear(d.byKey)
	clear(d.states)
	d.states = append(d.states[:0], dfaState{})
	d.moves = append(d.moves[:0], make([]int32, d.width)...)
	d.lineStart = unknown
	d.bytes = 0
	d.clears++
}

// lowest returns the least cost of a match within line[from:to], or Infinite.
// It stops at the first cost that is enough.
func (d *dfa) lowest(line []byte, from, to, enough int) int {
	lowest := Infinite
	d.ends(line, from, to, func(_, cost int) bool {
		lowest = min(lowest, cost)
		return lowest > enough
	})
	return lowest
}

// ends calls yield, left to right, with each offset at which a match within line[from:to] ends,
// and the least cost of one.
func (d *dfa) ends(line []byte, from, to int, yield func(end, cost int) bool) {
	before, _ := charBefore(line, from)
	current := d.start(before)
	for pos := from; pos <= to; {
		current, pos = d.skim(line[:to], pos, current)
		r, size := charAt(line, pos)
		current = d.move(current, r)
		if current < 0 {
			current = -current
			state := &d.states[int(current)/d.width]
			if state.cost != Infinite && !yield(pos, state.cost) || state.dead {
				return
			}
		}
		pos += max(size, 1)
	}
}

// skim takes the known moves to states of no interest, as far as the text is ASCII.
func (d *dfa) skim(text []byte, pos int, current int32) (state int32, end int) {
	moves := d.moves
	for ; uint(pos) < uint(len(text)); pos++ {
		next := moves[current+d.ascii[text[pos]]]
		if next <= 0 {
			break
		}
		current = next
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

// move returns the entry for a state and a character, after working it out if it is unknown.
func (d *dfa) move(current int32, r rune) int32 {
	symbol := d.symbol(r)
	if entry := d.moves[int(current)+symbol]; entry != unknown {
		return entry
	}
	if d.examples[symbol] == noChar {
		d.examples[symbol] = r
	}
	r = d.examples[symbol]

	t := d.table
	before := d.decode(d.states[int(current)/d.width].key)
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
	if cost != Infinite || d.states[int(entry)/d.width].dead {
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
	size := 4*d.width + len(d.key) + overhead
	if d.bytes+size > d.matcher.rules.CacheBytes {
		d.forget()
	}
	d.bytes += size

	key := string(d.key)
	state := int32(len(d.moves))
	dead := live == 0 && last != noChar && d.matcher.startsLine
	d.byKey[key] = state
	d.states = append(d.states, dfaState{key: key, cost: cost, dead: dead})
	d.moves = append(d.moves, make([]int32, d.width)...)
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
			if cost := t.previous.cells[i].cost; cost <= swapBound && t.states[i].maySwap() {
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
			c.set(state-1, cell{cost: next()})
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
