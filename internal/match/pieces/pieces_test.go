package pieces_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/match/pieces"
)

// survives reports whether some piece stays within its errors, wherever so many more errors fall.
// An error is the span of characters that it touches.
func survives(p pieces.Pattern, cut []pieces.Piece, more, from int) bool {
	if more == 0 {
		return slices.ContainsFunc(cut, func(piece pieces.Piece) bool { return piece.Errors >= 0 })
	}
	for start := from; start < p.Length; start++ {
		left := slices.Clone(cut)
		for i, piece := range left {
			if max(start, piece.Start) < min(start+1+p.Gap(), piece.End) {
				left[i].Errors--
			}
		}
		if !survives(p, left, more-1, start) {
			return false
		}
	}
	return true
}

func TestSomePieceSurvivesAnyErrors(t *testing.T) {
	for length := range 12 {
		for errors := range 5 {
			for _, swaps := range []bool{false, true} {
				checkCuts(t, pieces.Pattern{Length: length, Errors: errors, Swaps: swaps})
			}
		}
	}
}

func checkCuts(t *testing.T, p pieces.Pattern) {
	t.Helper()
	for n := 1; n <= p.Errors+1; n++ {
		cut := slices.Collect(p.Cut(n))
		require.Len(t, cut, n)
		require.True(t, survives(p, cut, p.Errors, 0), "%+v in %v", p, cut)
		total := 0
		for _, piece := range cut {
			require.GreaterOrEqual(t, piece.Len(), 0)
			require.LessOrEqual(t, piece.End, p.Length)
			total += piece.Len()
		}
		require.Equal(t, p.Room(n), total, "no character is wasted")
	}
	shortest := p.Length
	for piece := range p.Exact() {
		require.Zero(t, piece.Errors)
		shortest = min(shortest, piece.Len())
	}
	require.Equal(t, shortest, p.Shortest())
}

// leastWeight tries every way to place the pieces from number i on.
func leastWeight(p pieces.Pattern, lengths []int, weights [][]float32, i, from int) float32 {
	if i == len(lengths) {
		return 0
	}
	least := float32(math.Inf(1))
	for start := from; start+lengths[i] <= p.Length; start++ {
		least = min(least, weights[i][start]+leastWeight(p, lengths, weights, i+1, start+lengths[i]+p.Gap()))
	}
	return least
}

func TestPlaceFindsTheLeastWeight(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 500 {
		p := pieces.Pattern{Length: 11 + rng.IntN(6), Swaps: round%2 == 0}
		var lengths []int
		var weights [][]float32
		for range 1 + rng.IntN(3) {
			lengths = append(lengths, 1+rng.IntN(3))
			row := make([]float32, p.Length)
			for start := range row {
				row[start] = float32(rng.IntN(9))
			}
			weights = append(weights, row)
		}
		starts, sum := p.Place(lengths, func(piece, start int) float32 { return weights[piece][start] })
		require.Equal(t, leastWeight(p, lengths, weights, 0, 0), sum)
		free := 0
		for i, start := range starts {
			require.GreaterOrEqual(t, start, free)
			free = start + lengths[i] + p.Gap()
			sum -= weights[i][start]
		}
		require.LessOrEqual(t, free-p.Gap(), p.Length)
		require.Zero(t, sum)
	}
}
