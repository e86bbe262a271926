package analysis

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/triesearch"
)

// Simulate measures trie search on real tries of n random strings over alphabet, with d mismatches under
// compare. It returns the mean comparisons of so many searches, and the standard error of that mean
// if they were independent. The same arguments give the same result.
func Simulate(ctx context.Context, n int, alphabet []rune, compare editdist.Comparison, d, searches int) (mean, standardError float64, err error) {
	m, err := New(float64(n), float64(len(alphabet)), MatchProbability(alphabet, nil, compare), d)
	if err != nil {
		return 0, 0, err
	}
	if searches < 1 {
		return 0, 0, errors.New("a simulation needs at least one search")
	}
	// The strings are long enough that a search all but never reaches the end of one.
	length := 1
	for m.n*m.Survival(length) > 1e-9*min(m.n, m.Trie()) {
		length += 1 + length/8
	}
	if err := memory.Check("the simulation", int64(min(m.n*float64(4*length+150), 1<<62))); err != nil {
		return 0, 0, err
	}
	rng, buffer := rand.New(rand.NewPCG(uint64(n), uint64(d))), make([]rune, length)
	random := func() string {
		for i := range buffer {
			buffer[i] = alphabet[rng.IntN(len(alphabet))]
		}
		return string(buffer)
	}
	var set *triesearch.Set
	var sum, squares float64
	for i := range searches {
		// Large tries differ little from each other, and take longest to build.
		if i%(1+n/10) == 0 {
			all := make([]string, n)
			for j := range all {
				all[j] = random()
			}
			set, err = triesearch.New(all)
		}
		if err = errors.Join(err, ctx.Err()); err != nil {
			return 0, 0, err
		}
		cost := float64(set.Trie(triesearch.Query{Pattern: random(), Mismatches: d, Compare: compare}).Comparisons)
		sum, squares = sum+cost, squares+cost*cost
	}
	mean = sum / float64(searches)
	return mean, math.Sqrt(max(squares/float64(searches)-mean*mean, 0) / float64(searches)), nil
}
