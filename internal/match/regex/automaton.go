package regex

import "fmt"

// maxStates bounds an automaton, and so the work for one character of text. An alternative of
// 10,000 words is within it.
const maxStates = 100_000

var errTooLarge = fmt.Errorf(
	"the regular expression is too large: with its counts written out, it has more than %d states", maxStates)

// An automaton is Thompson's, laid out in a row. It starts in its first state and accepts in its
// last. A state may have one labelled edge, which leads to the next state, and any number of jumps,
// which read nothing.
//
// The only jumps that lead backwards are those from the end of a loop's body to its start. As
// a body is left only through its end, a path without a cycle has at most one of them.
type automaton []state

type state struct {
	edge
	jumps []int32 // the preferred one first
	exact bool    // it lies within an exact group: no insertion here, and no error on its edge
}

// editable reports whether the edge reads a character that may be changed, swapped or deleted.
func (s *state) editable() bool { return s.set != nil && !s.exact }

// An edge reads a character of set. Without a set it reads nothing, and is open where its
// condition holds. The zero edge is never open.
type edge struct {
	set   *charSet
	needs condition
	mark  int // 2g+1 at the start of group g, 2g+2 at its end, and otherwise 0
}

// A stateSet has a bit for each state.
type stateSet []uint64

func newStateSet(states int) stateSet { return make(stateSet, (states+63)/64) }

func (s stateSet) add(state int) { s[uint(state)/64] |= 1 << (uint(state) % 64) }

func (s stateSet) has(state int) bool { return s[uint(state)/64]>>(uint(state)%64)&1 != 0 }

// A builder appends states. Between its calls, nothing leads out of the last state.
type builder struct {
	states automaton
	exact  bool
}

func newAutomaton(root *node) (automaton, error) {
	b := builder{states: automaton{{}}}
	b.add(root)
	if len(b.states) > maxStates {
		return nil, errTooLarge
	}
	return b.states, nil
}

func (b *builder) last() int32 { return int32(len(b.states) - 1) }

func (b *builder) newState() int32 {
	b.states = append(b.states, state{exact: b.exact})
	return b.last()
}

func (b *builder) addEdge(e edge) {
	b.states[b.last()].edge = e
	b.newState()
}

func (b *builder) jump(from, to int32) {
	b.states[from].jumps = append(b.states[from].jumps, to)
}

// fork gives a state its two jumps: into a repeat's body, and past it.
func (b *builder) fork(from, body, exit int32, lazy bool) {
	b.states[from].jumps = []int32{body, exit}
	if lazy {
		b.states[from].jumps = []int32{exit, body}
	}
}

func (b *builder) add(n *node) {
	if len(b.states) > maxStates {
		return
	}
	switch n.kind {
	case character:
		b.addEdge(edge{set: n.set})
	case assertion:
		b.addEdge(edge{needs: n.needs})
	case sequence:
		for _, child := range n.children {
			b.add(child)
		}
	case choice:
		b.addChoice(n.children)
	case repeat:
		b.addRepeat(n)
	case group:
		outside := b.exact
		b.exact = outside || n.exact
		b.addEdge(edge{needs: always, mark: 2*n.group + 1})
		b.add(n.children[0])
		b.exact = outside
		b.addEdge(edge{needs: always, mark: 2*n.group + 2})
	}
}

func (b *builder) addChoice(alternatives []*node) {
	entry := b.last()
	var ends []int32
	for _, alternative := range alternatives {
		b.jump(entry, b.newState())
		b.add(alternative)
		ends = append(ends, b.last())
	}
	exit := b.newState()
	for _, end := range ends {
		b.jump(end, exit)
	}
}

func (b *builder) addRepeat(n *node) {
	once := func() { b.add(n.children[0]) }
	loop := func() { b.addLoop(once, n.lazy) }
	switch {
	case n.max == unlimited && n.min == 0:
		b.addOptional(loop, n.lazy)
	case n.max == unlimited:
		for range n.min - 1 {
			once()
		}
		loop()
	default:
		// x{0,3} is x?x?x?, not (x(x(x)?)?)?. Then a live copy keeps all later ones live, so
		// that a.{0,30}b has some dozens of deterministic states, and not millions.
		for range n.min {
			once()
		}
		for range n.max - n.min {
			b.addOptional(once, n.lazy)
		}
	}
}

func (b *builder) addLoop(addBody func(), lazy bool) {
	entry := b.last()
	body := b.newState()
	b.jump(entry, body)
	addBody()
	end := b.last()
	b.fork(end, body, b.newState(), lazy)
}

func (b *builder) addOptional(addBody func(), lazy bool) {
	entry := b.last()
	body := b.newState()
	addBody()
	end := b.last()
	exit := b.newState()
	b.jump(end, exit)
	b.fork(entry, body, exit, lazy)
}

// mirror returns the number that a state has in the reversed automaton.
func (a automaton) mirror(i int) int { return len(a) - 1 - i }

// reversed returns the automaton that reads the same strings from right to left.
func (a automaton) reversed() automaton {
	r := make(automaton, len(a))
	for i, s := range a {
		r[a.mirror(i)].exact = s.exact
		if i+1 < len(a) {
			r[a.mirror(i+1)].edge = s.edge
		}
		for _, to := range s.jumps {
			from := &r[a.mirror(int(to))]
			from.jumps = append(from.jumps, int32(a.mirror(i)))
		}
	}
	return r
}
