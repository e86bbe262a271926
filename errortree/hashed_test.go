package errortree

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
)

// composedWords returns words that are each a few parts in a row. Some parts have one choice and
// some many, so that there are common prefixes, suffixes and middles, and crowds within crowds.
func composedWords(s *oracle.Source, n int) []string {
	parts := make([][]string, 1+s.IntN(5))
	for i := range parts {
		length := 1 + s.IntN(oracle.Pick(s, 6, 12, 24))
		for range oracle.Pick(s, 1, 1, 2, 3, 30) {
			parts[i] = append(parts[i], s.Word(length))
		}
	}
	words := make([]string, n)
	for i := range words {
		for _, choices := range parts {
			words[i] += oracle.Pick(s, choices...)
		}
		if s.OneIn(10) {
			words[i] = s.Mutate(words[i], 1+s.IntN(2))
		}
	}
	return words
}

func checkWhole(t *testing.T, x *Index, words []string, q Query) {
	t.Helper()
	pattern, err := editdist.Compile(q.Pattern, q.Errors, editdist.Options{Metric: q.Metric})
	require.NoError(t, err)
	var want []Match
	for i, word := range words {
		if errors, ok := pattern.Distance([]byte(word)); ok {
			want = append(want, Match{Document: i, Errors: errors})
		}
	}
	got, err := x.Search(nil, q)
	require.NoError(t, err)
	if !slices.Equal(want, got) {
		t.Fatalf("%+v, %+v:\ngot  %v\nwant %v\nin %q", q, x.opt, got, want, words)
	}
}

func TestHashedOnWordsWithCommonParts(t *testing.T) {
	t.Parallel()
	kinds := map[groupKind]int{}
	nested := 0
	for seed := range oracle.Scale(150, 2500) {
		s := oracle.NewSource(seed)
		words := composedWords(s, oracle.Pick(s, 3, 200))
		opt := Options{Layout: Hashed, Errors: oracle.Pick(s, 0, 1, 2, 2, 2, 3, 3, 4, 5, 7), Memory: 1 << 30}
		opt.Metric = editdist.Metric(s.IntN(3))
		x, err := FromWords(words, opt)
		require.NoError(t, err)
		for _, g := range x.hashed.groups {
			kinds[g.kind]++
		}
		nested += len(x.hashed.groups) - x.hashed.top
		for range 40 {
			k := oracle.Pick(s, opt.Errors, opt.Errors, s.IntN(opt.Errors+2))
			metric := oracle.Pick(s, opt.Metric, opt.Metric, editdist.Metric(s.IntN(3)))
			pattern := s.Mutate(oracle.Pick(s, words...), oracle.Pick(s, k, s.IntN(k+1)))
			checkWhole(t, x, words, Query{Pattern: pattern, Errors: k, Metric: metric})
		}
	}
	require.Len(t, kinds, 4)
	require.Greater(t, nested, 100)
}

// meanWork returns the work of looking up the first hundred words, each with one error.
func meanWork(t *testing.T, x *Index, words []string) int {
	work := 0
	s := oracle.NewSource(1)
	for _, word := range words[:100] {
		var q search
		require.NoError(t, q.run(x, Query{Pattern: s.Mutate(word, 1), Errors: 2}))
		require.NotEmpty(t, q.matches)
		work += q.work
	}
	return work / 100
}

// A scan would compare every symbol of the list. The default layout must notice that too.
func TestWorkOnLongCommonParts(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split("0123456789abcdef")
	urls := make([]string, 5000)
	for i := range urls {
		urls[i] = fmt.Sprintf("https://example.org/%s/%s/index.html", oracle.Pick(s, "shop", "blog"), s.Word(8))
	}
	scan := len(strings.Join(urls, ""))
	for _, layout := range []Layout{Hashed, Folded} {
		x, err := FromWords(urls, Options{Errors: 2, Layout: layout})
		require.NoError(t, err)
		require.NotNil(t, x.hashed)
		require.Less(t, meanWork(t, x, urls), scan/500)
		checkWhole(t, x, urls, Query{Pattern: s.Mutate(urls[0], 2), Errors: 2, Metric: editdist.Damerau})
	}
}

func TestHashedRefusal(t *testing.T) {
	t.Parallel()
	words := oracle.Strings("abc", 7)
	_, err := FromWords(words, Options{Errors: 3, Layout: Hashed, Memory: 1 << 20})
	var refusal *TooLargeError
	require.ErrorAs(t, err, &refusal)
	require.ErrorContains(t, err, "over the budget of 1.0 MiB; k = 1 would fit")

	_, err = FromWords(words, Options{Errors: 1, Layout: Hashed, Memory: 1 << 20})
	require.NoError(t, err)
	x, err := FromWords(words, Options{Errors: 3, Layout: Hashed, Memory: refusal.Need})
	require.NoError(t, err)
	require.Less(t, x.Size(), refusal.Need)

	_, err = FromWords([]string{strings.Repeat("a", 1<<20)}, Options{Layout: Hashed, Memory: 1 << 20})
	require.ErrorContains(t, err, "no setting would fit more than 512.0 KiB of text") // before it is copied

	_, err = FromTexts([][]byte{[]byte("text")}, Options{Layout: Hashed})
	require.ErrorContains(t, err, "for words")
}
