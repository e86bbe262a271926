package affix

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
)

// wander extends a cursor at random, mostly along the text, and checks each step.
func wander(t *testing.T, s *oracle.Source, c Cursor, text string) {
	for label, tries := "", 0; tries < 30; tries++ {
		want := oracle.Occurrences(text, label)
		if c.Len() != len(label) || c.Count() != len(want) || !slices.Equal(want, c.Positions()) {
			t.Fatalf("%q in %q: at %v, want %v", label, text, c.Positions(), want)
		}
		b := (text + "a")[s.IntN(len(text)+1)]
		longer, extend := label+string([]byte{b}), c.Right
		if s.OneIn(2) {
			longer, extend = string([]byte{b})+label, c.Left
		}
		next, ok := extend(b)
		if ok != strings.Contains(text, longer) {
			t.Fatalf("%q in %q: found is %v", longer, text, ok)
		}
		if ok {
			c, label = next, longer
		}
	}
}

func TestCursorBetweenInsertions(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(1)
	wander(t, s, new(Tree).Cursor(), "")
	texts := oracle.Strings("ab", oracle.Scale(7, 10))
	for seed := range oracle.Scale(30, 200) {
		s := oracle.NewSource(seed)
		texts = append(texts, s.Mutate(strings.Repeat(s.Word(1+s.IntN(30)), 3), s.IntN(3)))
	}
	for _, text := range texts {
		check := func(tree *Tree, text string) { wander(t, s, tree.Cursor(), text) }
		build(t, text, func(int) bool { return s.OneIn(2) }, check)
	}
}

func newIndex(t *testing.T, text string) *Index {
	x, err := NewIndex([]byte(text))
	require.NoError(t, err)
	return x
}

func TestIndexCursor(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(1)
	texts := append(oracle.Strings("ab", oracle.Scale(7, 10)), oracle.Strings("abcde", oracle.Scale(3, 5))...)
	for _, text := range texts {
		wander(t, s, newIndex(t, text).Cursor(), text)
	}
	for seed := range oracle.Scale(30, 300) {
		s := oracle.NewSource(seed)
		text := s.Mutate(strings.Repeat(s.Word(1+s.IntN(500)), 3), s.IntN(9))
		for x, i := newIndex(t, text), 0; i < 10; i++ {
			wander(t, s, x.Cursor(), text)
		}
	}
}

func TestMatchingStatistics(t *testing.T) {
	t.Parallel()
	for _, text := range oracle.Strings("ab", oracle.Scale(7, 8)) {
		tree := build(t, text, func(step int) bool { return step%2 == 0 }, nil)
		for _, pattern := range append(oracle.Strings("abc", 3), text+text) {
			for i, n := range tree.MatchingStatistics([]byte(pattern)) {
				longerOccurs := i+n < len(pattern) && strings.Contains(text, pattern[i:i+n+1])
				if !strings.Contains(text, pattern[i:i+n]) || longerOccurs {
					t.Fatalf("%q in %q: %d at %d", pattern, text, n, i)
				}
			}
		}
	}
}

func TestSuffixes(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(1)
	texts := append(oracle.Strings("ab", oracle.Scale(9, 12)), oracle.Strings("abc", 5)...)
	for _, text := range texts {
		var offsets []int
		previous := ""
		for offset, shared := range build(t, text, func(int) bool { return s.OneIn(2) }, nil).Suffixes() {
			suffix := text[offset:]
			require.Equal(t, previous[:shared], suffix[:shared], text)
			require.True(t, shared == len(previous) || previous[shared] < suffix[shared], text)
			offsets = append(offsets, offset)
			previous = suffix
		}
		require.ElementsMatch(t, oracle.Occurrences(text, ""), offsets, text)
	}
}

type searchFunc func(pattern string, k int, metric editdist.Metric) ([]Hit, error)

func checkSearch(t *testing.T, search searchFunc, text, pattern string, k int) {
	for metric := range editdist.Damerau + 1 {
		rules := oracle.Unit(metric.String())
		var want []Hit
		for _, end := range rules.Ends(pattern, text, k) {
			want = append(want, Hit{end[0], end[1]})
		}
		if got, err := search(pattern, k, metric); err != nil || !slices.Equal(want, got) {
			t.Fatalf("%q in %q, k=%d, %v: got %v, %v, want %v", pattern, text, k, metric, got, err, want)
		}
	}
}

func TestSearchAllShortStrings(t *testing.T) {
	t.Parallel()
	patterns := oracle.Strings("ab", 6)
	for _, text := range oracle.Strings("ab", oracle.Scale(5, 8)) {
		tree := build(t, text, func(step int) bool { return step%3 == 0 }, nil)
		for _, pattern := range patterns {
			checkSearch(t, tree.Search, text, pattern, max(len(pattern)/2-1, 0))
		}
	}
}

// Each copy stands alone in filler, so a miss is not hidden by a neighbour's window.
func TestSearchFindsMutatedCopies(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(150, 1500) {
		s := oracle.NewSource(seed)
		if seed%5 > 0 {
			s.Alphabet = oracle.Alphabets[seed%4]
		}
		k := oracle.Pick(s, 1, 2, 3, 4, s.IntN(12))
		pattern, text := s.Word(2*k+2+s.IntN(oracle.Pick(s, 6, 6, 70))), ""
		for range 6 {
			text += s.Mutate(pattern, k) + s.Word(s.IntN(3)) + strings.Repeat("#", 2*(len(pattern)+k))
		}
		checkSearch(t, build(t, text, func(int) bool { return s.OneIn(2) }, nil).Search, text, pattern, k)
		checkSearch(t, newIndex(t, text).Search, text, pattern, k)
	}
}

func repeatsByDefinition(text string, minLength int) (repeats []Repeat) {
	characters := oracle.Split(text)
	if !utf8.ValidString(text) {
		characters = nil
		for i := range len(text) {
			characters = append(characters, text[i:i+1])
		}
	}
	padded := slices.Concat([]string{"start"}, characters, []string{"end"})
	for length := minLength; length < len(characters); length++ {
		starts := map[string][]int{}
		for i := range len(characters) - length + 1 {
			s := strings.Join(characters[i:][:length], "")
			starts[s] = append(starts[s], i)
		}
		for s, all := range starts {
			varies := func(at int) bool {
				return slices.ContainsFunc(all, func(i int) bool { return padded[i+at] != padded[all[0]+at] })
			}
			if varies(0) && varies(length+1) {
				repeats = append(repeats, Repeat{[]byte(s), length, len(all), strings.Index(text, s)})
			}
		}
	}
	slices.SortFunc(repeats, func(a, b Repeat) int { return cmp.Or(b.Length-a.Length, a.Offset-b.Offset) })
	return repeats
}

func TestRepeats(t *testing.T) {
	t.Parallel()
	texts := slices.Concat(
		oracle.Strings("ab", oracle.Scale(8, 11)),
		oracle.Strings("abc", oracle.Scale(5, 7)),
		oracle.Strings("абѰ", oracle.Scale(5, 6)),
	)
	for seed := range oracle.Scale(50, 300) {
		s := oracle.NewSource(seed)
		texts = append(texts, s.Mutate(strings.Repeat(s.Word(1+s.IntN(20)), 3), s.IntN(5)))
	}
	s := oracle.NewSource(1)
	for _, text := range texts {
		tree, minLength := build(t, text, func(int) bool { return s.OneIn(2) }, nil), oracle.Pick(s, 1, 1, 3)
		require.Equal(t, repeatsByDefinition(text, minLength), slices.Collect(tree.Repeats(minLength)), "%q", text)
	}
}
