package sieve

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
)

// endsByBytes returns where the last so many classes of some piece end.
func endsByBytes(pieces [][]byteClass, length int, text []byte) (ends kernel.Stream) {
	for _, piece := range pieces {
		piece = piece[max(0, len(piece)-length):]
		for start := range len(text) - len(piece) + 1 {
			matched := 0
			for matched < len(piece) && slices.Contains(piece[matched], text[start+matched]) {
				matched++
			}
			if matched == len(piece) {
				last := start + len(piece) - 1
				ends[last/64] |= 1 << (last % 64)
			}
		}
	}
	return ends
}

func TestShiftOrFindsExactlyItsPieces(t *testing.T) {
	t.Parallel()
	classes := []byteClass{{0}, {0xD0}, {0, 0xD0}}
	for seed := range oracle.Scale(300, 3000) {
		s := oracle.NewSource(seed)
		text := make([]byte, kernel.Block*(1+s.IntN(9)))
		for i := range text {
			text[i] = oracle.Pick(s, classes[2]...)
		}
		pieces := make([][]byteClass, 1+seed%piecesPerWord)
		for i := range pieces {
			length := 1 + s.IntN(oracle.Pick(s, 12, 70))
			planted := text[oracle.Pick(s, 0, s.IntN(len(text)-length), len(text)-length):]
			for j := range length {
				pieces[i] = append(pieces[i], oracle.Pick(s, classes...))
				planted[j] = pieces[i][j][0]
			}
		}
		w := newShiftOrWord(pieces)
		want := endsByBytes(pieces, int(w.length), text)
		var wantFired uint64
		for i, word := range want {
			wantFired |= min(word, 1) << (i / tileWords)
		}
		var hits kernel.Stream
		require.Equal(t, wantFired, w.run(text, &hits), "seed %d", seed)
		require.Equal(t, want, hits, "seed %d", seed)
	}
}

// The Kelvin sign is a K of three bytes, so only streams can find it.
func TestShiftOrLeavesCharactersOfSeveralSizesToStreams(t *testing.T) {
	t.Parallel()
	spec := literal("kelvin", 0, kernel.Edit)
	spec.Level = kernel.Portable
	spec.Pattern[0].Chars = []rune{'k', '\u212A'}
	only := newPlan(&spec, []part{{0, 6, 0}}, false)
	require.True(t, only.shiftOr.asciiOnly)
	s := New(spec)
	s.plans = ladder{only}
	require.Equal(t, map[int]bool{5: false}, hitsOf(s, "kelvin melvin"))
	require.Equal(t, map[int]bool{7: false}, hitsOf(s, "\u212Aelvin melvin"))
}
