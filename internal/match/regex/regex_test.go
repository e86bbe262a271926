package regex

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/testing/regexoracle"
)

// A trial is an expression under some rules, for the engines and for the oracle.
type trial struct {
	regexoracle.Sample
	rules   oracle.Rules
	k       int
	matcher *Matcher
	program *regexoracle.Program
}

func (c *trial) String() string { return fmt.Sprintf("%q, k=%d, %+v", c.Expr, c.k, c.rules) }

func newTrial(t *testing.T, sample regexoracle.Sample, rules oracle.Rules, k int) *trial {
	expr, err := Parse(sample.Expr, Dialect{IgnoreCase: rules.IgnoreCase})
	require.NoError(t, err)
	weight := func(cost int) int {
		if cost == oracle.Infinite {
			return Infinite
		}
		return cost
	}
	matcher := NewMatcher(expr, Rules{
		Bound:      k,
		Insert:     weight(rules.Insert),
		Delete:     weight(rules.Delete),
		Substitute: weight(rules.Substitute),
		Swap:       weight(rules.Swap),
		WholeWord:  rules.Word,
		WholeLine:  rules.Line,
		CacheBytes: 1 << 20,
	})
	return &trial{sample, rules, k, matcher, regexoracle.New(sample.Expr, rules)}
}

// allowMoves says how many moves the dfa may work out before it gives way to the bit simulation.
func (c *trial) allowMoves(moves int64) {
	w := c.matcher.takeWorker()
	w.dfa.allowance = moves * bytesPerMove
	c.matcher.putWorker(w)
}

// randomTrial sometimes leaves so little memory that states are forgotten and columns made again.
// It forces either engine, or a change from one to the other.
func randomTrial(t *testing.T, s *oracle.Source, depth, literalLength int) *trial {
	sample := regexoracle.Random(s, depth, literalLength)
	c := newTrial(t, sample, regexoracle.RandomRules(s), oracle.Pick(s, 0, 1, 1, 2, 2, 3, 5, 1000))
	c.matcher.rules.CacheBytes = oracle.Pick(s, 0, 2000, 1<<20, 1<<20)
	c.allowMoves(oracle.Pick[int64](s, -1e9, 5, 1e9))
	return c
}

func (c *trial) randomLine(s *oracle.Source) string {
	var line string
	for range 1 + s.IntN(2) {
		line += s.Word(s.IntN(3)) + s.Mutate(c.Example(), s.IntN(3))
	}
	characters := oracle.Split(line + s.Word(s.IntN(3)))
	return strings.Join(characters[:min(len(characters), 24)], "")
}

func (c *trial) checkCost(t *testing.T, line string) {
	want := c.program.Cost(line)
	if want > c.k {
		want = Infinite
	}
	if got := c.matcher.Cost([]byte(line)); got != want {
		t.Fatalf("%v in %q: cost %d, want %d", c, line, got, want)
	}
}

func TestCostOfAllShortLines(t *testing.T) {
	t.Parallel()
	lines := oracle.Strings("ab ", oracle.Scale(4, 5))
	for seed := range oracle.Scale(150, 2000) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("ab ")
		c := randomTrial(t, s, 4, 2)
		for _, line := range lines {
			c.checkCost(t, line)
		}
	}
}

func TestCostsMatchesAndAlignments(t *testing.T) {
	t.Parallel()
	matched := 0
	seeds := oracle.Scale(600, 15000)
	for seed := range seeds {
		s := oracle.NewSource(seed)
		trials := []*trial{randomTrial(t, s, 4, 3)}
		if s.OneIn(4) {
			trials = append(trials, newTrial(t, regexoracle.Random(s, 2, 3), trials[0].rules, trials[0].k))
		}
		var matchers []*Matcher
		var programs []*regexoracle.Program
		for _, c := range trials {
			matchers = append(matchers, c.matcher)
			programs = append(programs, c.program)
		}
		for range 3 {
			line := oracle.Pick(s, trials...).randomLine(s)
			trials[0].checkCost(t, line)
			var got []oracle.Match
			for _, m := range Matches(matchers, []byte(line)) {
				got = append(got, oracle.Match{Pattern: m.Matcher, Start: m.Start, End: m.End, Cost: m.Cost})
				trials[m.Matcher].checkAlignment(t, line, m)
				matched++
			}
			require.Equal(t, regexoracle.Matches(programs, trials[0].k, line), got, "%v in %q", trials, line)
		}
	}
	require.Greater(t, matched, seeds)
}

