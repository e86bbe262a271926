package errortree

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/suffixtree"
)

// byDefinition returns the results of each kind of report.
func byDefinition(documents []string, suffixes bool, q Query) (results [Documents + 1][]Match) {
	rules, pattern := oracle.Unit(q.Metric.String()), oracle.Split(q.Pattern)
	add := func(r Report, m Match) {
		last := len(results[r]) - 1
		keepsBest := (r == Prefixes || r == Documents) && last >= 0
		if keepsBest && results[r][last].Document == m.Document && results[r][last].Start == m.Start {
			results[r][last].Errors = min(results[r][last].Errors, m.Errors)
		} else {
			results[r] = append(results[r], m)
		}
	}
	for d, document := range documents {
		text := oracle.Split(document)
		offset := func(i int) int { return len(strings.Join(text[:i], "")) }
		for i := 0; i == 0 || suffixes && i <= len(text); i++ {
			for n, errors := range rules.Prefixes(pattern, text[i:min(len(text), i+len(pattern)+q.Errors)]) {
				if errors <= q.Errors {
					add(Occurrences, Match{d, offset(i), offset(i + n), errors})
					add(Prefixes, Match{d, offset(i), 0, errors})
					add(Documents, Match{d, 0, 0, errors})
					if i+n == len(text) {
						add(Whole, Match{d, offset(i), 0, errors})
					}
				}
			}
		}
	}
	return results
}

// indexes returns each layout, in both modes, from each kind of source. Some have been saved and opened.
func indexes(
	t *testing.T, s *oracle.Source, documents []string, suffixes bool, errors int, metric editdist.Metric,
) (all []*Index) {
	texts := make([][]byte, len(documents))
	for i, d := range documents {
		texts[i] = []byte(d)
	}
	for _, opt := range []Options{
		{Layout: Full},
		{Layout: Full, WeakDepth: 1 + s.IntN(5)},
		{WeakDepth: 1 + s.IntN(3)},
		{WeakDepth: 4 + s.IntN(5)},
		{Layout: Hashed},
	} {
		if opt.Layout == Hashed && suffixes {
			continue
		}
		opt.Errors = errors
		opt.Memory = 1 << 32
		opt.Metric = metric
		var x *Index
		var err error
		switch source := s.IntN(3); {
		case !suffixes:
			x, err = FromWords(documents, opt)
		case source == 0:
			x, err = FromTexts(texts, opt)
		case source == 1 && len(texts) == 1:
			var tree affix.Tree
			middle := s.IntN(len(texts[0]) + 1)
			require.NoError(t, tree.Append(texts[0][middle:]...))
			require.NoError(t, tree.Prepend(texts[0][:middle]...))
			x, err = FromAffixTree(&tree, opt)
		default:
			tree, _ := suffixtree.New(texts...)
			x, err = FromSuffixTree(tree, opt)
		}
		require.NoError(t, err)
		if opt.Layout != Hashed && x.Size() < 1<<20 && s.OneIn(8) {
			x = reopened(t, x)
		}
		all = append(all, x)
	}
	return all
}

var testFormat = container.Format{Kind: "trees", Version: 1}

func reopened(t *testing.T, x *Index) *Index {
	path := filepath.Join(t.TempDir(), "trees")
	require.NoError(t, container.Save(path, testFormat, x.Parts))
	opened := new(Index)
	file, err := container.Open(path, testFormat, opened.Parts)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, file.Close()) })
	return opened
}

func check(t *testing.T, all []*Index, documents []string, q Query) {
	for report, want := range byDefinition(documents, all[0].suffixes, q) {
		if q.Report = Report(report); q.Closest && len(want) > 0 {
			fewest := slices.MinFunc(want, func(a, b Match) int { return a.Errors - b.Errors }).Errors
			want = slices.DeleteFunc(want, func(m Match) bool { return m.Errors > fewest })
		}
		for _, x := range all {
			if got, err := x.Search(nil, q); err != nil || !slices.Equal(want, got) {
				t.Fatalf("%+v in %q, %+v, suffixes %v:\ngot  %v, %v\nwant %v",
					q, documents, x.opt, x.suffixes, got, err, want)
			}
		}
	}
}

func TestAllShortTexts(t *testing.T) {
	t.Parallel()
	s, patterns := oracle.NewSource(1), append(oracle.Strings("ab", 5), oracle.Strings("abc", 3)...)
	for i, text := range oracle.Strings("ab", oracle.Scale(4, 7)) {
		errors, metric := 1+i%3, editdist.Metric(s.IntN(3))
		all := indexes(t, s, []string{text}, true, errors, metric)
		for _, pattern := range patterns {
			check(t, all, []string{text}, Query{Pattern: pattern, Errors: s.IntN(errors + 1), Metric: metric})
		}
	}
}

