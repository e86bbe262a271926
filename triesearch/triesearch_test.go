package triesearch_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/triesearch"
)

// check counts as the thesis does: a comparison for each edge of the plain trie that is tried.
func check(t *testing.T, set *triesearch.Set, all []string, q triesearch.Query) {
	var want triesearch.Result
	edges, pattern := map[string]bool{}, []rune(q.Pattern)
	for i, s := range all {
		m, text, alive := triesearch.Match{Index: i}, []rune(s), true
		for j := 0; alive && j < min(len(text), len(pattern)); j++ {
			want.Comparisons, edges[string(text[:j+1])] = want.Comparisons+1, true
			if strings.ContainsAny(string([]rune{text[j], pattern[j]}), q.DontCare) {
				m.DontCares++
			} else if text[j] != pattern[j] && (q.Compare == nil || !q.Compare(pattern[j], text[j])) {
				m.Mismatches++
			}
			alive = m.Mismatches <= q.Mismatches && (q.MaxDontCares == 0 || m.DontCares <= max(q.MaxDontCares, 0))
		}
		if alive && (len(text) == len(pattern) || q.Prefix && len(text) > len(pattern)) {
			want.Matches = append(want.Matches, m)
		}
	}
	linear, trie := set.Linear(q), set.Trie(q)
	if !slices.Equal(linear.Matches, want.Matches) || !slices.Equal(trie.Matches, want.Matches) ||
		linear.Comparisons != want.Comparisons || trie.Comparisons != len(edges) {
		t.Fatalf("%+v in %q: got %v and %v, want %v and %d", q, all, linear, trie, want, len(edges))
	}
}

func TestAllShortStrings(t *testing.T) {
	t.Parallel()
	all := oracle.Strings("ab?", 5)
	set, err := triesearch.New(all)
	require.NoError(t, err)
	for i, pattern := range all {
		check(t, set, all, triesearch.Query{
			Pattern: pattern, Mismatches: i % 3, DontCare: "?", MaxDontCares: i%4 - 1, Prefix: i%2 == 0,
		})
	}
}

func TestRandomSets(t *testing.T) {
	t.Parallel()
	for seed := range 200 {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Alphabets[seed%6]
		all := s.Family(s.Word(20), s.IntN(60))
		set, err := triesearch.New(all)
		require.NoError(t, err)
		for range 10 {
			pattern := []rune(s.Mutate(oracle.Pick(s, all...), s.IntN(2)))
			check(t, set, all, triesearch.Query{
				Pattern: string(pattern[:len(pattern)-s.IntN(3)]), Mismatches: s.IntN(5), Prefix: s.OneIn(2),
				DontCare: oracle.Pick(s, "", "?"),
				Compare:  oracle.Pick(s, nil, editdist.Arithmetic(strings.Join(s.Alphabet, ""), 1)),
			})
		}
	}
}

func Example() {
	set, _ := triesearch.New([]string{"0120", "01?1", "2210"})
	fmt.Printf("%+v\n", set.Trie(triesearch.Query{Pattern: "0121", DontCare: "?"}))
	// Output: {Matches:[{Index:1 Mismatches:0 DontCares:1}] Comparisons:7}
}
