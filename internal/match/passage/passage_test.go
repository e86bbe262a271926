package passage

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
)

// checkBest holds the best match of each query in each document to the oracle.
func checkBest(t *testing.T, queries []Query, documents []string, blockSize int) {
	t.Helper()
	set := NewSet(queries)
	set.division().byPieces().blockSize = blockSize
	for _, document := range documents {
		found := set.Best(nil, []byte(document))
		for i, q := range queries {
			rules := oracle.Unit("edit")
			rules.IgnoreCase = q.IgnoreCase
			ends := rules.Ends(q.Text, document, q.Errors)
			alone, ok := set.BestOf(i, []byte(document))
			require.Equal(t, ends != nil, ok, "%+v in %q", q, document)
			if !ok {
				continue
			}
			require.NotEmpty(t, found, "%+v in %q", q, document)
			m := found[0]
			found = found[1:]
			first := slices.MinFunc(ends, func(a, b [2]int) int { return a[1] - b[1] })
			require.Equal(t, alone, m, "%+v in %q", q, document)
			require.Equal(t, first[1], m.Errors, "%+v in %q", q, document)
			require.Equal(t, m.Errors, rules.Distance(q.Text, document[m.Start:m.End]))
			require.True(t, m.Start <= first[0] && first[0] <= m.End, "%+v is not the first", m)
		}
		require.Empty(t, found)
	}
}

func TestAllShortStrings(t *testing.T) {
	t.Parallel()
	for k := range 3 {
		var queries []Query
		for _, text := range oracle.Strings("aя", oracle.Scale(4, 5)) {
			queries = append(queries, Query{Text: text, Errors: k})
		}
		checkBest(t, queries, oracle.Strings("aя\xff", oracle.Scale(3, 6)), 100)
	}
}

func TestRandomCopies(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(16, 400) {
		s := oracle.NewSource(seed)
		var queries []Query
		documents := make([]string, 2)
		for range 4 {
			length := 1 + s.IntN(oracle.Pick(s, 40, 200))
			q := Query{Text: s.Word(length), Errors: s.IntN(length/3 + 1), IgnoreCase: s.OneIn(4)}
			queries = append(queries, q)
			for range 2 {
				documents[s.IntN(2)] += s.Word(s.IntN(60)) + s.Mutate(q.Text, q.Errors-s.IntN(2)*s.IntN(q.Errors+1))
			}
		}
		checkBest(t, queries, documents, 1+s.IntN(1000))
	}
}

// spoil makes k errors in a pattern: evenly spread, which spoils the most pieces, and often all
// of one kind, which takes the match through the most diagonals.
func spoil(s *oracle.Source, p patterntree.Pattern, step int) []byte {
	const insert, remove, substitute, swap = 0, 1, 2, 3
	kinds := oracle.Pick(s, []int{insert}, []int{remove}, []int{insert, remove, substitute})
	if p.Swaps && s.OneIn(2) {
		kinds = []int{swap}
	}
	text := slices.Clone(p.Chars)
	first := s.IntN(len(text) - step*p.Errors)
	for i := p.Errors - 1; i >= 0; i-- {
		at := first + i*step
		switch oracle.Pick(s, kinds...) {
		case insert:
			text = slices.Insert(text, at, '#')
		case remove:
			text = slices.Delete(text, at, at+1)
		case substitute:
			text[at] = '#'
		case swap:
			text[at], text[at+1] = text[at+1], text[at]
		}
	}
	return []byte(string(text))
}

func TestWindowsHoldTheWorstMatches(t *testing.T) {
	t.Parallel()
	used := map[patterntree.Form]bool{}
	for seed := range oracle.Scale(300, 6000) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split(oracle.Pick(s, "acgt", "abcdefghijklmnopqrstuvwxyz", "абвгдежзиклмн自由"))
		length := 20 + s.IntN(oracle.Pick(s, 100, 300, 300, 3*sectionLength))
		p := patterntree.Pattern{Chars: []rune(s.Word(length)), Errors: 1 + s.IntN(length*3/10), Swaps: s.OneIn(3)}
		filter := NewFilter(slices.Repeat([]patterntree.Pattern{p}, oracle.Pick(s, 1, 10)))
		filter.blockSize = 1 + s.IntN(2000)
		for _, tree := range filter.trees {
			used[tree.form] = true
		}
		for range 4 {
			before := s.Word(s.IntN(100))
			match := spoil(s, p, 2+s.IntN((length-1)/p.Errors-1))
			held := false
			filter.Windows([]byte(before+string(match)+s.Word(s.IntN(100))), func(pattern, from, to int) {
				held = held || pattern == 0 && from <= len(before) && len(before)+len(match) <= to
			})
			require.True(t, held, "seed %d", seed)
		}
	}
	require.Len(t, used, len(forms), "every form is tried")
}

// checked returns the bytes of all windows.
func checked(set *Set, text string) (bytes int) {
	set.division().windows([]byte(text), func(_, from, to int) { bytes += to - from })
	return bytes
}

func TestUnrelatedTextIsHardlyChecked(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(0)
	s.Alphabet = oracle.Split("eeetttaaooinshrdlu  ")
	text := s.Word(50_000)
	for _, k := range []int{0, 20, 40} {
		var queries []Query
		for range 50 {
			queries = append(queries, Query{Text: s.Word(200), Errors: k})
		}
		require.Less(t, checked(NewSet(queries), text), len(text), "k=%d", k)
	}
}

func TestRepetitiveTextIsCheckedOnce(t *testing.T) {
	t.Parallel()
	for _, text := range []string{strings.Repeat("a", 20_000), strings.Repeat("яb", 7000), oracle.Fibonacci(20_000)} {
		start := text[:chars.Forward([]byte(text), 0, 200)]
		queries := slices.Repeat([]Query{{Text: start + "#", Errors: 20}}, 10)
		set := NewSet(queries)
		require.LessOrEqual(t, checked(set, text), len(queries)*len(text))
		found := set.Best(nil, []byte(text))
		require.Len(t, found, len(queries))
		require.Equal(t, Match{Query: 9, End: chars.Forward([]byte(text), 0, 201), Errors: 1}, found[9])
	}
}

func TestMatchKeepsTheLengthOfItsQuery(t *testing.T) {
	t.Parallel()
	set := NewSet([]Query{{Text: "the quick brown fox", Errors: 2}})
	require.Equal(t, []Match{{Start: 4, End: 23, Errors: 2}}, set.Best(nil, []byte("So: The quick brown fog lifted")))
	require.Equal(t, 21, set.Longest())
}

func TestScanCostGrowsWithErrors(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(0)
	s.Alphabet = oracle.Split("eeetttaaooinshrdlucmfw  ")
	queries := make([]Query, 100)
	for i := range queries {
		queries[i].Text = s.Word(200)
	}
	before := 0.0
	for k := 0; k <= 100; k += 10 {
		for i := range queries {
			queries[i].Errors = k
		}
		cost := NewSet(queries).ScanCost()
		require.Greater(t, cost, before, "k=%d", k)
		before = cost
	}
}
