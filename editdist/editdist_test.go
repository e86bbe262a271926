package editdist_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/agnivade/levenshtein"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/tuning"
)

// The texts here are short, and must go through the sieve all the same.
func TestMain(m *testing.M) {
	tuning.Unsieved = 0
	m.Run()
}

var metrics = []editdist.Metric{editdist.Edit, editdist.Hamming, editdist.Damerau}

func rulesOf(opt editdist.Options) *oracle.Rules {
	r := oracle.Unit(opt.Metric.String())
	if c := opt.Costs; c != nil {
		r = oracle.Weighted(opt.Metric.String(), c.Insert, c.Delete, c.Substitute)
	}
	r.IgnoreCase, r.Any, r.Compare = opt.IgnoreCase, opt.Any, opt.Compare
	r.Word, r.Line = opt.Anchor == editdist.WholeWord, opt.Anchor == editdist.WholeLine
	return &r
}

func randomOptions(s *oracle.Source) editdist.Options {
	opt := editdist.Options{Metric: oracle.Pick(s, metrics...), IgnoreCase: s.OneIn(3)}
	if s.OneIn(4) {
		opt.Costs = &editdist.Costs{Insert: s.IntN(4), Delete: s.IntN(4), Substitute: s.IntN(4)}
	}
	if s.OneIn(4) {
		opt.Any = "?"
	}
	if s.OneIn(8) {
		opt.Compare = editdist.Table(map[rune]string{'a': "bé", 'б': "в0", 'c': "gt"})
	}
	if s.OneIn(3) {
		opt.Anchor = oracle.Pick(s, editdist.WholeWord, editdist.WholeLine)
	}
	return opt
}

func compile(t *testing.T, pattern string, k int, opt editdist.Options) *editdist.Pattern {
	p, err := editdist.Compile(pattern, k, opt)
	require.NoError(t, err)
	return p
}

// checkPair holds the distance and the alignment of two strings to the oracle.
func checkPair(t *testing.T, a, b string, k int, opt editdist.Options) {
	rules := rulesOf(opt)
	want := rules.Distance(a, b)
	cigar, got, ok := compile(t, a, k, opt).Align([]byte(b))
	restore := tuning.Set(&tuning.Cells, 0)
	replayed, _, _ := compile(t, a, k, opt).Align([]byte(b))
	if restore(); !slices.Equal(replayed, cigar) {
		t.Fatalf("%q to %q, %+v: %v from checkpoints, and %v without", a, b, *rules, replayed, cigar)
	}
	if ok != (want <= k && want < oracle.Infinite) || ok && got != want {
		t.Fatalf("%q to %q, k=%d, %+v: got %d %v, want %d", a, b, k, *rules, got, ok, want)
	}
	if !ok {
		return
	}
	// The runs must use up both strings, and cost what the distance says.
	pattern, text, cost := oracle.Split(a), oracle.Split(b), 0
	for _, run := range cigar {
		p, s := pattern, text
		if run.Op != 'D' {
			p, pattern = pattern[:run.Length], pattern[run.Length:]
		}
		if run.Op != 'I' {
			s, text = text[:run.Length], text[run.Length:]
		}
		switch run.Op {
		case 'I':
			cost += run.Length * rules.Delete
		case 'D':
			cost += run.Length * rules.Insert
		default:
			gapless := *rules
			gapless.Insert, gapless.Delete = oracle.Infinite, oracle.Infinite
			if run.Op == '=' {
				gapless.Substitute, gapless.Swap = oracle.Infinite, oracle.Infinite
			}
			row := gapless.Prefixes(p, s)
			cost += row[len(row)-1]
		}
	}
	if len(pattern)+len(text) > 0 || cost != want {
		t.Fatalf("%q to %q, %+v: %v costs %d, want %d", a, b, *rules, cigar, cost, want)
	}
}

func TestAllShortPairs(t *testing.T) {
	for _, all := range [][]string{oracle.Strings("ab", 6), oracle.Strings("aé\xff", 4)} {
		for _, a := range all {
			for i, b := range all {
				for _, metric := range metrics {
					checkPair(t, a, b, i%7, editdist.Options{Metric: metric})
				}
			}
		}
	}
}