func TestAllShortWords(t *testing.T) {
	t.Parallel()
	s, words := oracle.NewSource(1), oracle.Strings("abc", oracle.Scale(3, 4))
	for metric := range editdist.Damerau + 1 {
		all := indexes(t, s, words, false, 2, metric)
		for i, pattern := range oracle.Strings("abc", oracle.Scale(3, 5)) {
			check(t, all, words, Query{Pattern: pattern, Errors: i % 3, Metric: metric})
		}
	}
}

func TestRandomAndRepetitive(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(60, 400) {
		s := oracle.NewSource(seed)
		s.Alphabet = []string{s.Word(1), s.Word(1), s.Word(1), s.Word(1)}
		periodic := strings.Repeat(s.Word(1+s.IntN(2)), 6)
		documents := []string{oracle.Pick(s, s.Word(s.IntN(16)), periodic, oracle.Fibonacci(13))}
		errors, suffixes, metric := oracle.Pick(s, 0, 1, 1, 2, 2), s.OneIn(2), editdist.Metric(s.IntN(3))
		for range s.IntN(oracle.Pick(s, 1, 4)) {
			documents = append(documents, s.Mutate(oracle.Pick(s, documents...), s.IntN(4)))
		}
		all := indexes(t, s, documents, suffixes, errors, metric)
		for range 40 {
			text := oracle.Split(oracle.Pick(s, documents...))
			if s.OneIn(2) {
				text = text[s.IntN(len(text)/2+1):]
				text = text[:s.IntN(len(text)+1)]
			}
			pattern := s.Mutate(strings.Join(text, ""), s.IntN(errors+2))
			q := Query{Pattern: pattern, Errors: errors, Metric: metric, Closest: s.OneIn(4)}
			if s.OneIn(4) {
				q.Errors = s.IntN(5)
			}
			if s.OneIn(4) {
				q.Metric = editdist.Metric(s.IntN(3))
			}
			check(t, all, documents, q)
		}
	}
}

func TestFoldedOnLargeAlphabets(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(6, 60) {
		s := oracle.NewSource(seed)
		words := []string{s.Word(12)}
		for i := range 300 {
			rare := string(rune(0x4E00 + i))[:3*(seed%2)]
			words = append(words, oracle.Pick(s, s.Word(s.IntN(12)), s.Mutate(oracle.Pick(s, words...), 2)+rare))
		}
		x, err := FromWords(words, Options{Errors: 1 + seed%3, WeakDepth: s.IntN(9)})
		require.NoError(t, err)
		for range 30 {
			k := 1 + s.IntN(x.Errors())
			pattern := s.Mutate(oracle.Pick(s, words...), k)
			check(t, []*Index{x}, words, Query{Pattern: pattern, Errors: k, Metric: editdist.Metric(s.IntN(3))})
		}
	}
}

func TestFullLayoutScales(t *testing.T) {
	t.Parallel()
	var firstWork, firstSize float64
	for _, n := range oracle.Scale([]int{1e3, 1e4}, []int{1e3, 1e4, 1e5}) {
		s := oracle.NewSource(n)
		s.Alphabet = oracle.Split("acgt")
		text := s.Word(n)
		x, err := FromTexts([][]byte{[]byte(text)}, Options{Errors: 1, Layout: Full})
		require.NoError(t, err)
		work := 0.0
		for range 500 {
			var q search
			pattern := s.Mutate(text[s.IntN(n-20):][:20], 1)
			require.NoError(t, q.run(x, Query{Pattern: pattern, Errors: 1, Report: Occurrences}))
			work += float64(q.work) / 500
		}
		size := float64(x.Size()) / float64(n) / math.Log2(float64(n))
		t.Logf("n=%d: %.1f steps a query, %.0f n log n bytes", n, work, size)
		if n == 1e3 {
			firstWork, firstSize = work, size
		}
		require.InEpsilon(t, firstWork, work, 0.25)
		require.InEpsilon(t, firstSize, size, 0.25)
		require.Less(t, x.Size(), x.full.predicted)
		require.Less(t, x.full.predicted, 3*x.Size())
	}
}

func TestRefusalNamesWhatWouldFit(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split("acgt")
	text := [][]byte{[]byte(s.Word(5000))}
	_, err := FromTexts(text, Options{Errors: 3, Layout: Full, Memory: 100 << 20})
	require.ErrorContains(t, err,
		"over the budget of 100.0 MiB; k = 1 would fit; the folded layout with weak depth 6 would fit")
	_, err = FromTexts(text, Options{Errors: 2, Memory: 4 << 20})
	require.ErrorContains(t, err, "the folded layout with weak depth 4 would fit")
	_, err = FromTexts(text, Options{Errors: 2, WeakDepth: 4, Memory: 4 << 20})
	require.NoError(t, err)
}