// checkAlignment checks that the operations use up the match, and can cost what it does.
func (c *trial) checkAlignment(t *testing.T, line string, m Match) {
	a, ok := c.matcher.Align([]byte(line), m.Start, m.End)
	ops := string(a.Ops)
	gaps := strings.Count(ops, "I")*c.rules.Delete + strings.Count(ops, "D")*c.rules.Insert
	highest := gaps + strings.Count(ops, "X")*c.rules.Substitute
	lowest := highest
	if c.rules.Swap != oracle.Infinite {
		lowest -= strings.Count(ops, "XX") * c.rules.Substitute
	}
	read := len(ops) - strings.Count(ops, "I")
	if !ok || read != len(oracle.Split(line[m.Start:m.End])) || m.Cost < lowest || m.Cost > highest {
		t.Fatalf("%v in %q: %+v is aligned as %q", c, line, m, ops)
	}
	for span := range slices.Chunk(a.Groups, 2) {
		absent := span[0] == -1 && span[1] == -1
		if !absent && !slices.IsSorted([]int{m.Start, span[0], span[1], m.End}) {
			t.Fatalf("%v in %q: %+v has the groups %v", c, line, m, a.Groups)
		}
	}
}

func TestNoErrorsIsGoRegexp(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(1500, 30000) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("abé _")
		c := newTrial(t, regexoracle.Random(s, 4, 2), oracle.Unit("edit"), 0)
		line := []byte(c.randomLine(s))
		re := regexp.MustCompile(c.Expr)
		re.Longest()
		require.Equal(t, re.Match(line), c.matcher.Cost(line) == 0, "%v in %q", c, line)

		want := slices.DeleteFunc(re.FindAllSubmatchIndex(line, -1), func(m []int) bool { return m[0] == m[1] })
		matches := Matches([]*Matcher{c.matcher}, line)
		require.Len(t, matches, len(want), "%v in %q", c, line)
		// Dialects differ on whether a loop may take an empty turn.
		groupsAgree := !slices.ContainsFunc(c.matcher.expr.root.all(), (*node).repeatsEmpty)
		for i, m := range matches {
			require.Equal(t, want[i][:2], []int{m.Start, m.End}, "%v in %q", c, line)
			if a, _ := c.matcher.Align(line, m.Start, m.End); groupsAgree && re.NumSubexp() > 0 {
				require.Equal(t, want[i][2:], a.Groups, "%v in %q", c, line)
			}
		}
	}
}

func (n *node) all() []*node {
	nodes := []*node{n}
	for _, child := range n.children {
		nodes = append(nodes, child.all()...)
	}
	return nodes
}

func (n *node) repeatsEmpty() bool {
	if n.kind != repeat {
		return false
	}
	shortest, _ := n.children[0].lengths()
	return shortest == 0
}

func lineStarts(m *Matcher, text string) (starts []int) {
	m.Lines([]byte(text), func(start, _ int) bool {
		starts = append(starts, start)
		return true
	})
	return starts
}

// matchingLines decides each line without the filter.
func matchingLines(m *Matcher, text string) (starts []int) {
	start := 0
	for line := range strings.Lines(text) {
		if m.Cost([]byte(oracle.Text(line))) != Infinite {
			starts = append(starts, start)
		}
		start += len(line)
	}
	return starts
}

func (c *trial) randomText(s *oracle.Source, size int) string {
	var examples []string
	for range 20 {
		examples = append(examples, c.Example())
	}
	return s.Text(size, oracle.Pick(s, 2, 10, 60, 300), examples, min(c.k, 3))
}

func TestFilterLosesNothing(t *testing.T) {
	t.Parallel()
	filtered := 0
	seeds := oracle.Scale(250, 4000)
	for seed := range seeds {
		s := oracle.NewSource(seed)
		c := newTrial(t, regexoracle.Random(s, 3, 7), regexoracle.RandomRules(s), s.IntN(4))
		text := c.randomText(s, oracle.Pick(s, 500, 2000, 2000, 2000, 2000, 2*kernel.Chunk+500))
		want := matchingLines(c.matcher, text)
		for _, level := range kernel.Levels() {
			rules := c.matcher.rules
			rules.Level = level
			m := NewMatcher(c.matcher.expr, rules)
			require.Equal(t, want, lineStarts(m, text), "%v on %v", c, level)
			if m.filter.sieve != nil && len(want) > 0 {
				filtered++
			}
		}
	}
	require.Greater(t, filtered, seeds/4)
}

