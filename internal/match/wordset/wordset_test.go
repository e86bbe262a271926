package wordset

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
)

func patternOf(word string, k int, metric string) patterntree.Pattern {
	return patterntree.Pattern{Chars: chars.Decode(nil, []byte(word)), Errors: k, Swaps: metric == "damerau"}
}

// A tally counts pairs of a word and a line, and those that pass the filter though they do not match.
type tally struct{ pairs, others int }

// requireFewOthers holds over many pairs: the others pass only if their hashes collide.
func (c *tally) requireFewOthers(t *testing.T) {
	t.Helper()
	require.LessOrEqual(t, c.others, c.pairs/1000)
}

// check requires the filter to visit each pair of a word and a line that match.
func (c *tally) check(t *testing.T, words []string, k int, metric string, lines []string, blockSize int) {
	t.Helper()
	var taken []string
	var patterns []patterntree.Pattern
	for _, word := range words {
		p := patternOf(word, k, metric)
		if Takes(p) {
			taken = append(taken, word)
			patterns = append(patterns, p)
		}
	}
	filter := New(patterns)
	filter.blockSize = blockSize
	rules := oracle.Unit(metric)
	c.pairs += len(taken) * len(lines)
	for _, line := range lines {
		visited := make([]bool, len(taken))
		filter.Find([]byte(line), func(word, _ int) (from, to int) {
			visited[word] = true
			return 0, 0
		})
		for i, word := range taken {
			matches := rules.Cost(word, line) <= k
			if matches && !visited[i] {
				t.Fatalf("%q, k=%d, %s is missed in %q", word, k, metric, line)
			}
			if visited[i] && !matches {
				c.others++
			}
		}
	}
}

func TestAllShortStrings(t *testing.T) {
	t.Parallel()
	words := oracle.Strings("ab", oracle.Scale(5, 7))
	lines := oracle.Strings("abx", oracle.Scale(4, 7))
	for k := range maxErrors + 1 {
		var c tally
		c.check(t, words, k, "edit", lines, 100)
		c.check(t, words, k, "damerau", lines, 100)
		c.requireFewOthers(t)
	}
}

func TestRandomWords(t *testing.T) {
	t.Parallel()
	var c tally
	for seed := range oracle.Scale(100, 3000) {
		s := oracle.NewSource(seed)
		k := s.IntN(maxErrors + 1)
		var words, lines []string
		for range 10 {
			word := s.Word(1 + s.IntN(oracle.Pick(s, 16, 16, maxLength)))
			words = append(words, word)
			lines = append(lines, s.Word(s.IntN(4))+s.Mutate(word, k+s.IntN(2))+s.Word(s.IntN(4)))
		}
		c.check(t, words, k, oracle.Pick(s, "edit", "damerau"), lines, 1+s.IntN(80))
	}
	c.requireFewOthers(t)
}

func TestClosedSpansAreNotVisitedAgain(t *testing.T) {
	t.Parallel()
	filter := New([]patterntree.Pattern{patternOf("necessary", 2, "edit")})
	filter.blockSize = 100
	for _, line := range []string{"necesary necessary\n", strings.Repeat("я necesary ", 50) + "\n"} {
		text := []byte(strings.Repeat(line, 40))
		visits := 0
		filter.Find(text, func(_, offset int) (from, to int) {
			visits++
			return chars.LineStart(text, offset), chars.LineEnd(text, offset)
		})
		require.Equal(t, 40, visits)
	}
}

// If a piece lay in the common part, each address in the text would hit all the words.
func TestWordsWithLongCommonParts(t *testing.T) {
	t.Parallel()
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split("abcdefghijklmnopqrstuvwxyz0123456789")
	address := func() string { return fmt.Sprintf("https://example.org/%s/index.html", s.Word(8)) }
	var words []string
	var patterns []patterntree.Pattern
	for range 2000 {
		words = append(words, address())
		patterns = append(patterns, patternOf(words[len(words)-1], 2, "edit"))
	}
	filter := New(patterns)
	var block patterntree.Block
	var walker patterntree.Walker
	block.Load(filter.alphabet, []byte(address()), 0, 100, filter.context)
	leaves := 0
	for _, tree := range filter.trees {
		leaves += walker.Walk(tree, patterntree.Span{To: tree.Walks()}, &block, block.Words())
	}
	require.Less(t, leaves, len(words)/10)
	var c tally
	c.check(t, words, 2, "edit", []string{s.Mutate(words[0], 2), s.Mutate(words[1], 3)}, 100)
	c.requireFewOthers(t)
}
