package sieve

import (
	"cmp"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
)

// Rules say exactly what a match is, where Errors and Mode only bound it. A swap, if the mode has
// any, costs as much as a substitution.
type Rules struct {
	Bound                      int
	Insert, Delete, Substitute int  // each at least 1
	WholeWords                 bool // no word character is just before or after a match
}

// lenient returns rules that pass every match in text that was squeezed. Its symbols do not tell
// what is a word character, and a stray byte that was dropped turns a substitution into a deletion.
func (r Rules) lenient() Rules {
	r.WholeWords = false
	r.Delete = min(r.Delete, r.Substitute)
	return r
}

// A state of the automaton of Wu and Manber is live at a position if so many characters of the
// pattern match text that ends there, at no more than its cost.
type state struct{ matched, cost int }

// A node is a gate whose inputs are other nodes, and not yet cells.
type node struct {
	class   uint8
	inputs  [4]*node // as in kernel.Gate: the match, two errors, and what is free
	initial bool

	depth   int // it exceeds that of every input
	readers int // the inputs of other nodes that are this one
	cell    kernel.Cell
}

// A wiring turns the states that lead to the goal into nodes.
type wiring struct {
	Rules
	classes []uint8 // of the pattern's positions
	swaps   bool

	never, always *node
	states        map[state]*node
	nodes         []*node
}

// newCircuit returns the automaton that fires where a match of the classes ends. It returns nil
// if that is too large, or if the empty string matches.
func newCircuit(classes []uint8, rules Rules, swaps bool) kernel.Circuit {
	deletable := rules.Bound / rules.Delete
	longest := len(classes) + rules.Bound/rules.Insert
	if deletable >= len(classes) || longest > kernel.MaxGates {
		return nil
	}
	w := wiring{Rules: rules, classes: classes, swaps: swaps, states: map[state]*node{}}
	w.never = &node{cell: kernel.Never}
	w.always = &node{cell: kernel.Always}
	w.node(state{len(classes), rules.Bound})
	if len(w.nodes) > kernel.MaxGates {
		return nil
	}
	return w.gates()
}

// node returns the node of a state, and first adds those that it depends on.
func (w *wiring) node(s state) *node {
	if s.matched < 0 || s.cost < 0 || len(w.nodes) > kernel.MaxGates {
		return w.never
	}
	byDeletionsAlone := s.matched <= s.cost/w.Delete
	if byDeletionsAlone && !w.WholeWords {
		return w.always
	}
	if w.states[s] == nil {
		w.states[s] = w.wire(s)
		w.states[s].initial = byDeletionsAlone
	}
	return w.states[s]
}

// wire adds the node of a state: one input for each last step that leads to it.
func (w *wiring) wire(s state) *node {
	inserted := w.never
	if s.matched < len(w.classes) || w.WholeWords { // or else the match had ended before
		inserted = w.node(state{s.matched, s.cost - w.Insert})
	}
	if s.matched == 0 {
		return w.add(gapStream, w.always, inserted, w.never, w.never)
	}
	last := s.matched - 1
	equal := w.node(state{last, s.cost})
	substituted := w.node(state{last, s.cost - w.Substitute})
	free := w.node(state{last, s.cost - w.Delete})
	if w.swaps && last > 0 && s.cost >= w.Substitute {
		before := w.node(state{last - 1, s.cost - w.Substitute})
		half := w.add(w.classes[last], before, w.never, w.never, w.never)
		free = w.add(w.classes[last-1], half, w.never, w.never, free)
	}
	return w.add(w.classes[last], equal, inserted, substituted, free)
}

func (w *wiring) add(class uint8, match, firstError, secondError, free *node) *node {
	n := &node{class: class, inputs: [4]*node{match, firstError, secondError, free}}
	for _, input := range n.inputs {
		n.depth = max(n.depth, input.depth+1)
		input.readers++
	}
	w.nodes = append(w.nodes, n)
	return n
}

// gates orders the nodes by depth, so that neighbours do not wait for each other, and gives each a
// cell. A cell is used again once its last reader has run. It returns nil if the cells run out.
func (w *wiring) gates() (circuit kernel.Circuit) {
	slices.SortStableFunc(w.nodes, func(a, b *node) int { return cmp.Compare(a.depth, b.depth) })
	var unused []kernel.Cell
	for cell := kernel.Cell(kernel.MaxCells - 1); cell >= kernel.FirstCell; cell-- {
		unused = append(unused, cell)
	}
	for _, n := range w.nodes {
		if len(unused) == 0 {
			return nil
		}
		n.cell = unused[len(unused)-1]
		unused = unused[:len(unused)-1]
		circuit = append(circuit, n.gate())
		for _, input := range n.inputs {
			input.readers--
			if input.readers == 0 && input.cell >= kernel.FirstCell {
				unused = append(unused, input.cell)
			}
		}
	}
	return circuit
}

func (n *node) gate() kernel.Gate {
	return kernel.Gate{
		Class:   n.class,
		Match:   n.inputs[0].cell,
		Errors:  [2]kernel.Cell{n.inputs[1].cell, n.inputs[2].cell},
		Free:    n.inputs[3].cell,
		Out:     n.cell,
		Initial: n.initial,
	}
}
