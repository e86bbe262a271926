package editdist_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
)

// checkSearch holds every answer of a set to the oracle, on each vector path.
func checkSearch(t *testing.T, patterns []string, k int, opt editdist.Options, text string) {
	rules, bounds := rulesOf(opt), make([]int, len(patterns))
	newSet := func(level kernel.Level) *editdist.Set {
		compiled := make([]*editdist.Pattern, len(patterns))
		for i, p := range patterns {
			compiled[i] = compile(t, p, k, opt).SieveAtOnce(level)
			if len(patterns) > 2 && i%8 > 0 {
				compiled[i].ShareIfPossible()
			}
			bounds[i] = k
		}
		return editdist.NewSet(compiled...)
	}
	about := fmt.Sprintf("%q, k=%d, %+v", patterns, k, *rules)
	set := newSet(kernel.Best)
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
		set = newSet(level)
		for range 3 { // the sieve changes plans as it learns
			var got [][2]int
			for start, end := range set.Lines([]byte(text)) {
				got = append(got, [2]int{start, end})
			}
			require.Equal(t, want, got, "%s on %v", about, level)
			require.Equal(t, len(want), set.Count([]byte(text)), "%s on %v", about, level)
		}
	}
}

func TestSearchAllShortStrings(t *testing.T) {
	t.Parallel()
	text := strings.Join(oracle.Strings("ab ", oracle.Scale(4, 5)), "\n")
	for _, pattern := range oracle.Strings("ab", oracle.Scale(3, 4)) {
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
	t.Parallel()
	for seed := range oracle.Scale(100, 700) {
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
	t.Parallel()
	for seed := range oracle.Scale(24, 200) {
		s := oracle.NewSource(seed)
		k, patterns := s.IntN(3), make([]string, oracle.Pick(s, 10, 10, oracle.Scale(30, 100)))
		for i := range patterns {
			patterns[i] = s.Word(k + 1 + s.IntN(9*(k+1)))
		}
		checkSearch(t, patterns, k, randomOptions(s), s.Text(600, oracle.Pick(s, 0, 8), patterns, k))
	}
}

func TestSearchManyLongPatterns(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(16, 300) {
		s := oracle.NewSource(seed)
		k := 4 + s.IntN(8)
		patterns := make([]string, 4)
		for i := range patterns {
			patterns[i] = s.Word(k * (4 + s.IntN(8)))
		}
		checkSearch(t, patterns, k, randomOptions(s), s.Text(1200, oracle.Pick(s, 0, 8, 300), patterns, k))
	}
}

func TestOnlyManyPatternsShareAPass(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(0)
	s.Alphabet = oracle.Split("eeetttaaooinshrdlucmfw")
	setOf := func(n, length, k int) *editdist.Set {
		var patterns []*editdist.Pattern
		for range n {
			patterns = append(patterns, compile(t, s.Word(length), k, editdist.Options{}))
		}
		return editdist.NewSet(patterns...)
	}
	words, _ := setOf(2, 10, 1).Shared()
	require.Zero(t, words)
	words, _ = setOf(1000, 10, 2).Shared()
	require.Equal(t, 1000, words)
	_, passages := setOf(100, 200, 20).Shared()
	require.Equal(t, 100, passages)

	for _, n := range []int{1, 100} {
		require.Less(t, setOf(n, 200, 2).ScanCost(), setOf(n, 200, 40).ScanCost())
		require.Less(t, setOf(n, 200, 40).ScanCost(), setOf(n, 200, 80).ScanCost())
	}
}

func TestNilSetsAndPatternsMatchNothing(t *testing.T) {
	t.Parallel()
	text := []byte("a whale\n\n\xed\xa0\x80\n")
	for _, set := range []*editdist.Set{nil, {}, editdist.NewSet(), editdist.NewSet(nil, new(editdist.Pattern))} {
		require.Zero(t, set.Limit(1).Count(text))
		require.Empty(t, maps.Collect(set.Lines(text)))
		require.Empty(t, set.Matches(text))
		require.Equal(t, set.Len() == 0, set.ScanCost() == 0)
		_, ok := set.Cost(text)
		require.False(t, ok)
	}
	for _, p := range []*editdist.Pattern{nil, {}} {
		require.Empty(t, p.String())
		require.Zero(t, p.Errors())
		require.Empty(t, slices.Collect(p.Search(text)))
		require.Empty(t, maps.Collect(p.Ends(text)))
		require.Empty(t, maps.Collect(p.Prefixes(text)))
		_, _, ok := p.Align(nil)
		require.False(t, ok)
	}
	whale := compile(t, "whäle", 0, editdist.Options{Accents: editdist.Unaccented})
	require.Equal(t, []editdist.Match{{Pattern: 1, Start: 2, End: 7}}, editdist.NewSet(nil, whale).Matches(text))
}

// A match must be found wherever it lies against the edges of words, tiles and chunks.
func TestMatchAtEveryEdge(t *testing.T) {
	t.Parallel()
	for _, level := range kernel.Levels() {
		for _, c := range []struct{ pattern, match, filler string }{
			{"necessary", "nece_ssa_ry", "x"},
			{"abcde", "ab_c_de", "x"},
			{"自由软件自由", "自由😀软件😀自由", "я"},
			{"abcdef", "ab\x80cd\x80ef", "\x80"},
		} {
			set := editdist.NewSet(compile(t, c.pattern, 2, editdist.Options{}).SieveAtOnce(level))
			for _, edge := range []int{64, kernel.Tile, kernel.Chunk, 2*kernel.Chunk - 64} {
				for at := edge - 64; at < edge+8; at += oracle.Scale(3, 1) {
					before := strings.Repeat(c.filler, at/len(c.filler)) + strings.Repeat("x", at%len(c.filler))
					require.Equal(t, 1, set.Count([]byte(before+c.match)), "%s at %d on %v", c.pattern, at, level)
					require.Equal(t, 2, set.Count([]byte(before+c.match+c.pattern+"\n"+c.match+before)))
				}
			}
		}
	}
}

// Text that fires the sieve all the time makes it change plans between two chunks.
func TestMatchAcrossChangeOfPlan(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"eeeetttzqeeeetttt", "zqeeeeeeeejxkvbgyw", "jxkvbgyweeeeeeeezq"} {
		for shift := range len(pattern) + 1 {
			set := editdist.NewSet(compile(t, pattern, 0, editdist.Options{Anchor: editdist.WholeWord}))
			text := strings.Repeat("\n", shift) + strings.Repeat(pattern+"\n", 8000)
			require.Equal(t, 8000, set.Count([]byte(text)), "%s after %d", pattern, shift)
		}
	}
}