func TestRandomPairs(t *testing.T) {
	for seed := range 3000 {
		s := oracle.NewSource(seed)
		a := s.Word(oracle.Pick(s, s.IntN(12), s.IntN(12), 62+s.IntN(5), 126+s.IntN(5)))
		if seed%100 == 0 {
			a = s.Word(600)
		}
		checkPair(t, a, s.Mutate(a, s.IntN(9)), oracle.Pick(s, s.IntN(3), s.IntN(12), editdist.Unbounded), randomOptions(s))
	}
}

func TestAgreesWithAnotherLevenshtein(t *testing.T) {
	word := rapid.StringOfN(rapid.SampledFrom([]rune("abcя自")), 0, 200, -1)
	rapid.Check(t, func(t *rapid.T) {
		a, b := word.Draw(t, "a"), word.Draw(t, "b")
		got, err := editdist.Distance(a, b, editdist.Options{})
		require.NoError(t, err)
		require.Equal(t, levenshtein.ComputeDistance(a, b), got)
	})
}

func TestComparisons(t *testing.T) {
	for _, c := range []struct {
		compare editdist.Comparison
		a, b    string
		want    int
	}{
		{editdist.DontCare("N"), "ANGT", "ACNA", 1},
		{editdist.Table(map[rune]string{'R': "AG"}), "RRRA", "AGCR", 2},
		{editdist.Arithmetic("01234567", 1), "0034x", "7254y", 3},
	} {
		got, err := editdist.Distance(c.a, c.b, editdist.Options{Metric: editdist.Hamming, Compare: c.compare})
		require.NoError(t, err)
		require.Equal(t, c.want, got, "%s to %s", c.a, c.b)
	}
}

func TestAlignmentHasFewestGaps(t *testing.T) {
	cigar, _, _ := compile(t, "abx", 2, editdist.Options{}).Align([]byte("bax"))
	require.Equal(t, "2X1=", cigar.String())
}

func TestBadArguments(t *testing.T) {
	_, err := editdist.Distance("a", "ab", editdist.Options{Metric: editdist.Hamming})
	require.ErrorIs(t, err, editdist.ErrLengths)
	_, err = editdist.Compile("a", -1, editdist.Options{})
	require.ErrorContains(t, err, "negative")
	for _, opt := range []editdist.Options{{Metric: 3}, {Anchor: -1}, {Costs: &editdist.Costs{Insert: -1}}} {
		_, err = editdist.Compile("a", 1, opt)
		require.Error(t, err)
	}
}

// checkSearch holds every answer of a set to the oracle, on each vector path.
func checkSearch(t *testing.T, patterns []string, k int, opt editdist.Options, text string) {
	rules, bounds := rulesOf(opt), make([]int, len(patterns))
	newSet := func() *editdist.Set {
		compiled := make([]*editdist.Pattern, len(patterns))
		for i, p := range patterns {
			compiled[i], bounds[i] = compile(t, p, k, opt), k
		}
		return editdist.NewSet(compiled...)
	}
	about := fmt.Sprintf("%q, k=%d, %+v", patterns, k, *rules)
	set := newSet()
	var want [][2]int
	start := 0
	for line := range strings.Lines(text) {
		cost := oracle.Infinite
		for _, p := range patterns {
			cost = min(cost, rules.Cost(p, oracle.Text(line)))
		}
		if got, ok := set.Cost([]byte(line)); ok != (cost <= k) || ok && got != cost {
			t.Fatalf("%s in %q: cost %d %v, want %d", about, line, got, ok, cost)
		}
		if cost <= k {
			want = append(want, [2]int{start, start + len(line)})
		}
		if cost <= k && len(line) < 100 && (len(want) < 4 || len(line) < 10) {
			var got []oracle.Match
			for _, m := range set.Matches([]byte(line)) {
				got = append(got, oracle.Match(m))
			}
			require.Equal(t, rules.Matches(patterns, bounds, oracle.Text(line)), got, "%s in %q", about, line)
		}
		start += len(line)
	}
	for _, level := range kernel.Levels() {
		restore := kernel.Force(level)
		set = newSet()
		for range 3 { // the sieve changes plans as it learns
			var got [][2]int
			for start, end := range set.Lines([]byte(text)) {
				got = append(got, [2]int{start, end})
			}
			require.Equal(t, want, got, "%s on %v", about, level)
			require.Equal(t, len(want), set.Count([]byte(text)), "%s on %v", about, level)
		}
		restore()
	}
}

