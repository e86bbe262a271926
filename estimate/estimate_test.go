package estimate

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

func sketch(t *testing.T, text string, opt Options) *Sketch {
	prepared, err := NewText([]byte(text))
	require.NoError(t, err)
	s, err := prepared.Sketch(opt)
	require.NoError(t, err)
	return s
}

// check holds a sketch to what its kind guarantees.
func check(t *testing.T, s *Sketch, text string, patterns []string) {
	opt := s.opt
	for i, pattern := range patterns {
		truth := len(oracle.Occurrences(text, pattern))
		if pattern == "" || strings.Contains(pattern, "\n") {
			truth = 0
		}
		e := s.Estimate(pattern, Method(i%3))
		ok := e.Low <= truth && truth <= e.High && float64(e.Low) <= e.Count && e.Count <= float64(e.High)
		switch {
		case opt.Kind == Uniform:
			ok = ok && e.High-e.Low < opt.Threshold
		case opt.Kind == Thin:
			ok = ok && (opt.Level > 0 || e.Count == float64(truth))
		case opt.Depth > 0:
			ok = ok && (len(pattern) > opt.Depth || e.Low == e.High)
		default:
			ok = ok && (e.Low == e.High || e.High < opt.Threshold)
		}
		if !ok {
			t.Fatalf("%+v: %q occurs %d times in %.300q, but got %+v", opt, pattern, truth, text, e)
		}
	}
}

func randomOptions(s *oracle.Source, kind Kind) Options {
	opt := Options{Kind: kind, Threshold: 1 + s.IntN(oracle.Pick(s, 3, 9, 40)), Observe: 1 + s.IntN(3), Level: s.IntN(5), Uncorrected: s.OneIn(3)}
	if opt.Remove = 1 + s.IntN(opt.Observe); kind == Pruned && s.OneIn(2) {
		opt.Depth = 1 + s.IntN(5)
	}
	return opt
}

func TestAllShortTexts(t *testing.T) {
	s, patterns := oracle.NewSource(1), append(oracle.Strings("ab", 5), "c", "ac", "a\n")
	for _, text := range slices.Concat(oracle.Strings("ab", 10), oracle.Strings("ab\n", 7)) {
		for kind := range Thin + 1 {
			check(t, sketch(t, text, randomOptions(s, kind)), text, patterns)
		}
	}
}

func TestSavedSketchesOfLongerTexts(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sketch")
	for seed := range 80 {
		s := oracle.NewSource(seed)
		text := strings.ReplaceAll(s.Text(3000, 30, []string{s.Word(9), s.Word(4)}, 1), "\r", "")
		text = oracle.Pick(s, text, text, strings.Repeat("a", 700), oracle.Fibonacci(900))
		var patterns []string
		for range 150 {
			tail := text[s.IntN(len(text)):]
			patterns = append(patterns, s.Mutate(tail[:min(len(tail), s.IntN(oracle.Pick(s, 6, 14, 14, 800)))], s.IntN(4)/3))
		}
		for kind := range Thin + 1 {
			require.NoError(t, sketch(t, text, randomOptions(s, kind)).Save(path))
			saved, err := Open(path)
			require.NoError(t, err)
			check(t, saved, text, patterns)
		}
	}
}

func TestWordChains(t *testing.T) {
	for seed := range 200 {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("abc ")
		text, opt := strings.ReplaceAll(s.Text(300, 14, []string{"ab"}, 0), "\r", ""), randomOptions(s, Thin)
		thin := sketch(t, text, opt)
		for range 20 {
			pattern, truth := s.Word(1+s.IntN(3))+"*"+s.Word(1+s.IntN(3))+"*"+s.Word(s.IntN(2)), 0
			chain := regexp.MustCompile(`\A` + strings.ReplaceAll(pattern, "*", ".*"))
			for i := range len(text) {
				if chain.MatchString(text[i:]) {
					truth++
				}
			}
			e := thin.Estimate(pattern, MOL)
			require.True(t, truth <= e.High && (opt.Level > 0 || truth == e.High), "%+v: %q in %q: %d, got %+v", opt, pattern, text, truth, e)
		}
	}
}

func TestWorkedExamples(t *testing.T) {
	text := newText([]byte("banabananab\n"))
	nodes, err := text.nodes(2, leafDepth, 0)
	require.NoError(t, err)
	var labels []string
	for _, n := range nodes {
		labels = append(labels, string(text.text[text.sa()[n.from]:][:n.depth]))
	}
	require.Equal(t, []string{"", "a", "ab", "ana", "anab", "b", "bana", "na", "nab"}, labels)
	require.Equal(t, exactly(3), sketch(t, "banabananab", Options{Threshold: 2}).Estimate("an", MOL))

	// Rows of the commonest letters make the map remove the ones that the paper does.
	words, filler := "kitten\nsitten\nsittin\n", strings.Repeat("i", 30)+strings.Repeat("e", 20)+"\n"
	require.Equal(t, 2, sketch(t, words+filler, Options{Kind: Thin, Level: 1}).Estimate("*itten", MOL).High)
	require.Equal(t, 3, sketch(t, words+filler, Options{Kind: Thin, Level: 2}).Estimate("*itten", MOL).High)
	water := sketch(t, strings.Repeat("water\n", 4)+"war\nwar\n"+strings.Repeat("et", 20), Options{Kind: Thin, Level: 2})
	require.Equal(t, Estimate{3, 0, 6}, water.Estimate("water", MOL))
	require.Equal(t, Estimate{3, 0, 6}, water.Estimate("war", MOL))
}

func TestEstimators(t *testing.T) {
	// With ab and bc known, KVI takes ab × c, and the other two ab × bc / b.
	s := sketch(t, strings.Repeat("ab\nbc\nc\n", 10)+"abc\nb", Options{Threshold: 10})
	require.InDelta(t, 11*21/54.0, s.Estimate("abc", KVI).Count, 1e-9)
	require.InDelta(t, 11*11/22.0, s.Estimate("abc", MO).Count, 1e-9)
	require.InDelta(t, 11*11/22.0, s.Estimate("abc", MOL).Count, 1e-9)
}

func TestBudget(t *testing.T) {
	s := oracle.NewSource(3)
	text, _ := NewText([]byte(s.Text(20_000, 40, []string{s.Word(9)}, 1)))
	for _, opt := range []Options{{}, {Kind: Uniform}, {Kind: Pruned}, {Kind: Pruned, Depth: 1}, {Kind: Thin}} {
		opt.Budget = 6000
		best, err := text.Sketch(opt)
		require.NoError(t, err)
		require.LessOrEqual(t, best.Size(), opt.Budget)
		finer := best.Options()
		if finer.Threshold, finer.Level = finer.Threshold-1, max(finer.Level-1, 0); finer.Depth > 0 {
			finer.Depth++
		}
		next, err := text.Sketch(finer)
		require.NoError(t, err)
		require.Greater(t, next.Size(), opt.Budget, "%+v", finer)
		opt.Budget = 100
		_, err = text.Sketch(opt)
		require.ErrorContains(t, err, "the smallest takes")
	}
}
