package patterntree

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
)

// hitsOf walks text through a tree over whole words. For each word it returns the offsets of its hits.
func hitsOf(form Form, swaps bool, words []string, text string, blockSize int) []map[int]bool {
	var patterns []Pattern
	var hits []map[int]bool
	for _, word := range words {
		patterns = append(patterns, Pattern{Chars: chars.Decode(nil, []byte(word))})
		hits = append(hits, map[int]bool{})
	}
	alphabet := NewAlphabet(patterns)
	var all []Piece
	for i, symbols := range alphabet.Symbols(patterns) {
		all = append(all, Piece{Owner: i, Symbols: symbols})
	}
	tree := New(form, swaps, all)
	var block Block
	var walker Walker
	for block.End < len(text) {
		block.Load(alphabet, []byte(text), block.End, blockSize, MaxLength)
		walker.Walk(tree, Span{To: tree.Walks()}, &block, block.Words())
		walker.Visit(func(hit *Hit) { hits[hit.Owner][block.Offset(hit.Position)] = true })
	}
	return hits
}

// checkLines requires a hit in each line that holds a word within the form's errors.
// It returns how many other pairs of a word and a line have one.
func checkLines(t *testing.T, form Form, metric string, words, lines []string, blockSize int) (others int) {
	t.Helper()
	rules := oracle.Unit(metric)
	apart := strings.Repeat("\n", MaxErrors+1) // no walk skips so much
	hits := hitsOf(form, metric == "damerau", words, strings.Join(lines, apart), blockSize)
	for i, word := range words {
		start := 0
		for _, line := range lines {
			hit := false
			for offset := range len(line) {
				hit = hit || hits[i][start+offset]
			}
			matches := rules.Cost(word, line) <= form.Errors
			if matches && !hit {
				t.Fatalf("%+v, %s: %q has no hit in %q", form, metric, word, line)
			}
			if hit && !matches {
				others++
			}
			start += len(line) + len(apart)
		}
	}
	return others
}

func TestAllShortStrings(t *testing.T) {
	t.Parallel()
	lines := oracle.Strings("aяx", oracle.Scale(4, 6))
	for errors := range MaxErrors + 1 {
		for depth := 1; depth+errors <= oracle.Scale(5, 6); depth++ {
			form := Form{depth, errors}
			var words []string
			for _, word := range oracle.Strings("aя", form.Length()) {
				if len(oracle.Split(word)) == form.Length() {
					words = append(words, word)
				}
			}
			checkLines(t, form, "damerau", words, lines, 100)
			others := checkLines(t, form, "edit", words, lines, 100)
			require.True(t, errors > 0 || others == 0, "%+v: a hit without errors is a match", form)
		}
	}
}

func TestEveryFormOnRandomWords(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(100, 3000) {
		s := oracle.NewSource(seed)
		form := Form{Errors: s.IntN(MaxErrors + 1)}
		form.Depth = 1 + s.IntN(MaxLength-form.Errors)
		var words, lines []string
		for len(words) < 12 {
			word := s.Word(form.Length())
			if len(oracle.Split(word)) == form.Length() { // stray bytes may join
				words = append(words, word)
				lines = append(lines, s.Word(s.IntN(4))+s.Mutate(word, form.Errors)+s.Word(s.IntN(4)))
			}
		}
		checkLines(t, form, oracle.Pick(s, "edit", "damerau"), words, lines, 1+s.IntN(300))
	}
}

func TestFormCountsItsWork(t *testing.T) {
	t.Parallel()
	for errors := range MaxErrors + 1 {
		form := Form{MaxLength - errors, errors}
		tree := New(form, false, []Piece{{Symbols: []byte("abcdefgh")}})
		require.Len(t, tree.leaves, choose(form.Length(), form.Errors))
		require.Equal(t, form.Walks(), tree.Walks())
		require.LessOrEqual(t, tree.Walks(), maxWalks)
	}
}
