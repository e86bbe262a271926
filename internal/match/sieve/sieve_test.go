package sieve

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
)

var metrics = map[kernel.Mode]string{kernel.Edit: "edit", kernel.Hamming: "hamming", kernel.Damerau: "damerau"}

func literal(pattern string, k int, mode kernel.Mode) Spec {
	spec := Spec{Errors: k, Mode: mode, Plain: true}
	for _, r := range chars.Decode(nil, []byte(pattern)) {
		spec.Pattern = append(spec.Pattern, Position{Chars: []rune{r}})
	}
	return spec
}

// hitsOf returns every hit in text, and whether it is sure.
func hitsOf(s *Sieve, text string) map[int]bool {
	scan := s.Scan([]byte(text))
	defer scan.Close()
	hits := map[int]bool{}
	for hit, sure := scan.Next(0); hit >= 0; hit, sure = scan.Next(hit + 1) {
		hits[hit] = sure
	}
	return hits
}

// matchingLines returns the starts of the lines that the oracle selects.
func matchingLines(rules oracle.Rules, pattern string, k int, text string) map[int]bool {
	matching := map[int]bool{}
	start := 0
	for line := range strings.Lines(text) {
		if rules.Cost(pattern, oracle.Text(line)) <= k {
			matching[start] = true
		}
		start += len(line)
	}
	return matching
}

// checkHits requires that each line that matches has a hit, and that a line with a sure hit matches.
func checkHits(t *testing.T, s *Sieve, text string, matching map[int]bool, about string) {
	t.Helper()
	bytes := []byte(text)
	found := map[int]bool{}
	for hit, sure := range hitsOf(s, text) {
		start := chars.LineStart(bytes, hit)
		if matching[start] {
			found[start] = true
		} else if sure {
			t.Fatalf("%s on %v: the hit at %d is no match", about, s.level, hit)
		}
	}
	require.Equal(t, matching, found, "%s on %v", about, s.level)
}

// checkEveryPlan holds each plan of each level to the oracle.
func checkEveryPlan(t *testing.T, pattern string, k int, mode kernel.Mode, text string) {
	t.Helper()
	matching := matchingLines(oracle.Unit(metrics[mode]), pattern, k, text)
	spec := literal(pattern, k, mode)
	for _, spec.Level = range kernel.Levels() {
		for rung := range newLadder(&spec) {
			s := New(spec)
			s.plans = s.plans[rung : rung+1]
			checkHits(t, s, text, matching, fmt.Sprintf("%q, k=%d, %s, plan %d", pattern, k, metrics[mode], rung))
		}
	}
}

func TestAllShortStrings(t *testing.T) {
	t.Parallel()
	for _, alphabet := range []string{"ab", "aя"} {
		text := strings.Join(oracle.Strings(alphabet+"c", oracle.Scale(4, 6)), "\n")
		for _, pattern := range oracle.Strings(alphabet, oracle.Scale(4, 5)) {
			for k := range 3 {
				for mode := range metrics {
					checkEveryPlan(t, pattern, k, mode, text)
				}
			}
		}
	}
}

func TestRandomText(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(80, 1000) {
		s := oracle.NewSource(seed)
		m := oracle.Pick(s, 2+s.IntN(8), 4+s.IntN(20), 40+s.IntN(60))
		size := 2000
		if m < 12 {
			size = kernel.Chunk + s.IntN(kernel.Chunk)
		}
		pattern := s.Word(m)
		k := s.IntN(m/3 + 1)
		checkEveryPlan(t, pattern, k, kernel.Mode(seed%3), s.Text(size, 30, []string{pattern}, k))
	}
}

// Squeezing gives б and ñ one symbol, so a hit cannot be sure.
func TestCharactersThatShareASymbol(t *testing.T) {
	t.Parallel()
	checkEveryPlan(t, "бñб", 0, kernel.Edit, "ббб\nбñб\nñññ\n")
}

func TestPassesLittleElse(t *testing.T) {
	t.Parallel()
	text := strings.Repeat("the quick brown fox jumps over the lazy dog\n", 1000)
	require.Empty(t, hitsOf(New(literal("photosynthesis", 2, kernel.Edit)), text))
}

func TestClimbsWhileTheTextFiresTooOften(t *testing.T) {
	t.Parallel()
	const lines = 200_000
	s := New(literal("jxqzvkwbeeeeeeee", 1, kernel.Edit))
	hits := hitsOf(s, strings.Repeat("jxqzvkwb\n", lines))
	require.Positive(t, s.rung.Load())
	require.Less(t, len(hits), lines/5)
}

func TestCountSureCountsEachLineOnce(t *testing.T) {
	t.Parallel()
	s := New(literal("ab", 0, kernel.Edit))
	s.plans = s.plans[len(s.plans)-1:] // only the strictest is sure to decide
	long := strings.Repeat("ab", kernel.Chunk) + "\n"
	scan := s.Scan([]byte(strings.Repeat("ab ab\nba\n", 5000) + long + "ab"))
	defer scan.Close()
	count := 0
	for hit, sure := scan.Next(0); hit >= 0; {
		require.True(t, sure)
		lines, next := scan.CountSure()
		count += lines
		hit, sure = scan.Next(next)
	}
	require.Equal(t, 5002, count)
}
