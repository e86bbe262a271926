package spell

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
)

func suggestByDefinition(counts map[string]int64, word string, q Query) (all []Suggestion) {
	rules := oracle.Unit(q.Metric.String())
	rules.IgnoreCase = !q.CaseSensitive
	for w, count := range counts {
		distance := rules.Distance(word, w)
		if q.Complete {
			distance = slices.Min(rules.Prefixes(oracle.Split(word), oracle.Split(w)))
		}
		if distance <= q.Errors {
			all = append(all, Suggestion{Entry{w, count}, distance})
		}
	}
	slices.SortFunc(all, func(a, b Suggestion) int {
		return cmp.Or(a.Distance-b.Distance, int(b.Count-a.Count), strings.Compare(a.Word, b.Word))
	})
	if q.Closest && len(all) > 0 {
		least := all[0].Distance
		all = slices.DeleteFunc(all, func(s Suggestion) bool { return s.Distance > least })
	}
	return all
}

func TestSuggestFromSavedDictionaries(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(6, 40) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Alphabets[seed%6]
		counts, words := map[string]int64{}, []string{s.Word(16)}
		var paths []string
		for volume := range 1 + s.IntN(2) {
			var entries []Entry
			for range 300 {
				word := oracle.Pick(s, s.Word(1+s.IntN(6)), s.Mutate(oracle.Pick(s, words...), 2)+s.Word(1))
				e := Entry{word, 1 + s.Int64N(3)}
				entries = append(entries, e)
				words = append(words, word)
				counts[word] += e.Count
			}
			built, err := New(entries, Options{Errors: 1 + s.IntN(3)})
			require.NoError(t, err)
			paths = append(paths, filepath.Join(t.TempDir(), "dict"))
			require.NoError(t, built.Save(paths[volume]))
		}
		d, err := Open(paths, Options{})
		require.NoError(t, err)
		for range oracle.Scale(25, 40) {
			q := Query{
				Errors:        s.IntN(5),
				Metric:        editdist.Metric(s.IntN(3)),
				Closest:       s.OneIn(3),
				Complete:      s.OneIn(5),
				CaseSensitive: s.OneIn(3),
			}
			word := s.Mutate(oracle.Pick(s, words...), s.IntN(3))
			if !q.CaseSensitive {
				word = strings.ToLower(word)
			}
			got, err := d.Suggest(nil, word, q)
			require.NoError(t, err)
			want := suggestByDefinition(counts, word, q)
			require.True(t, slices.Equal(want, got), "seed %d: %q, %+v: got %v", seed, word, q, got)
		}
		require.NoError(t, d.Close())
	}
}

func TestAListedNameKeepsItsCapital(t *testing.T) {
	d, err := New([]Entry{{"Paris", 1}, {"iPod", 1}, {"été", 1}, {"don't", 1}}, Options{})
	require.NoError(t, err)
	for word, want := range map[string]bool{
		"Paris": true, "PARIS": true, "paris": false, "PaRis": false,
		"iPod": true, "IPod": true, "IPOD": true, "ipod": false, "Ipod": false,
		"E\u0301té": true, "Don’t": true, "dont": false, "": false,
	} {
		got, err := d.Accepts(word)
		require.NoError(t, err)
		require.Equal(t, want, got, word)
	}
}
