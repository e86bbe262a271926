package shard

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
)

func build(t *testing.T, text string, opt Options) *Shard {
	b := NewBuilder(int64(len(text)), opt)
	b.Begin()
	b.Add([]byte(text))
	path := filepath.Join(t.TempDir(), "shard")
	require.NoError(t, b.Save(path))
	file, err := container.Inspect(path)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, file.Close()) })
	s, err := Open(file, container.TrueMissCost)
	require.NoError(t, err)
	return s
}

// proposedLines returns the offsets of the lines that some candidates point to.
func proposedLines(t *testing.T, text []byte, found []Candidate) map[int]bool {
	proposed := map[int]bool{}
	for _, c := range found {
		require.EqualValues(t, strings.Count(string(text[:c.Offset]), "\n"), c.Line)
		chunk := text[c.Offset:][:c.Size]
		first, _ := c.First.In(chunk)
		_, last := c.Last.In(chunk)
		for pos := chars.LineStart(chunk, first); pos <= last && pos < len(chunk); pos = chars.LineEnd(chunk, pos) {
			proposed[int(c.Offset)+pos] = true
		}
	}
	return proposed
}

// requireProposed checks both engines against the dynamic program. It returns how many lines the
// affix index rules out.
func requireProposed(t *testing.T, s *Shard, text, pattern string, k int, metric editdist.Metric) (ruledOut int) {
	compiled, err := editdist.Compile(pattern, k, editdist.Options{Metric: metric, Accents: editdist.Composed})
	require.NoError(t, err)
	q, ok := NewQuery([]*editdist.Pattern{compiled}, flow.Form{})
	require.True(t, ok)
	if s.Obstacle(q) != "" {
		return 0
	}
	byAffixes, ok, err := s.FindByAffixes(t.Context(), q, math.Inf(1), 1)
	require.NoError(t, err)
	require.True(t, ok)
	byTrees, err := s.FindByTrees(t.Context(), q)
	require.NoError(t, err)

	affixLines := proposedLines(t, []byte(text), byAffixes)
	treeLines := proposedLines(t, []byte(text), byTrees)
	rules := oracle.Weighted(metric.String(), 1, 1, 1)
	offset := 0
	for line := range strings.Lines(text) {
		if rules.Cost(pattern, oracle.Text(line)) <= k && (!affixLines[offset] || !treeLines[offset]) {
			t.Fatalf("%q with %d errors by %v is not proposed in %q of %q", pattern, k, metric, line, text)
		}
		if !affixLines[offset] {
			ruledOut++
		}
		offset += len(line)
	}
	return ruledOut
}

var metrics = []editdist.Metric{editdist.Edit, editdist.Hamming, editdist.Damerau}

func TestAllShortPatterns(t *testing.T) {
	text := strings.Join(oracle.Strings("ab ", 4), "\n")
	s := build(t, text, Options{ErrorTrees: 2, Chunk: 20})
	ruledOut := 0
	for _, pattern := range oracle.Strings("ab ", oracle.Scale(4, 6)) {
		for _, metric := range metrics {
			for k := range 3 {
				ruledOut += requireProposed(t, s, text, pattern, k, metric)
			}
		}
	}
	require.Positive(t, ruledOut)
}

func TestRandomText(t *testing.T) {
	ruledOut := 0
	seeds := oracle.Scale(20, 600)
	for seed := range seeds {
		r := oracle.NewSource(seed)
		r.Alphabet = slices.DeleteFunc(slices.Clone(r.Alphabet), func(c string) bool { return c == "\u0301" })
		words := []string{r.Word(5), r.Word(12), r.Word(30)}
		text := r.Text(2000, 30, words, 3)
		s := build(t, text, Options{ErrorTrees: 1, Chunk: oracle.Pick(r, 1, 50, 2000)})
		for _, word := range words {
			ruledOut += requireProposed(t, s, text, word, r.IntN(5), oracle.Pick(r, metrics...))
		}
	}
	require.Greater(t, ruledOut, seeds)
}

func TestAffixIndexGivesUpOverBudget(t *testing.T) {
	s := build(t, strings.Repeat("gooseberry\n", 1000), Options{Chunk: 100})
	compiled, err := editdist.Compile("gooseberry", 1, editdist.Options{})
	require.NoError(t, err)
	q, _ := NewQuery([]*editdist.Pattern{compiled}, flow.Form{})
	_, ok, err := s.FindByAffixes(t.Context(), q, s.affixCost(q, 0, 500), 1)
	require.NoError(t, err)
	require.False(t, ok)
	require.True(t, math.IsInf(s.TreeCost(q), 1))
}

// Whatever a search may take for the same character must have the same code.
func TestEqualCharactersShareACode(t *testing.T) {
	for r := range rune(oracle.Scale(0x3100, 0x20000)) {
		want, _ := codeOf(r)
		equals := []rune{unicode.SimpleFold(r), chars.Unstroke(chars.Bare(r))}
		if plain, _ := flow.Plain(r); len(plain) == 1 {
			equals = append(equals, rune(plain[0]))
		}
		for _, other := range equals {
			if got, _ := codeOf(other); got != want {
				t.Errorf("%U has code %d, and %U has %d", r, want, other, got)
			}
		}
	}
}
