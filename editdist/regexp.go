package editdist

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/approx/approx/internal/match/regex"
	"github.com/approx/approx/internal/text/chars"
)

// A Regexp is a compiled regular expression with a bound on the cost of a match. A RegexpSet
// searches for it. It is safe for concurrent use.
type Regexp struct {
	definition
	matcher *regex.Matcher
	// literals returns patterns that select the same lines at the same costs, if that is faster.
	literals func() []*Pattern
}

// A definition is all that a Regexp is made from.
type definition struct {
	source     string
	opt        Options
	mapLiteral func(string) string
	expr       *regex.Expr
	rules      regex.Rules
}

const (
	// Each goroutine that searches may use so many bytes for the states of a set's automata,
	// or in a large set so many for each.
	regexpCache      = 32 << 20
	leastRegexpCache = 64 << 10
	// An automaton gets through so many bytes in the time that planning its filter takes.
	regexpUnfiltered = 16 << 10
	// From so many words on, a list is found faster by hashing their pieces than by one filter.
	manyLiterals = 48
)

// CompileRegexp prepares an expression in the syntax of package regexp for matches that cost at
// most k. The cost of a piece of text is the least cost of editing it into a string of the
// expression. The assertions ^, $, \b and \B are tested on the text, and are never edited. Within a
// group (?<exact>...), nothing is edited or inserted.
//
// Searching takes time in proportion to the size of the expression times that of the text, or
// less. It is an error if the expression has more than 100,000 states: about one for each character
// and two for each operator, with counts written out. Options.Any and Options.Compare must be unset.
func CompileRegexp(expr string, k int, opt Options) (*Regexp, error) {
	costs, err := opt.costs()
	switch {
	case err != nil:
		return nil, err
	case k < 0:
		return nil, fmt.Errorf("the bound on errors is negative: %d", k)
	case opt.Any != "" || opt.Compare != nil:
		return nil, errors.New("a regular expression has no other wildcards than its own: write . or a class")
	}
	rules := regex.Rules{
		Bound:       min(k, regex.Infinite-1),
		Insert:      costs.Insert,
		Delete:      costs.Delete,
		Substitute:  costs.Substitute,
		Swap:        regex.Infinite,
		WholeWord:   opt.Anchor == WholeWord,
		WholeLine:   opt.Anchor == WholeLine,
		CacheBytes:  regexpCache,
		FilterAfter: regexpUnfiltered,
	}
	if opt.Metric == Damerau {
		rules.Swap = costs.Substitute
	}
	if opt.Costs != nil {
		weights := *opt.Costs // patterns are compiled later, when the caller may have changed its own
		opt.Costs = &weights
	}
	return definition{source: expr, opt: opt, rules: rules}.parse()
}

// parse returns the Regexp for a definition whose expr is missing or out of date.
func (d definition) parse() (*Regexp, error) {
	dialect := regex.Dialect{IgnoreCase: d.opt.IgnoreCase, Form: chars.Form(d.opt.Accents), MapLiteral: d.mapLiteral}
	expr, err := regex.Parse(d.source, dialect)
	if err != nil {
		return nil, err
	}
	d.expr = expr
	return d.newRegexp(), nil
}

func (d definition) newRegexp() *Regexp {
	re := &Regexp{definition: d, matcher: regex.NewMatcher(d.expr, d.rules)}
	re.literals = sync.OnceValue(re.compileLiterals)
	return re
}

func (re *Regexp) compileLiterals() []*Pattern {
	literals, ignoreCase := re.expr.Literals()
	if len(literals) > 1 && len(literals) < manyLiterals {
		return nil
	}
	opt := re.opt
	opt.IgnoreCase = ignoreCase
	var patterns []*Pattern
	for _, literal := range literals {
		p, _ := Compile(literal, re.rules.Bound, opt) // the options have passed before
		patterns = append(patterns, p)
	}
	return patterns
}

// String returns the expression as it was given.
func (re *Regexp) String() string { return re.source }

// Options returns the options as they were given.
func (re *Regexp) Options() Options { return re.opt }

// Shortest returns the number of characters in the shortest string of the expression.
func (re *Regexp) Shortest() int { return re.expr.Shortest() }

// Longest returns the most characters in a match, counted after the treatment of accents.
// If nothing bounds them, it is at least math.MaxInt/8.
func (re *Regexp) Longest() int { return re.matcher.Longest() }

// Limit returns the same expression with a bound of at most k.
func (re *Regexp) Limit(k int) *Regexp {
	if k >= re.rules.Bound {
		return re
	}
	d := re.definition
	d.rules.Bound = max(k, 0)
	return d.newRegexp()
}

// MapLiterals returns the expression for texts that have been put through f, which may turn ’ into ',
// say. Each run of literal characters is replaced by its image, and a class gains those of its
// members. It undoes an earlier call.
func (re *Regexp) MapLiterals(f func(string) string) (*Regexp, error) {
	d := re.definition
	d.mapLiteral = f
	return d.parse()
}

// Needles returns patterns for an index to look up: a line that the expression matches is matched
// by at least one of them. It returns nil if the expression has no parts that are selective enough.
func (re *Regexp) Needles() []*Pattern {
	if literals := re.literals(); literals != nil {
		return slices.Clone(literals)
	}
	opt := Options{Metric: re.opt.Metric, IgnoreCase: true, Accents: re.opt.Accents}
	var patterns []*Pattern
	for _, needle := range re.matcher.Needles() {
		p, _ := Compile(needle.Text, needle.Errors, opt) // the options have passed before
		patterns = append(patterns, p)
	}
	return patterns
}

// A Group is the part of a match that a pair of parentheses stands for.
type Group struct {
	Name       string // of (?<name>...), and otherwise empty
	Start, End int    // in bytes; both are -1 if the match does not pass through the group
}

// Align returns a cheapest alignment of a match with a string of the expression, and the groups in
// the order of their opening parentheses. A group in a loop has the span of its last turn. Of equally
// cheap alignments it prefers the first alternative, and the most turns of a greedy loop.
//
// The match is one that RegexpSet.Matches has found in line; for other spans, both results may be
// nil. Align takes O(size of the expression × length of the match) time.
func (re *Regexp) Align(line []byte, m Match) (CIGAR, []Group) {
	// Assertions look at the neighbours of the match. Those are put in form too, with any marks
	// that they have, but not the rest of a line that may be long.
	const context = 16
	form := chars.Form(re.opt.Accents)
	line = chars.TrimEOL(line)
	before, _ := form.Apply(line[chars.Back(line, m.Start, context):m.Start])
	match, shifts := form.Apply(line[m.Start:m.End])
	after, _ := form.Apply(line[m.End:chars.Forward(line, m.End, context)])
	alignment, ok := re.matcher.Align(slices.Concat(before, match, after), len(before), len(before)+len(match))
	if !ok {
		return nil, nil
	}

	var cigar CIGAR
	for _, op := range alignment.Ops {
		cigar = cigar.with(Run{op, 1})
	}
	inLine := func(offset int) int {
		if offset < 0 {
			return offset
		}
		return m.Start + shifts.Source(offset-len(before))
	}
	var groups []Group
	for i, name := range re.expr.GroupNames() {
		groups = append(groups, Group{name, inLine(alignment.Groups[2*i]), inLine(alignment.Groups[2*i+1])})
	}
	return cigar, groups
}
