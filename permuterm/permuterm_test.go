package permuterm_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/permuterm"
)

func glob(pattern, word string) bool {
	switch {
	case pattern == "":
		return word == ""
	case pattern[0] == '*':
		return glob(pattern[1:], word) || word != "" && glob(pattern, word[1:])
	case strings.HasPrefix(pattern, `\*`) || strings.HasPrefix(pattern, `\\`):
		pattern = pattern[1:]
	}
	return word != "" && word[0] == pattern[0] && glob(pattern[1:], word[1:])
}

func check(t *testing.T, words, patterns []string, opt permuterm.Options) {
	x, err := permuterm.New(words, opt)
	require.NoError(t, err)
	sorted := slices.Compact(slices.Sorted(slices.Values(words)))
	for i, word := range sorted {
		rank, found := x.Rank(word)
		selected, _ := x.Select(i)
		require.True(t, found && rank == i && selected == word, "%q in %q", word, sorted)
	}
	_, found := x.Select(len(sorted))
	require.False(t, found)
	for _, pattern := range patterns {
		want := slices.DeleteFunc(slices.Clone(sorted), func(word string) bool { return !glob(pattern, word) })
		if got := slices.Collect(x.Match(pattern)); !slices.Equal(want, got) || x.Count(pattern) != len(want) {
			t.Fatalf("%q in %q: got %q and %d, want %q", pattern, sorted, got, x.Count(pattern), want)
		}
	}
}

func TestAllSmallSets(t *testing.T) {
	t.Parallel()
	all := oracle.Strings("ab", 3)
	for set := 0; set < 1<<len(all); set += oracle.Scale(241, 61) {
		isLeftOut := func(word string) bool { return set>>slices.Index(all, word)&1 == 0 }
		words := slices.DeleteFunc(slices.Clone(all), isLeftOut)
		check(t, words, oracle.Strings("ab*", 4), permuterm.Options{Fast: set%2 == 0})
	}
	check(t, oracle.Strings("ab", 6), oracle.Strings("ab*", 6), permuterm.Options{})
}

func TestAnyBytes(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(15, 60) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("\x00\x01\xff*\\\n")
		var words, patterns []string
		for b := range 256 {
			words = append(words, s.Word(s.IntN(6)), string([]byte{byte(b), 'x'}))
			patterns = append(patterns, s.Word(s.IntN(6)))
		}
		check(t, words, patterns, permuterm.Options{Fast: s.OneIn(2)})
	}
}

func TestRecords(t *testing.T) {
	t.Parallel()
	s, fields := oracle.NewSource(1), oracle.Strings("a\x00\x01", 3)
	var records [][2]string
	for range 300 {
		records = append(records, [2]string{oracle.Pick(s, fields...), oracle.Pick(s, fields...)})
	}
	x, err := permuterm.NewRecords(records, permuterm.Options{})
	require.NoError(t, err)
	for _, first := range fields {
		for _, second := range fields {
			var want [][2]string
			for _, r := range records {
				if strings.HasPrefix(r[0], first) && strings.HasPrefix(r[1], second) && !slices.Contains(want, r) {
					want = append(want, r)
				}
			}
			require.ElementsMatch(t, want, slices.Collect(x.Match(first, second)))
			require.Equal(t, len(want), x.Count(first, second))
		}
	}
}

func TestTooManyBytesAreRefusedAtOnce(t *testing.T) {
	const count = 300
	text := strings.Repeat("a", count) + strings.Repeat("b", 1<<20)
	var words []string
	var records [][2]string
	for i := range count {
		words = append(words, text[i:])
		records = append(records, [2]string{text[i:], ""})
	}
	_, err := permuterm.New(words, permuterm.Options{})
	require.ErrorContains(t, err, "at most 256 MiB")
	_, err = permuterm.NewRecords(records, permuterm.Options{})
	require.ErrorContains(t, err, "at most 256 MiB")
}

func TestNoWords(t *testing.T) {
	words, err := permuterm.New(nil, permuterm.Options{})
	require.NoError(t, err)
	for _, x := range []*permuterm.Index{words, {}} {
		for _, pattern := range []string{"", "a", "*", "a*b", "*a*", "a*b*c"} {
			require.Zero(t, x.Count(pattern))
			require.Empty(t, slices.Collect(x.Match(pattern)))
		}
		_, ranked := x.Rank("")
		_, selected := x.Select(0)
		require.False(t, ranked || selected)
		require.Less(t, x.Size(), int64(1000))
	}
	records, err := permuterm.NewRecords(nil, permuterm.Options{})
	require.NoError(t, err)
	for _, r := range []*permuterm.Records{records, {}} {
		require.Zero(t, r.Count("", ""))
		require.Empty(t, slices.Collect(r.Match("", "")))
	}
}
