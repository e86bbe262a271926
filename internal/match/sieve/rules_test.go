package sieve

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
)

// sieveByRules returns a sieve whose only plan is that of the rules, or nil if they have none.
func sieveByRules(pattern string, rules Rules, mode kernel.Mode, level kernel.Level) *Sieve {
	if mode == kernel.Hamming {
		rules.Insert = oracle.Infinite
		rules.Delete = oracle.Infinite
	}
	spec := literal(pattern, 0, mode)
	spec.Rules = &rules
	spec.Level = level
	plan := newRulesPlan(&spec)
	if plan == nil {
		return nil
	}
	validOnly := slices.ContainsFunc(spec.Pattern, Position.matchesInvalid)
	return &Sieve{level: level.Resolve(), mode: mode, plans: ladder{plan}, validOnly: validOnly}
}

// checkRules holds the plan of the rules to the oracle, and reports whether there is one.
func checkRules(t *testing.T, pattern string, rules Rules, mode kernel.Mode, text string) (planned bool) {
	t.Helper()
	if sieveByRules(pattern, rules, mode, kernel.Best) == nil {
		return false
	}
	textbook := oracle.Weighted(metrics[mode], rules.Insert, rules.Delete, rules.Substitute)
	textbook.Word = rules.WholeWords
	matching := matchingLines(textbook, pattern, rules.Bound, text)
	for _, level := range kernel.Levels() {
		about := fmt.Sprintf("%q, %+v, %s", pattern, rules, metrics[mode])
		checkHits(t, sieveByRules(pattern, rules, mode, level), text, matching, about)
	}
	return true
}

func TestRulesOnAllShortStrings(t *testing.T) {
	t.Parallel()
	someRules := []Rules{{1, 1, 1, 1, true}, {2, 1, 1, 1, true}, {2, 1, 3, 2, false}, {3, 2, 1, 3, true}, {2, 3, 2, 1, false}}
	for _, alphabet := range []string{"ab ", "abя", "ab\r", "ab\x80"} {
		text := strings.Join(oracle.Strings(alphabet, oracle.Scale(4, 6)), "\n")
		for _, pattern := range oracle.Strings("ab", oracle.Scale(3, 4)) {
			for _, rules := range someRules {
				for mode := range metrics {
					planned := checkRules(t, pattern, rules, mode, text)
					require.True(t, planned || len(pattern)*rules.Delete <= rules.Bound)
				}
			}
		}
	}
}

func TestRulesOnRandomText(t *testing.T) {
	t.Parallel()
	seeds := oracle.Scale(60, 1500)
	planned := 0
	for seed := range seeds {
		s := oracle.NewSource(seed)
		pattern := s.Word(2 + s.IntN(12))
		rules := Rules{s.IntN(6), 1 + s.IntN(3), 1 + s.IntN(3), 1 + s.IntN(3), s.OneIn(2)}
		text := s.Text(kernel.Chunk+s.IntN(kernel.Chunk), oracle.Pick(s, 2, 20), []string{pattern}, rules.Bound)
		if s.OneIn(2) {
			text = strings.ReplaceAll(text, "\r", " ")
		}
		if checkRules(t, pattern, rules, kernel.Mode(seed%3), text) {
			planned++
		}
	}
	require.Greater(t, planned, seeds*3/4)
}

// What stands just outside a chunk decides whether a match in it is a whole word, or a match at all.
func TestRulesAtTheEdgeOfAChunk(t *testing.T) {
	t.Parallel()
	for _, last := range []string{" whale ", " whales ", "xwhale ", " whaleя", " whale—", " whal\x80", " whal\r\n"} {
		for at := kernel.Chunk - 80; at < kernel.Chunk+2; at++ {
			if at > kernel.Chunk-10 || at%oracle.Scale(8, 1) == 0 {
				checkLineAt(t, last, at)
			}
		}
	}
}

// checkLineAt searches a text whose last line, the only one that is not empty, starts at an offset.
func checkLineAt(t *testing.T, last string, at int) {
	t.Helper()
	text := strings.Repeat("\n", at) + last
	for _, rules := range []Rules{{0, 1, 1, 1, true}, {1, 2, 2, 1, false}} {
		textbook := oracle.Weighted("edit", rules.Insert, rules.Delete, rules.Substitute)
		textbook.Word = rules.WholeWords
		matching := map[int]bool{}
		if textbook.Cost("whale", oracle.Text(last)) <= rules.Bound {
			matching[at] = true
		}
		for _, level := range kernel.Levels() {
			about := fmt.Sprintf("%q at %d, %+v", last, at, rules)
			checkHits(t, sieveByRules("whale", rules, kernel.Edit, level), text, matching, about)
		}
	}
}

func TestRulesDecideASCII(t *testing.T) {
	t.Parallel()
	s := sieveByRules("whale", Rules{1, 1, 1, 1, true}, kernel.Edit, kernel.Best)
	require.Equal(t, map[int]bool{21: true}, hitsOf(s, "whaleboat whiles while"))
}

func TestWordClassesAreTheWordCharacters(t *testing.T) {
	t.Parallel()
	members := strings.Join(wordClasses[:], "")
	for r := range rune(utf8.RuneSelf) {
		require.Equal(t, chars.IsWord(r), strings.ContainsRune(members, r), "%q", r)
	}
}