// Every cover must be lossless, also those that a sieve takes up only on hostile text.
func TestCoversAndNeedlesLoseNothing(t *testing.T) {
	t.Parallel()
	checked := 0
	seeds := oracle.Scale(600, 15000)
	for seed := range seeds {
		s := oracle.NewSource(seed)
		c := newTrial(t, regexoracle.Random(s, 3, 6), regexoracle.RandomRules(s), s.IntN(4))
		p := planner{
			speller:  speller{symbols: folded, maxWords: 1 + s.IntN(8), maxLength: 2 + s.IntN(12)},
			estimate: func(probe) (cost, hits float64) { return s.Float64(), 0 },
			swaps:    c.matcher.rules.mode() == kernel.Damerau,
		}
		var random []Needle
		for _, probe := range p.plan(c.matcher.expr.root, c.matcher.rules.errors()).cheapest(1) {
			texts := c.matcher.expr.asStrings([]word{probe.word})
			if texts == nil {
				random = nil
				break
			}
			random = append(random, Needle{texts[0], probe.errors})
		}
		rules := oracle.Unit([]string{"edit", "hamming", "damerau"}[c.matcher.rules.mode()])
		rules.IgnoreCase = true
		covers := [][]Needle{random, c.matcher.Needles()}
		for range 12 {
			line := s.Mutate(c.Example(), s.IntN(c.k+1))
			for _, needles := range covers {
				if needles == nil || c.matcher.Cost([]byte(line)) == Infinite {
					continue
				}
				checked++
				holds := func(n Needle) bool { return rules.Cost(n.Text, line) <= n.Errors }
				require.True(t, slices.ContainsFunc(needles, holds), "%v: %q holds none of %v", c, line, needles)
			}
		}
	}
	require.Greater(t, checked, 2*seeds)
}

// One swap must not spoil two probes, even where they would best lie side by side.
func TestSwapBetweenProbes(t *testing.T) {
	t.Parallel()
	c := newTrial(t, regexoracle.Sample{Expr: "abc(d)efgh"}, oracle.Unit("damerau"), 1)
	longAndExact := func(p probe) (cost, hits float64) { return float64(p.errors), 1 / float64(len(p.word)) }
	p := planner{speller: speller{symbols: folded, maxWords: 4, maxLength: 8}, estimate: longAndExact, swaps: true}
	probes := p.plan(c.matcher.expr.root, 1).cheapest(0.1)
	for i := range 7 {
		line := []byte("abcdefgh")
		line[i], line[i+1] = line[i+1], line[i]
		isIntact := func(p probe) bool { return p.errors == 0 && strings.Contains(string(line), string(p.word)) }
		require.True(t, slices.ContainsFunc(probes, isIntact), "%s", line)
	}
}

func TestMemoryIsBounded(t *testing.T) {
	t.Parallel()
	// The deterministic automaton has a state for each choice of the last 20 letters.
	c := newTrial(t, regexoracle.Sample{Expr: "a[ab]{20}ccc"}, oracle.Unit("edit"), 1)
	c.matcher.rules.CacheBytes = 20_000
	c.allowMoves(1e9)
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split("ab")
	c.checkCost(t, s.Word(3000)+"cc")
	d := c.matcher.takeWorker().dfa
	require.Greater(t, d.clears, 10)
	require.LessOrEqual(t, 4*len(d.moves), 20_000)
}

func TestHistoryHoldsOnlyLiveStates(t *testing.T) {
	t.Parallel()
	line := oracle.Fibonacci(2000)
	m := newTrial(t, regexoracle.Sample{Expr: line}, oracle.Unit("edit"), 2).matcher
	h := newHistory(m, m.takeWorker().backwardTable(), []byte(line), 0, len(line))
	require.Zero(t, h.toFinish(0, 0))
	for _, column := range h.columns {
		require.LessOrEqual(t, cap(column), 5, "two errors stray at most two states to each side")
	}
}

func TestEndlessStatesGiveWayToBits(t *testing.T) {
	t.Parallel()
	for _, metric := range []string{"edit", "hamming", "damerau"} {
		// The states fill more than two words.
		c := newTrial(t, regexoracle.Sample{Expr: `^a*(b|a[ab]{20})+(ab|ba){15}c\b`}, oracle.Unit(metric), 3)
		c.allowMoves(10)
		for seed := range 10 {
			s := oracle.NewSource(seed)
			s.Alphabet = oracle.Split("ab")
			c.checkCost(t, s.Word(100)+s.Mutate(strings.Repeat("abba", 8)+"c", seed/2))
		}
		w := c.matcher.takeWorker()
		require.NotNil(t, w.bits)
		require.Less(t, len(w.dfa.states), 20+1400/bytesPerMove) // the lines have under 1,400 bytes
	}
}

func TestCountedGapsHaveFewStates(t *testing.T) {
	t.Parallel()
	c := newTrial(t, regexoracle.Sample{Expr: "a.{0,30}c"}, oracle.Unit("edit"), 0)
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split("abbbbbbb")
	c.checkCost(t, s.Word(3000))
	require.Less(t, len(c.matcher.takeWorker().dfa.states), 100)
}
