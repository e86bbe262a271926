package editdist_test

import (
	"slices"
	"testing"

	"github.com/agnivade/levenshtein"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
)

var metrics = []editdist.Metric{editdist.Edit, editdist.Hamming, editdist.Damerau}

func rulesOf(opt editdist.Options) *oracle.Rules {
	r := oracle.Unit(opt.Metric.String())
	if c := opt.Costs; c != nil {
		r = oracle.Weighted(opt.Metric.String(), c.Insert, c.Delete, c.Substitute)
	}
	r.IgnoreCase, r.Any, r.Compare = opt.IgnoreCase, opt.Any, opt.Compare
	r.Word, r.Line = opt.Anchor == editdist.WholeWord, opt.Anchor == editdist.WholeLine
	return &r
}

func randomOptions(s *oracle.Source) editdist.Options {
	opt := editdist.Options{Metric: oracle.Pick(s, metrics...), IgnoreCase: s.OneIn(3)}
	if s.OneIn(4) {
		opt.Costs = &editdist.Costs{Insert: s.IntN(4), Delete: s.IntN(4), Substitute: s.IntN(4)}
	}
	if s.OneIn(4) {
		opt.Any = "?"
	}
	if s.OneIn(8) {
		opt.Compare = editdist.Table(map[rune]string{'a': "bé", 'б': "в0", 'c': "gt"})
	}
	if s.OneIn(3) {
		opt.Anchor = oracle.Pick(s, editdist.WholeWord, editdist.WholeLine)
	}
	return opt
}

func compile(t *testing.T, pattern string, k int, opt editdist.Options) *editdist.Pattern {
	p, err := editdist.Compile(pattern, k, opt)
	require.NoError(t, err)
	return p
}

// checkPair holds the distance and the alignment of two strings to the oracle.
func checkPair(t *testing.T, a, b string, k int, opt editdist.Options) {
	rules := rulesOf(opt)
	want := rules.Distance(a, b)
	cigar, got, ok := compile(t, a, k, opt).Align([]byte(b))
	replayed, _, _ := compile(t, a, k, opt).HoldFewCells().Align([]byte(b))
	if !slices.Equal(replayed, cigar) {
		t.Fatalf("%q to %q, %+v: %v from checkpoints, and %v without", a, b, *rules, replayed, cigar)
	}
	if ok != (want <= k && want < oracle.Infinite) || ok && got != want {
		t.Fatalf("%q to %q, k=%d, %+v: got %d %v, want %d", a, b, k, *rules, got, ok, want)
	}
	if !ok {
		return
	}
	// The runs must use up both strings, and cost what the distance says.
	pattern, text, cost := oracle.Split(a), oracle.Split(b), 0
	for _, run := range cigar {
		p, s := pattern, text
		if run.Op != 'D' {
			p, pattern = pattern[:run.Length], pattern[run.Length:]
		}
		if run.Op != 'I' {
			s, text = text[:run.Length], text[run.Length:]
		}
		switch run.Op {
		case 'I':
			cost += run.Length * rules.Delete
		case 'D':
			cost += run.Length * rules.Insert
		default:
			gapless := *rules
			gapless.Insert, gapless.Delete = oracle.Infinite, oracle.Infinite
			if run.Op == '=' {
				gapless.Substitute, gapless.Swap = oracle.Infinite, oracle.Infinite
			}
			row := gapless.Prefixes(p, s)
			cost += row[len(row)-1]
		}
	}
	if len(pattern)+len(text) > 0 || cost != want {
		t.Fatalf("%q to %q, %+v: %v costs %d, want %d", a, b, *rules, cigar, cost, want)
	}
}

func TestAllShortPairs(t *testing.T) {
	t.Parallel()
	for _, all := range [][]string{
		oracle.Strings("ab", oracle.Scale(5, 6)),
		oracle.Strings("aé\xff", oracle.Scale(3, 4)),
	} {
		for _, a := range all {
			for i, b := range all {
				for _, metric := range metrics {
					checkPair(t, a, b, i%7, editdist.Options{Metric: metric})
				}
			}
		}
	}
}

func TestRandomPairs(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(600, 3000) {
		s := oracle.NewSource(seed)
		a := s.Word(oracle.Pick(s, s.IntN(12), s.IntN(12), 62+s.IntN(5), 126+s.IntN(5)))
		if seed%100 == 0 {
			a = s.Word(600)
		}
		k := oracle.Pick(s, s.IntN(3), s.IntN(12), editdist.Unbounded)
		checkPair(t, a, s.Mutate(a, s.IntN(9)), k, randomOptions(s))
	}
}

func TestAgreesWithAnotherLevenshtein(t *testing.T) {
	t.Parallel()
	word := rapid.StringOfN(rapid.SampledFrom([]rune("abcя自")), 0, 200, -1)
	rapid.Check(t, func(t *rapid.T) {
		a, b := word.Draw(t, "a"), word.Draw(t, "b")
		got, err := editdist.Distance(a, b, editdist.Options{})
		require.NoError(t, err)
		require.Equal(t, levenshtein.ComputeDistance(a, b), got)
	})
}

func TestComparisons(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		compare editdist.Comparison
		a, b    string
		want    int
	}{
		{editdist.DontCare("N"), "ANGT", "ACNA", 1},
		{editdist.Table(map[rune]string{'R': "AG"}), "RRRA", "AGCR", 2},
		{editdist.Arithmetic("01234567", 1), "0034x", "7254y", 3},
	} {
		got, err := editdist.Distance(c.a, c.b, editdist.Options{Metric: editdist.Hamming, Compare: c.compare})
		require.NoError(t, err)
		require.Equal(t, c.want, got, "%s to %s", c.a, c.b)
	}
}

func TestAlignmentHasFewestGaps(t *testing.T) {
	t.Parallel()
	cigar, _, _ := compile(t, "abx", 2, editdist.Options{}).Align([]byte("bax"))
	require.Equal(t, "2X1=", cigar.String())
}

func TestBadArguments(t *testing.T) {
	t.Parallel()
	_, err := editdist.Distance("a", "ab", editdist.Options{Metric: editdist.Hamming})
	require.ErrorIs(t, err, editdist.ErrLengths)
	_, err = editdist.Compile("a", -1, editdist.Options{})
	require.ErrorContains(t, err, "negative")
	for _, opt := range []editdist.Options{{Metric: 3}, {Anchor: -1}, {Costs: &editdist.Costs{Insert: -1}}} {
		_, err = editdist.Compile("a", 1, opt)
		require.Error(t, err)
	}
}
