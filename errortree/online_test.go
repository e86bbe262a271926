package errortree

import (
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/suffixtree"
)

// A partialTree leaves out the suffixes of its second text.
type partialTree struct{ *suffixtree.Tree }

func (t partialTree) Suffixes() iter.Seq2[suffixtree.Position, int] {
	first, _ := suffixtree.New(t.Text(0))
	return first.Suffixes()
}

// An index that sorted the suffixes for itself would find those that the tree has left out.
func TestSuffixesComeFromTheTree(t *testing.T) {
	t.Parallel()
	tree, err := suffixtree.New([]byte("bandana é"), []byte("banana é"))
	require.NoError(t, err)
	for _, layout := range []Layout{Folded, Full} {
		x, err := build(tree.Len(), tree.Text, true, partialTree{tree}, Options{Errors: 1, Layout: layout})
		require.NoError(t, err)
		got, err := x.Search(nil, Query{Pattern: "ana é", Errors: 1, Report: Documents})
		require.NoError(t, err)
		require.Equal(t, []Match{{Document: 0}}, got)
	}
}

// If the depths from the tree were too small, the answers would be right and the trees larger.
func TestTreesFromAnOnlineTreeAreTheSameSize(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(16, 100) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Pick(s, oracle.Split("acgt"), oracle.Split("aбв自"))
		text := []byte(s.Mutate(strings.Repeat(s.Word(30), 3), 5))
		texts := [][]byte{text, text}
		tree, err := suffixtree.New(texts...)
		require.NoError(t, err)
		for _, opt := range []Options{{Errors: 2}, {Errors: 1, Layout: Full, WeakDepth: 12}} {
			sorted, err := FromTexts(texts, opt)
			require.NoError(t, err)
			read, err := FromSuffixTree(tree, opt)
			require.NoError(t, err)
			require.Equal(t, sorted.Size(), read.Size())
		}
	}
}

func TestIndexingBetweenInsertions(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(16, 160) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Alphabets[seed%len(oracle.Alphabets)]
		var tree affix.Tree
		var earlier *Index
		var earlierText string
		for range 4 {
			grow := oracle.Pick(s, tree.Append, tree.Prepend)
			require.NoError(t, grow([]byte(s.Word(s.IntN(12)))...))
			text := string(tree.Text())
			x, err := FromAffixTree(&tree, Options{Errors: 1, Layout: oracle.Pick(s, Folded, Full)})
			require.NoError(t, err)
			for range 10 {
				rest := text[s.IntN(len(text)+1):]
				q := Query{Pattern: s.Mutate(rest[:min(len(rest), 8)], 1), Errors: 1}
				check(t, []*Index{x}, []string{text}, q)
				if earlier != nil {
					check(t, []*Index{earlier}, []string{earlierText}, q)
				}
			}
			earlier, earlierText = x, text
		}
	}
}

// The pattern occurs hundreds of times in each of three documents, and each occurrence has many
// leaves below it. The range queries must touch about one leaf a tree for each result.
func TestWorkFollowsTheOutput(t *testing.T) {
	t.Parallel()
	const pattern = "gattaca"
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split("acgt")
	var tree suffixtree.Tree
	for range 3 {
		var text strings.Builder
		for range 150 {
			text.WriteString(pattern + s.Word(8))
		}
		require.NoError(t, tree.Add([]byte(text.String())))
	}
	built, err := FromSuffixTree(&tree, Options{Errors: 1, Layout: Full})
	require.NoError(t, err)

	// An index from a file gets its tables once reading ranges has cost as much as they do.
	opened := reopened(t, built)
	for range 200 {
		_, err := opened.Search(nil, Query{Pattern: "ga", Errors: 1, Report: Documents})
		require.NoError(t, err)
	}

	for _, x := range []*Index{built, opened} {
		below, _ := x.full.trees[1].trie.Find(x.appendSymbols(nil, []byte(pattern)))
		leaves := below.To - below.From
		for _, report := range []Report{Occurrences, Prefixes, Documents} {
			var q search
			require.NoError(t, q.run(x, Query{Pattern: pattern, Errors: 1, Report: report}))
			t.Logf("report %d: %d results from %d leaves in %d steps", report, len(q.matches), leaves, q.work)
			walks := 2 * (2*len(pattern) + 1)
			require.LessOrEqual(t, q.work, walks+2*len(q.matches))
			require.Greater(t, leaves, 4*q.work, "reading every leaf would pass too")
			require.True(t, slices.ContainsFunc(q.matches, func(m Match) bool { return m.Document == 2 }))
		}
	}
}
