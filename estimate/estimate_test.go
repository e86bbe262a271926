package estimate

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/storetest"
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
			ok = ok && e.Count >= float64(truth) && (opt.Level > 0 || e.Count == float64(truth))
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
	opt := Options{
		Kind:        kind,
		Threshold:   1 + s.IntN(oracle.Pick(s, 3, 9, 40)),
		Observe:     1 + s.IntN(3),
		Level:       s.IntN(5),
		Uncorrected: s.OneIn(3),
	}
	opt.Remove = 1 + s.IntN(opt.Observe)
	if kind == Pruned && s.OneIn(2) {
		opt.Depth = 1 + s.IntN(5)
	}
	return opt
}

func TestAllShortTexts(t *testing.T) {
	t.Parallel()
	s, patterns := oracle.NewSource(1), append(oracle.Strings("ab", 5), "c", "ac", "a\n")
	texts := slices.Concat(oracle.Strings("ab", oracle.Scale(7, 10)), oracle.Strings("ab\n", oracle.Scale(4, 7)))
	for _, text := range texts {
		for kind := range Thin + 1 {
			check(t, sketch(t, text, randomOptions(s, kind)), text, patterns)
		}
	}
}

func TestSavedSketchesOfLongerTexts(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "sketch")
	for seed := range oracle.Scale(8, 80) {
		s := oracle.NewSource(seed)
		text := strings.ReplaceAll(s.Text(3000, 30, []string{s.Word(9), s.Word(4)}, 1), "\r", "")
		text = oracle.Pick(s, text, text, strings.Repeat("a", 700), oracle.Fibonacci(900))
		var patterns []string
		for range 150 {
			tail := text[s.IntN(len(text)):]
			length := min(len(tail), s.IntN(oracle.Pick(s, 6, 14, 14, oracle.Scale(80, 800))))
			patterns = append(patterns, s.Mutate(tail[:length], s.IntN(4)/3))
		}
		for kind := range Thin + 1 {
			require.NoError(t, sketch(t, text, randomOptions(s, kind)).Save(path))
			saved, err := Open(path)
			require.NoError(t, err)
			check(t, saved, text, patterns)
		}
	}
}

func TestWorkedExamples(t *testing.T) {
	t.Parallel()
	text := newText([]byte("banabananab\n"))
	nodes, err := text.nodes(2, leafDepth, 0)
	require.NoError(t, err)
	var labels []string
	for _, n := range nodes {
		labels = append(labels, string(text.text[text.sa()[n.from]:][:n.depth]))
	}
	require.Equal(t, []string{"", "a", "ab", "ana", "anab", "b", "bana", "na", "nab"}, labels)
	require.Equal(t, exactly(3), sketch(t, "banabananab", Options{Threshold: 2}).Estimate("an", MOL))
}

func TestEstimators(t *testing.T) {
	t.Parallel()
	// With ab and bc known, KVI takes ab × c, and the other two ab × bc / b.
	s := sketch(t, strings.Repeat("ab\nbc\nc\n", 10)+"abc\nb", Options{Threshold: 10})
	require.InDelta(t, 11*21/54.0, s.Estimate("abc", KVI).Count, 1e-9)
	require.InDelta(t, 11*11/22.0, s.Estimate("abc", MO).Count, 1e-9)
	require.InDelta(t, 11*11/22.0, s.Estimate("abc", MOL).Count, 1e-9)
}

func TestBudget(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(3)
	text, _ := NewText([]byte(s.Text(oracle.Scale(8000, 20_000), 40, []string{s.Word(9)}, 1)))
	for _, opt := range []Options{{}, {Kind: Uniform}, {Kind: Pruned}, {Kind: Pruned, Depth: 1}, {Kind: Thin}} {
		opt.Budget = 6000
		best, err := text.Sketch(opt)
		require.NoError(t, err)
		require.LessOrEqual(t, best.Size(), opt.Budget)
		finer := best.Options()
		finer.Threshold--
		finer.Level = max(finer.Level-1, 0)
		if finer.Depth > 0 {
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

func TestNoText(t *testing.T) {
	t.Parallel()
	fromNil, err := NewText(nil)
	require.NoError(t, err)
	sketches := []*Sketch{{}}
	for _, text := range []*Text{fromNil, {}, nil} {
		require.Zero(t, text.Count("a"))
		require.Empty(t, text.Sample(5, 2))
		require.True(t, math.IsNaN(text.Evaluate(nil, MOL, []string{"a"}).MedianQ))
		for kind := range Thin + 1 {
			s, err := text.Sketch(Options{Kind: kind, Budget: 1 << 20})
			require.NoError(t, err)
			sketches = append(sketches, s)
		}
	}
	path := filepath.Join(t.TempDir(), "sketch")
	for _, s := range sketches {
		require.Zero(t, s.Estimate("ab", MOL))
		require.NoError(t, s.Save(path))
		saved, err := Open(path)
		require.NoError(t, err)
		require.Zero(t, saved.Estimate("ab", MOL))
		require.Equal(t, s.Size(), saved.Size())
	}
}

// Estimate has no error to return, so Open must refuse whatever would make it panic.
func TestPartsThatDoNotFit(t *testing.T) {
	t.Parallel()
	text := oracle.Fibonacci(90) + "\nabc cab\nacb\nbacca\n"
	patterns := append(oracle.Strings("abc", 3), text[:20], "ab*c*b", "bacca cab")
	path := filepath.Join(t.TempDir(), "sketch")
	for _, opt := range []Options{
		{Threshold: 2},
		{Kind: Uniform, Threshold: 4},
		{Kind: Pruned, Threshold: 2},
		{Kind: Pruned, Depth: 3},
		{Kind: Thin, Observe: 2, Level: 1},
	} {
		require.NoError(t, sketch(t, text, opt).Save(path))
		for change := range storetest.Misfits(t, path) {
			s, err := Open(path)
			if err != nil {
				require.ErrorIs(t, err, container.ErrDamaged, change)
				continue
			}
			require.NotPanics(t, func() {
				for i, pattern := range patterns {
					s.Estimate(pattern, Method(i%3))
				}
			}, change)
		}
	}
}
