// Package regex matches regular expressions with errors, in time proportional to the size of the
// expression times that of the text.
//
// The cost of a piece of text is the least cost of editing it into a string of the expression.
// Assertions are tested on the text, at the place that the alignment has reached, and are never
// edited. Within a group named "exact", nothing is edited or inserted.
//
// A search has three stages, each dearer than the one before and given less of the text:
//
//   - A vector filter looks for a few short strings of classes, of which every match holds one
//     (cover.go, filter.go).
//   - A deterministic automaton, built as the text calls for it, decides the lines that pass (dfa.go).
//     Where it would need too many states, a bit-parallel simulation does (bitparallel.go).
//   - The dynamic program behind that automaton (table.go) runs backwards over the lines that
//     match, if the caller asks where the matches are (matches.go) or how they align (align.go).
package regex

import (
	"math"
	"slices"
	"sync"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/text/chars"
)

// Infinite exceeds every cost and length, and the sum of two does not overflow.
const Infinite = math.MaxInt / 4

// An Expr is a parsed expression. It is safe for concurrent use.
type Expr struct {
	root              *node
	sets              []*charSet // by number
	groupNames        []string
	form              chars.Form
	testsWordEdges    bool
	shortest, longest int // of its strings
	forward           automaton

	// These are made when they are first needed.
	backward func() automaton
	alphabet func() *alphabet
}

// A Dialect says how the characters of an expression are to be taken.
type Dialect struct {
	IgnoreCase bool
	Form       chars.Form          // in which the texts are
	MapLiteral func(string) string // if not nil, what has been done to the texts before they got that form
}

// Parse reads an expression in Go's syntax.
func Parse(source string, dialect Dialect) (*Expr, error) {
	if dialect.Form != chars.AsWritten {
		// Accents come off later, since that would change the meaning of a range such as [à-ü].
		source = chars.Compose(source)
	}
	tree, err := parse(source, dialect.IgnoreCase)
	if err != nil {
		return nil, err
	}
	c := converter{Dialect: dialect, setOf: map[string]*charSet{}}
	e := &Expr{root: c.convert(tree), groupNames: tree.CapNames()[1:], form: dialect.Form}
	e.sets = c.sets
	e.forward, err = newAutomaton(e.root)
	if err != nil {
		return nil, err
	}
	e.shortest, e.longest = e.root.lengths()
	e.testsWordEdges = slices.ContainsFunc(e.forward, func(s state) bool {
		return s.needs&(atWordEdge|offWordEdge) != 0
	})
	e.backward = sync.OnceValue(e.forward.reversed)
	e.alphabet = sync.OnceValue(e.makeAlphabet)
	return e, nil
}

func (e *Expr) makeAlphabet() *alphabet {
	if !e.testsWordEdges {
		return newAlphabet(e.sets)
	}
	wordChars := newCharSet(len(e.sets), []span{{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}})
	return newAlphabet(append(slices.Clone(e.sets), wordChars))
}

// GroupNames returns the name of each group, or "", in the order of their opening parentheses.
func (e *Expr) GroupNames() []string { return e.groupNames }

// Shortest returns the fewest characters in a string of e.
func (e *Expr) Shortest() int { return e.shortest }

// Rules say what a match is, and what a matcher may use to find it.
type Rules struct {
	Bound                            int // the highest cost of a match, less than Infinite
	Insert, Delete, Substitute, Swap int // Infinite forbids one
	WholeWord, WholeLine             bool

	CacheBytes  int // the memory for deterministic states, in each goroutine
	FilterAfter int // so many bytes are searched before it is worth building a filter
	Level       kernel.Level
}

// most returns how many operations of a cost fit into the bound, which is Infinite if they are free.
func (r *Rules) most(cost int) int {
	if cost == 0 {
		return Infinite
	}
	return r.Bound / cost
}

// errors returns the most operations in a match.
func (r *Rules) errors() int { return r.most(min(r.Insert, r.Delete, r.Substitute, r.Swap)) }

// mode returns the kinds of error that a filter has to allow.
func (r *Rules) mode() kernel.Mode {
	switch {
	case r.Swap <= r.Bound:
		return kernel.Damerau
	case min(r.Insert, r.Delete) <= r.Bound:
		return kernel.Edit
	}
	return kernel.Hamming
}

// A Matcher finds the matches of an expression. It is safe for concurrent use.
type Matcher struct {
	expr       *Expr
	rules      Rules
	startsLine bool // every match starts where its line does
	shortest   int  // no match has fewer characters
	filter     lazyFilter

	mutex sync.Mutex
	idle  []*worker // not a sync.Pool, which would drop what they have learnt at each collection
}

// NewMatcher returns the matcher for an expression under some rules. It is small until it is used.
func NewMatcher(e *Expr, rules Rules) *Matcher {
	return &Matcher{
		expr:       e,
		rules:      rules,
		startsLine: rules.WholeLine || e.root.startsLine(),
		shortest:   e.shortest - rules.most(rules.Delete),
	}
}

// Longest returns the most characters in a match. If nothing bounds them, it is at least Infinite/2.
func (m *Matcher) Longest() int { return m.expr.longest + m.rules.most(m.rules.Insert) }

// Cost returns the least cost of a match in a line that has no line end, or Infinite.
func (m *Matcher) Cost(line []byte) int {
	w := m.takeWorker()
	defer m.putWorker(w)
	return w.lowest(line, 0, len(line), 0)
}
