package suffixtree

import (
	"bytes"
	"cmp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

func occurrences(texts []string, pattern string) (positions []Position, documents []int) {
	for d, text := range texts {
		for _, offset := range oracle.Occurrences(text, pattern) {
			positions = append(positions, Position{d, offset})
		}
		if strings.Contains(text, pattern) {
			documents = append(documents, d)
		}
	}
	slices.SortFunc(positions, func(a, b Position) int {
		byText := strings.Compare(texts[a.Document][a.Offset:], texts[b.Document][b.Offset:])
		return cmp.Or(byText, a.Document-b.Document)
	})
	return positions, documents
}

func checkSuffixes(t *testing.T, tree *Tree, texts []string) {
	want, _ := occurrences(texts, "")
	var got []Position
	previous := ""
	for position, shared := range tree.Suffixes() {
		suffix := texts[position.Document][position.Offset:]
		require.Equal(t, commonPrefix(previous, suffix), shared, "%q in %q", suffix, texts)
		got = append(got, position)
		previous = suffix
	}
	require.Equal(t, want, got)
}

func commonPrefix(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

// check adds the texts one by one, and holds the tree to brute force after each.
func check(t *testing.T, all, patterns []string) {
	tree := new(Tree)
	for n, text := range all {
		require.NoError(t, tree.Add([]byte(text)))
		texts, height := all[:n+1], 0
		top, _ := tree.Find(nil)
		for v := range top.Walk() {
			if v == top || len(v.Label()) == 0 {
				continue
			}
			if string(v.SuffixLink().Label()) != string(v.Label()[1:]) || !v.IsLeaf() && len(v.Children()) < 2 {
				t.Fatalf("%q: node %q is malformed", texts, v.Label())
			}
			if !v.IsLeaf() {
				height = max(height, len(v.Label()))
			}
		}
		require.Equal(t, height, tree.Height())
		checkSuffixes(t, tree, texts)
		for _, pattern := range patterns {
			positions, documents := occurrences(texts, pattern)
			p := []byte(pattern)
			if tree.Count(p) != len(positions) || !slices.Equal(positions, slices.Collect(tree.Locate(p))) ||
				!slices.Equal(documents, slices.Sorted(tree.Documents(p))) {
				t.Fatalf("%q: wrong answer for %q", texts, pattern)
			}
			for i, length := range tree.MatchingStatistics(p) {
				occurs := func(s string) bool {
					return slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, s) })
				}
				if !occurs(pattern[i:i+length]) || i+length < len(p) && occurs(pattern[i:i+length+1]) {
					t.Fatalf("%q: wrong matching statistic %d for %q", texts, i, pattern)
				}
			}
		}
	}
}

func TestAllShortTexts(t *testing.T) {
	t.Parallel()
	patterns := oracle.Strings("a\x00b", 3)
	texts := append(oracle.Strings("a\x00", oracle.Scale(8, 10)), oracle.Strings("a\x00b", oracle.Scale(5, 7))...)
	for _, text := range texts {
		check(t, []string{text}, append(patterns, text))
	}
	for _, a := range oracle.Strings("a\x00", oracle.Scale(4, 5)) {
		for _, b := range oracle.Strings("a\x00", 4) {
			check(t, []string{a, b, a}, patterns)
		}
	}
}

func TestRandomTexts(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(30, 150) {
		s := oracle.NewSource(seed)
		texts, patterns := []string{s.Word(s.IntN(400))}, []string{""}
		for range s.IntN(6) {
			texts = append(texts, s.Mutate(oracle.Pick(s, texts...), s.IntN(5)))
		}
		for range 20 {
			text := oracle.Pick(s, texts...)
			text = text[s.IntN(len(text)+1):]
			patterns = append(patterns, s.Mutate(text[:min(len(text), s.IntN(12))], s.IntN(2)))
		}
		check(t, texts, patterns)
	}
}

func TestLinearTime(t *testing.T) {
	t.Parallel()
	for _, n := range oracle.Scale([]int{1e4, 5e4}, []int{1e4, 1e5, 1e6}) {
		for name, text := range oracle.Hard(n) {
			tree, err := New([]byte(text))
			require.NoError(t, err)
			t.Logf("%s, n=%d: %.2f steps a byte", name, n, float64(tree.steps)/float64(n))
			require.Less(t, tree.steps, 4*n, name)
		}
	}
}

func TestManyShortTextsAreRefusedWithoutMemory(t *testing.T) {
	usual := debug.SetMemoryLimit(16 << 20)
	defer debug.SetMemoryLimit(usual)
	var tree Tree
	text := bytes.Repeat([]byte("a"), 1000)
	var err error
	for err == nil && tree.Len() < 2000 {
		err = tree.Add(text)
	}
	require.ErrorContains(t, err, "the suffix tree needs about")
	require.Equal(t, tree.Len(), tree.Count(text))
}