func TestSearchAllShortStrings(t *testing.T) {
	text := strings.Join(oracle.Strings("ab ", 5), "\n")
	for _, pattern := range oracle.Strings("ab", 4) {
		for k := range 3 {
			for _, metric := range metrics {
				for anchor := range editdist.WholeLine + 1 {
					checkSearch(t, []string{pattern}, k, editdist.Options{Metric: metric, Anchor: anchor}, text)
				}
			}
		}
	}
}

func TestSearchRandomText(t *testing.T) {
	for seed := range 700 {
		s := oracle.NewSource(seed)
		m, size := oracle.Pick(s, 1+s.IntN(8), 4+s.IntN(12), 4+s.IntN(30), 60+s.IntN(80)), 2000
		if m < 20 && s.OneIn(3) {
			size = 2*kernel.Chunk + s.IntN(kernel.Chunk)
		}
		patterns, k := []string{s.Word(m)}, oracle.Pick(s, s.IntN(4), s.IntN(m/2+2))
		if s.OneIn(6) {
			patterns = append(patterns, s.Word(m))
		}
		checkSearch(t, patterns, k, randomOptions(s), s.Text(size, oracle.Pick(s, 3, 30, 30, size), patterns, k))
	}
}

func TestSearchManyPatterns(t *testing.T) {
	for seed := range 40 {
		s := oracle.NewSource(seed)
		k, patterns := s.IntN(3), make([]string, 100)
		for i := range patterns {
			patterns[i] = s.Word((k + 1) * (3 + s.IntN(7)))
		}
		checkSearch(t, patterns, k, randomOptions(s), s.Text(600, oracle.Pick(s, 0, 8), patterns, k))
	}
}

// A match must be found wherever it lies against the edges of words, tiles and chunks.
func TestMatchAtEveryEdge(t *testing.T) {
	for _, level := range kernel.Levels() {
		restore := kernel.Force(level)
		for _, c := range []struct{ pattern, match, filler string }{
			{"necessary", "nece_ssa_ry", "x"}, {"abcde", "ab_c_de", "x"}, {"自由软件自由", "自由😀软件😀自由", "я"}, {"abcdef", "ab\x80cd\x80ef", "\x80"},
		} {
			set := editdist.NewSet(compile(t, c.pattern, 2, editdist.Options{}))
			for _, edge := range []int{64, kernel.Tile, kernel.Chunk, 2*kernel.Chunk - 64} {
				for at := edge - 64; at < edge+8; at++ {
					before := strings.Repeat(c.filler, at/len(c.filler)) + strings.Repeat("x", at%len(c.filler))
					require.Equal(t, 1, set.Count([]byte(before+c.match)), "%s at %d on %v", c.pattern, at, level)
					require.Equal(t, 2, set.Count([]byte(before+c.match+c.pattern+"\n"+c.match+before)))
				}
			}
		}
		restore()
	}
}

// Text that fires the sieve all the time makes it change plans between two chunks.
func TestMatchAcrossChangeOfPlan(t *testing.T) {
	for _, pattern := range []string{"eeeetttzqeeeetttt", "zqeeeeeeeejxkvbgyw", "jxkvbgyweeeeeeeezq"} {
		for shift := range len(pattern) + 1 {
			set := editdist.NewSet(compile(t, pattern, 0, editdist.Options{Anchor: editdist.WholeWord}))
			text := strings.Repeat("\n", shift) + strings.Repeat(pattern+"\n", 8000)
			require.Equal(t, 8000, set.Count([]byte(text)), "%s after %d", pattern, shift)
		}
	}
}
