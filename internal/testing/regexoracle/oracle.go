// Package regexoracle is the plain dynamic program of Myers and Miller ("Approximate matching of
// regular expressions", 1989), for tests to hold the engines to. It shares only Go's parser with
// them, and makes no attempt at speed.
package regexoracle

import (
	"cmp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/testing/oracle"
)

// A Program is Thompson's automaton for an expression, with the rules of a distance.
// Its states are numbered in topological order, but for the edges that close loops.
type Program struct {
	rules oracle.Rules
	exact []bool // by state
	edges []edge // sorted by their source
}

// An edge reads what its label says: a character or an assertion. Without a label it reads nothing.
type edge struct {
	from, to int
	label    *syntax.Regexp
}

// New returns the program for an expression, which must be valid.
func New(expr string, rules oracle.Rules) *Program {
	p := &Program{rules: rules}
	p.add(parse(expr, rules.IgnoreCase), p.newState(false), false)
	slices.SortStableFunc(p.edges, func(a, b edge) int { return a.from - b.from })
	return p
}

func parse(expr string, ignoreCase bool) *syntax.Regexp {
	flags := syntax.Perl
	if ignoreCase {
		flags |= syntax.FoldCase
	}
	tree, err := syntax.Parse(expr, flags)
	if err != nil {
		panic(err)
	}
	return tree.Simplify()
}

func (p *Program) newState(exact bool) int {
	p.exact = append(p.exact, exact)
	return len(p.exact) - 1
}

// step adds an edge to a new state, and returns that.
func (p *Program) step(from int, label *syntax.Regexp, exact bool) int {
	to := p.newState(exact)
	p.edges = append(p.edges, edge{from, to, label})
	return to
}

// add appends the states for re after one, and returns the last.
func (p *Program) add(re *syntax.Regexp, from int, exact bool) int {
	switch re.Op {
	case syntax.OpLiteral:
		for _, letter := range letters(re) {
			from = p.step(from, letter, exact)
		}
		return from
	case syntax.OpConcat, syntax.OpEmptyMatch:
		for _, sub := range re.Sub {
			from = p.add(sub, from, exact)
		}
		return from
	case syntax.OpCapture:
		inside := exact || re.Name == "exact"
		return p.step(p.add(re.Sub[0], p.step(from, nil, inside), inside), nil, exact)
	case syntax.OpAlternate, syntax.OpStar, syntax.OpPlus, syntax.OpQuest:
		var ends []int
		for _, sub := range re.Sub {
			start := p.step(from, nil, exact)
			end := p.add(sub, start, exact)
			ends = append(ends, end)
			if re.Op == syntax.OpStar || re.Op == syntax.OpPlus {
				p.edges = append(p.edges, edge{from: end, to: start})
			}
		}
		if re.Op == syntax.OpStar || re.Op == syntax.OpQuest {
			ends = append(ends, from)
		}
		exit := p.newState(exact)
		for _, end := range ends {
			p.edges = append(p.edges, edge{from: end, to: exit})
		}
		return exit
	}
	return p.step(from, re, exact)
}

// letters cuts a literal into literals of one character.
func letters(literal *syntax.Regexp) (all []*syntax.Regexp) {
	for _, r := range literal.Rune {
		all = append(all, &syntax.Regexp{Op: syntax.OpLiteral, Flags: literal.Flags, Rune: []rune{r}})
	}
	return all
}

// isCharacter reports whether a label reads a character. An empty class has none to read.
func isCharacter(label *syntax.Regexp) bool {
	return label != nil && (len(label.Rune) > 0 || label.Op == syntax.OpAnyChar || label.Op == syntax.OpAnyCharNotNL)
}

// reads reports whether a label matches a character. An invalid byte b is U+DC00 + b.
func reads(label *syntax.Regexp, character string) bool {
	r, _ := utf8.DecodeRuneInString(character)
	if !utf8.ValidString(character) {
		r = 0xDC00 + rune(character[0])
	}
	switch label.Op {
	case syntax.OpLiteral:
		foldable := label.Flags&syntax.FoldCase != 0 && utf8.ValidRune(r) && utf8.ValidRune(label.Rune[0])
		return r == label.Rune[0] || foldable && strings.EqualFold(character, string(label.Rune))
	case syntax.OpCharClass:
		for pair := range slices.Chunk(label.Rune, 2) {
			if pair[0] <= r && r <= pair[1] {
				return true
			}
		}
		return false
	}
	return label.Op == syntax.OpAnyChar || r != '\n'
}

// passes reports whether a label that reads no character lets an alignment through before text[j].
func passes(label *syntax.Regexp, text []string, j int) bool {
	if label == nil {
		return true
	}
	isWord := func(i int) bool { return 0 <= i && i < len(text) && syntax.IsWordChar(rune(text[i][0])) }
	switch label.Op {
	case syntax.OpBeginLine, syntax.OpBeginText:
		return j == 0
	case syntax.OpEndLine, syntax.OpEndText:
		return j == len(text)
	case syntax.OpWordBoundary:
		return isWord(j-1) != isWord(j)
	case syntax.OpNoWordBoundary:
		return isWord(j-1) == isWord(j)
	}
	return false
}

