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
func Simulate(
	ctx context.Context, n int, alphabet []rune, compare editdist.Comparison, d, searches int,
) (mean, standardError float64, err error) {
	m, err := New(float64(n), float64(len(alphabet)), MatchProbability(alphabet, nil, compare), d)
	if err != nil {
		return 0, 0, err
	}
	if searches < 1 {
		return 0, 0, errors.New("a simulation needs at least one search")
	}
	length := m.ampleLength()
	err = memory.Check("the simulation", int64(min(m.n*float64(4*length+150), 1<<62)))
	if err != nil {
		return 0, 0, err
	}
	random := randomStrings{rand.New(rand.NewPCG(uint64(n), uint64(d))), alphabet, make([]rune, length)}
	searchesPerTrie := 1 + n/10 // large tries differ little from each other, and take longest to build
	var set *triesearch.Set
	var sum, squares float64
	for i := range searches {
		if i%searchesPerTrie == 0 {
			set, err = triesearch.New(random.many(n))
		}
		err = errors.Join(err, ctx.Err())
		if err != nil {
			return 0, 0, err
		}
		result := set.Trie(triesearch.Query{Pattern: random.one(), Mismatches: d, Compare: compare})
		cost := float64(result.Comparisons)
		sum += cost
		squares += cost * cost
	}
	mean = sum / float64(searches)
	variance := max(squares/float64(searches)-mean*mean, 0)
	return mean, math.Sqrt(variance / float64(searches)), nil
}

// ampleLength returns a length of string whose end a search all but never reaches.
func (m Model) ampleLength() int {
	negligible := 1e-9 * min(m.n, m.Trie())
	length := 1
	for m.n*m.Survival(length) > negligible {
		length += 1 + length/8
	}
	return length
}

// randomStrings makes strings as long as its buffer.
type randomStrings struct {
	rng      *rand.Rand
	alphabet []rune
	buffer   []rune
}

func (r randomStrings) one() string {
	for i := range r.buffer {
		r.buffer[i] = r.alphabet[r.rng.IntN(len(r.alphabet))]
	}
	return string(r.buffer)
}

func (r randomStrings) many(n int) []string {
	all := make([]string, n)
	for i := range all {
		all[i] = r.one()
	}
	return all
}
