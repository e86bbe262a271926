package analysis_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/analysis"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
)

func model(t *testing.T, n, alphabet, p float64, d int) analysis.Model {
	m, err := analysis.New(n, alphabet, p, d)
	require.NoError(t, err)
	return m
}

const letters = "abcdefghijklmnopqrstuvwxyz"

func TestReferenceValues(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		n, d, alphabet int
		compare        editdist.Comparison
		want           float64
	}{
		{1, 1, 4, nil, 2.666666667}, {10, 0, 2, nil, 7.451118647}, {100, 1, 4, nil, 62.16658536},
		{100, 2, 4, editdist.DontCare("a"), 549.4728467}, {200, 2, 26, nil, 422.0954035},
		{1e6, 2, 4, nil, 4878.295179},
		{1e6, 2, 4, editdist.DontCare("a"), 1049304.532},
		{1e6, 0, 24, editdist.Arithmetic(letters[:24], 2), 5861.742355},
		{1e9, 3, 4, nil, 163778.8042},
	} {
		alphabet := []rune(letters[:c.alphabet])
		p := analysis.MatchProbability(alphabet, nil, c.compare)
		require.InEpsilon(t, c.want, model(t, float64(c.n), float64(c.alphabet), p, c.d).Trie(), 1e-9)
		if c.n > oracle.Scale(100, 200) {
			continue
		}
		pairs := int64(c.alphabet * c.alphabet)
		exactP := big.NewRat(int64(math.Round(p*float64(pairs))), pairs)
		exact, _ := analysis.TrieRational(c.n, c.alphabet, exactP, c.d).Float64()
		require.InEpsilon(t, c.want, exact, 1e-9)
		measured, _, err := analysis.Simulate(t.Context(), c.n, alphabet, c.compare, c.d, 8000)
		require.NoError(t, err)
		require.InEpsilon(t, c.want, measured, 0.03)
	}
}

func TestRiceInAllThreeCases(t *testing.T) {
	t.Parallel()
	for _, alphabet := range []float64{2, 4, 26, 256} {
		for _, p := range []float64{0.3 / alphabet, 0.999 / alphabet, 1 / alphabet, 1.2 / alphabet, 0.625, 0.9} {
			for d := range oracle.Scale(3, 6) {
				for _, n := range []float64{5000, 123456, 1e12} {
					m := model(t, n, alphabet, p, d)
					require.InEpsilon(t, m.Trie(), m.Rice(), max(5/n, 1e-6), "σ=%v p=%v d=%d n=%v", alphabet, p, d, n)
				}
			}
		}
	}
}

func TestClosedForms(t *testing.T) {
	t.Parallel()
	// Two strings share 1/(σ−1) characters, and lemma 4.7 holds but for a tiny oscillation.
	require.InEpsilon(t, 1.0/3, model(t, 2, 4, 0.25, 0).Compactification(), 1e-6)
	const n, euler = 1e7, 0.5772156649015329
	require.InEpsilon(t, n*(math.Log2(n)-0.5-(1-euler)/math.Ln2), model(t, n, 2, 0.5, 0).Compactification(), 1e-6)

	m := model(t, 1<<32, 4, 10.0/16, 2)
	mean, variance := m.Linear()
	require.Equal(t, []float64{8 << 32, 8 << 32 * 10.0 / 6}, []float64{mean, variance})
	require.InDelta(t, 3.0/8*16-1, m.Threshold(), 1e-12)
	require.Equal(t, 1.0, model(t, 1<<32, 4, 10.0/16, 6).Exponent())
	// Squaring n and doubling d+1 keeps their ratio, so the cost should rise by about n^ε.
	for _, p := range []float64{0.01, 0.25, 0.5} {
		small, large := model(t, 1e9, 4, p, 2), model(t, 1e18, 4, p, 5)
		require.InDelta(t, small.Exponent(), math.Log(large.Trie()/small.Trie())/math.Log(1e9), 0.03)
	}
	require.InDelta(t, 0.625, analysis.MatchProbability([]rune("ab"), []float64{3, 1}, nil), 1e-12)
}

func Example() {
	m, _ := analysis.New(1e6, 4, 0.25, 2)
	linear, _ := m.Linear()
	fmt.Printf("%.0f %.0f %.0f\n", linear, m.Trie(), m.Rice())
	// Output: 4000000 4878 4878
}
