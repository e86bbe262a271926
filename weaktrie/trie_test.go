package weaktrie_test

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/weaktrie"
)

func stringsOf(words []string) weaktrie.Strings {
	return weaktrie.Strings{Len: len(words), Word: func(i, pos int) uint64 {
		var word [8]byte
		copy(word[:], words[i][min(pos, len(words[i])):])
		return binary.BigEndian.Uint64(word[:])
	}}
}

func check(t *testing.T, words, patterns []string, depth int) {
	trie, leaves, err := weaktrie.New(stringsOf(words), depth)
	require.NoError(t, err)
	cut := func(s string) string { return s[:min(len(s), depth)] }
	var sorted []string
	for _, leaf := range leaves {
		word, fork := words[leaf.String], 0
		for i, other := range words {
			for i != int(leaf.String) && fork < len(cut(word)) && strings.HasPrefix(other, word[:fork+1]) {
				fork++
			}
		}
		require.Equal(t, fork, int(leaf.Fork), "%q in %q at depth %d", word, words, depth)
		sorted = append(sorted, cut(word))
	}
	require.True(t, slices.IsSorted(sorted))
	checkFromSorted(t, sorted, depth)
	for _, pattern := range patterns {
		var got []string
		if n, ok := trie.Find([]byte(pattern)); ok && n.From < n.To && strings.HasPrefix(sorted[n.From], cut(pattern)) {
			got = sorted[n.From:n.To]
		}
		differs := func(s string) bool { return !strings.HasPrefix(s, cut(pattern)) }
		want := slices.DeleteFunc(slices.Clone(sorted), differs)
		require.True(t, slices.Equal(want, got), "%q in %q at depth %d", pattern, words, depth)
	}
}

// checkFromSorted holds the trie that is read off an order to the one that is sorted, node for node.
func checkFromSorted(t *testing.T, sorted []string, depth int) {
	shared := make([]uint16, len(sorted))
	for i := 1; i < len(sorted); i++ {
		for int(shared[i]) < len(sorted[i]) && strings.HasPrefix(sorted[i-1], sorted[i][:shared[i]+1]) {
			shared[i]++
		}
	}
	want, wantLeaves, err := weaktrie.New(stringsOf(sorted), depth)
	require.NoError(t, err)
	got, gotLeaves, err := weaktrie.FromSorted(stringsOf(sorted), shared, depth)
	require.NoError(t, err)
	require.Equal(t, want, got, "%q at depth %d", sorted, depth)
	require.Equal(t, wantLeaves, gotLeaves)
}

func TestAllSmallSets(t *testing.T) {
	t.Parallel()
	all := oracle.Strings("ab", 3)
	for set := 0; set < 1<<len(all); set += oracle.Scale(11, 3) {
		var words []string
		for i, word := range all {
			if set>>i&1 != 0 {
				words = append(words, word)
			}
		}
		check(t, words, all, 1+set%4)
	}
}

func TestRandomSets(t *testing.T) {
	t.Parallel()
	for seed := range 200 {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Alphabets[seed%5]
		words := s.Family(s.Word(30), s.IntN(150))
		patterns := []string{s.Word(2)}
		for _, word := range words {
			patterns = append(patterns, s.Mutate(word[:s.IntN(len(word)+1)], s.IntN(2)))
		}
		check(t, words, patterns, 1+s.IntN(40))
	}
}
