package doccount_test

import (
	"bufio"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/doccount"
	"github.com/approx/approx/internal/testing/oracle"
)

func everyVariant() []doccount.Options {
	all := []doccount.Options{{}, {Method: doccount.ILCP}, {Method: doccount.Brute}}
	for i := range 8 * (doccount.Grammar + 1) {
		all = append(all, doccount.Options{
			Method: doccount.Sadakane, Encoding: i / 8, Prune: i&1 != 0, Zeros: i&2 != 0, Ones: i&4 != 0,
		})
	}
	return all
}

func build(t *testing.T, documents []string, opt doccount.Options) *doccount.Index {
	var texts [][]byte
	for _, d := range documents {
		texts = append(texts, []byte(d))
	}
	x, err := doccount.New(slices.Values(texts), opt)
	require.NoError(t, err)
	return x
}

func check(t *testing.T, documents, patterns []string, opt doccount.Options) {
	x := build(t, documents, opt)
	for _, pattern := range patterns {
		var want []int
		total := 0
		for i, d := range documents {
			if n := len(oracle.Occurrences(d, pattern)); n > 0 && pattern != "" {
				want, total = append(want, i), total+n
			}
		}
		occurrences, n := x.Count([]byte(pattern))
		if occurrences != total || n != len(want) || !slices.Equal(want, x.Documents([]byte(pattern))) {
			t.Fatalf("%+v: %q in %q: got %d in %d, want %d in %v",
				opt, pattern, documents, occurrences, n, total, want)
		}
	}
}

func TestAllShortDocuments(t *testing.T) {
	t.Parallel()
	all, variants, turn := oracle.Strings("ab", 4), everyVariant(), 0
	for _, a := range all {
		for _, b := range all {
			for _, c := range all[:oracle.Scale(3, 7)] {
				check(t, []string{a, b, c}, all, variants[turn%len(variants)])
				turn++
			}
		}
	}
	check(t, nil, all, doccount.Options{})
}

func TestEveryVariantOnAnyBytes(t *testing.T) {
	t.Parallel()
	var everyByte []byte
	for b := range 256 {
		everyByte = append(everyByte, byte(b))
	}
	for seed := range oracle.Scale(4, 12) {
		s := oracle.NewSource(seed)
		documents := []string{s.Word(60), strings.Repeat(s.Word(3), 30), string(everyByte[:seed%2*256])}
		documents = append(documents, string(everyByte[:seed%2*9]))
		var patterns []string
		for range 40 {
			d := s.Mutate(oracle.Pick(s, documents...), s.IntN(3))
			tail := d[s.IntN(len(d)+1):]
			documents = append(documents, d)
			patterns = append(patterns, tail[:min(len(tail), 1+s.IntN(12))], s.Word(1), "\x00", "\x02", "\x03\x04")
		}
		for _, opt := range everyVariant() {
			check(t, documents, patterns, opt)
		}
	}
}

func TestSizes(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Alphabets[1]
	original := s.Word(2000)
	var documents []string
	for range 200 {
		documents = append(documents, s.Mutate(original, 2))
	}
	bare := build(t, documents, doccount.Options{Method: doccount.Brute}).Size()
	plain := build(t, documents, doccount.Options{Method: doccount.Sadakane}).Size() - bare
	require.Less(t, float64(8*plain)/400_000, 2.3)
	require.Less(t, 5*(build(t, documents, doccount.Options{}).Size()-bare), plain)
}

func TestNoDocuments(t *testing.T) {
	fromNil, err := doccount.New(nil, doccount.Options{})
	require.NoError(t, err)
	for _, x := range []*doccount.Index{fromNil, {}} {
		for _, pattern := range [][]byte{nil, []byte("a")} {
			occurrences, documents := x.Count(pattern)
			require.Zero(t, occurrences+documents)
			require.Empty(t, x.Documents(pattern))
		}
		require.Less(t, x.Size(), int64(1<<14))
	}
}

func TestAStreamIsRefused(t *testing.T) {
	lines := bufio.NewScanner(strings.NewReader("one\ntwo\n"))
	_, err := doccount.New(func(yield func([]byte) bool) {
		for lines.Scan() {
			yield(lines.Bytes())
		}
	}, doccount.Options{})
	require.ErrorContains(t, err, "read twice")
}
