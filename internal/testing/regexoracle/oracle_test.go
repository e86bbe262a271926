package regexoracle

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// A path is one string of an expression: its characters and assertions, in order.
type path []token

// A token is a label, or with none the edge of an exact group.
type token struct {
	label *syntax.Regexp
	exact bool // the place after it is within an exact group
}

// enumerate lists the paths of re on which no loop has more than so many turns. It gives up if there are too many.
func enumerate(re *syntax.Regexp, exact bool, turns int) (paths []path, ok bool) {
	inside := exact || re.Name == "exact"
	var subs [][]path
	for _, sub := range re.Sub {
		some, ok := enumerate(sub, inside, turns)
		if !ok {
			return nil, false
		}
		subs = append(subs, some)
	}
	const most = 400
	product := func(factors ...[]path) []path {
		all := []path{{}}
		for _, tails := range factors {
			var longer []path
			for _, head := range all[:min(len(all), most+1)] {
				for _, tail := range tails {
					longer = append(longer, slices.Concat(head, tail))
				}
			}
			all = longer
		}
		return all
	}
	switch re.Op {
	case syntax.OpLiteral:
		paths = []path{{}}
		for _, letter := range letters(re) {
			paths[0] = append(paths[0], token{letter, exact})
		}
	case syntax.OpConcat, syntax.OpEmptyMatch:
		paths = product(subs...)
	case syntax.OpCapture:
		paths = product([]path{{{exact: inside}}}, subs[0], []path{{{exact: exact}}})
	case syntax.OpAlternate:
		paths = slices.Concat(subs...)
	case syntax.OpQuest:
		paths = append([]path{{}}, subs[0]...)
	case syntax.OpStar, syntax.OpPlus:
		for n := range turns + 1 {
			if n > 0 || re.Op == syntax.OpStar {
				paths = append(paths, product(slices.Repeat(subs, n)...)...)
			}
		}
	default:
		paths = []path{{{re, exact}}}
	}
	return paths, len(paths) <= most
}

// cost tries every way to edit text[j:end] into the path. Exact says whether the place before the path is.
func (p path) cost(rules *oracle.Rules, exact bool, text []string, j, end int) int {
	best := oracle.Infinite
	if j < end && !exact && rules.Insert < oracle.Infinite {
		best = min(best, rules.Insert+p.cost(rules, exact, text, j+1, end))
	}
	if len(p) == 0 && j == end {
		return 0
	}
	if len(p) == 0 {
		return best
	}
	first := p[0]
	after := func(cost, read int) {
		if j+read <= end && cost < best {
			best = min(best, cost+p[1:].cost(rules, first.exact, text, j+read, end))
		}
	}
	if !isCharacter(first.label) {
		if passes(first.label, text, j) {
			after(0, 0)
		}
		return best
	}
	if j < end && reads(first.label, text[j]) {
		after(0, 1)
	}
	if exact {
		return best
	}
	after(rules.Substitute, 1)
	after(rules.Delete, 0)
	if j+2 <= end && reads(first.label, text[j+1]) {
		rest := p[1:]
		for len(rest) > 0 && passes(rest[0].label, text, j+1) {
			rest = rest[1:]
		}
		if len(rest) > 0 && isCharacter(rest[0].label) && !rest[0].exact && reads(rest[0].label, text[j]) {
			best = min(best, rules.Swap+rest[1:].cost(rules, false, text, j+2, end))
		}
	}
	return best
}

func TestAgainstEnumeration(t *testing.T) {
	t.Parallel()
	const longest = 3 // a cheapest path needs no more turns of a loop than the text has characters
	texts := oracle.Strings("ab ", longest)
	checked := 0
	seeds := oracle.Scale(150, 1500)
	for seed := range seeds {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("ab ")
		expr := Random(s, 3, 2).Expr
		rules := RandomRules(s)
		paths, ok := enumerate(parse(expr, rules.IgnoreCase), false, longest)
		if !ok {
			continue
		}
		checked++
		program := New(expr, rules)
		for _, line := range texts {
			text := oracle.Split(line)
			start := s.IntN(2) * s.IntN(len(text)+1)
			for end, got := range program.From(text, start) {
				want := oracle.Infinite
				for _, p := range paths {
					want = min(want, p.cost(&rules, false, text, start, end))
				}
				if got != want {
					t.Fatalf("%q on %q[%d:%d], %+v: got %d, want %d", expr, line, start, end, rules, got, want)
				}
			}
		}
	}
	require.Greater(t, checked, seeds*3/4)
}

func TestLiteralsCostWhatTheyDoInTheTextbook(t *testing.T) {
	t.Parallel()
	for seed := range 500 {
		s := oracle.NewSource(seed)
		rules := RandomRules(s)
		literal := s.Word(s.IntN(6))
		line := s.Word(2) + s.Mutate(literal, 2) + s.Word(2)
		require.Equal(t, rules.Cost(literal, line), New(quote(literal), rules).Cost(line), "%q in %q", literal, line)
	}
}

func TestNoErrorsIsGoRegexp(t *testing.T) {
	t.Parallel()
	for seed := range 1000 {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("abé _")
		sample := Random(s, 4, 2)
		line := s.Word(s.IntN(2)) + s.Mutate(sample.Example(), s.IntN(2)) + s.Word(s.IntN(2))
		got := New(sample.Expr, oracle.Unit("damerau")).Cost(line) == 0
		require.Equal(t, regexp.MustCompile(sample.Expr).MatchString(line), got, "%q in %q", sample.Expr, line)
	}
}