func (p *Program) newColumn() []int { return slices.Repeat([]int{oracle.Infinite}, len(p.exact)) }

// sweep takes the moves that read no text, before text[j]. Two sweeps find all cheapest paths.
func (p *Program) sweep(column []int, deletion int, text []string, j int) {
	for range 2 {
		for _, e := range p.edges {
			if isCharacter(e.label) && !p.exact[e.from] {
				column[e.to] = min(column[e.to], column[e.from]+deletion)
			} else if passes(e.label, text, j) {
				column[e.to] = min(column[e.to], column[e.from])
			}
		}
	}
}

// swapped returns the column after half of a swap, in which the expression reads a character.
func (p *Program) swapped(column []int, character string) []int {
	next := p.newColumn()
	for _, e := range p.edges {
		if isCharacter(e.label) && !p.exact[e.from] && reads(e.label, character) {
			next[e.to] = column[e.from]
		}
	}
	return next
}

// lastRow returns the cost of each match of text that ends before text[j], by j, where a match may
// begin wherever mayStart allows.
func (p *Program) lastRow(text []string, mayStart func(int) bool) (costs []int) {
	var columns [][]int
	for j := range len(text) + 1 {
		column := p.newColumn()
		if j > 0 {
			p.read(columns[j-1], column, text[j-1])
		}
		if j > 1 && p.rules.Swap < oracle.Infinite {
			half := p.swapped(columns[j-2], text[j-1])
			p.sweep(half, oracle.Infinite, text, j-1)
			for state, cost := range p.swapped(half, text[j-2]) {
				column[state] = min(column[state], cost+p.rules.Swap)
			}
		}
		if mayStart(j) {
			column[0] = 0
		}
		p.sweep(column, p.rules.Delete, text, j)
		columns = append(columns, column)
		costs = append(costs, column[len(column)-1])
	}
	return costs
}

// read takes the insertions, matches and substitutions of a character.
func (p *Program) read(before, column []int, character string) {
	for state, exact := range p.exact {
		if !exact {
			column[state] = min(column[state], before[state]+p.rules.Insert)
		}
	}
	for _, e := range p.edges {
		if isCharacter(e.label) && reads(e.label, character) {
			column[e.to] = min(column[e.to], before[e.from])
		} else if isCharacter(e.label) && !p.exact[e.from] {
			column[e.to] = min(column[e.to], before[e.from]+p.rules.Substitute)
		}
	}
}

// From returns the cost of text[start:j], by j. It is oracle.Infinite where there is none.
func (p *Program) From(text []string, start int) []int {
	return p.lastRow(text, func(j int) bool { return j == start })
}

// mayBorder reports whether a match may border on text[i].
func (p *Program) mayBorder(text []string, i int) bool {
	if i < 0 || i == len(text) {
		return true
	}
	r, _ := utf8.DecodeRuneInString(text[i])
	isWord := r == '_' || unicode.In(r, unicode.L, unicode.Nd, unicode.M)
	return !p.rules.Line && (!p.rules.Word || !isWord)
}

// Cost returns the least cost of a match in line, or oracle.Infinite.
func (p *Program) Cost(line string) int {
	text := oracle.Split(line)
	best := oracle.Infinite
	for j, cost := range p.lastRow(text, func(j int) bool { return p.mayBorder(text, j-1) }) {
		if p.mayBorder(text, j) {
			best = min(best, cost)
		}
	}
	return best
}

// Matches picks the matches in line that cost at most k, best first.
func Matches(programs []*Program, k int, line string) []oracle.Match {
	text := oracle.Split(line)
	offsets := []int{0}
	for i, character := range text {
		offsets = append(offsets, offsets[i]+len(character))
	}
	var all []oracle.Match
	for number, p := range programs {
		for i := range text {
			for j, cost := range p.From(text, i) {
				if j > i && cost <= min(k, oracle.Infinite-1) && p.mayBorder(text, i-1) && p.mayBorder(text, j) {
					all = append(all, oracle.Match{Pattern: number, Start: offsets[i], End: offsets[j], Cost: cost})
				}
			}
		}
	}
	slices.SortFunc(all, func(a, b oracle.Match) int {
		return cmp.Or(a.Cost-b.Cost, a.Start-b.Start, b.End-a.End, a.Pattern-b.Pattern)
	})
	var picked []oracle.Match
	for _, c := range all {
		if !slices.ContainsFunc(picked, func(m oracle.Match) bool { return m.Start < c.End && c.Start < m.End }) {
			picked = append(picked, c)
		}
	}
	slices.SortFunc(picked, func(a, b oracle.Match) int { return a.Start - b.Start })
	return picked
}
