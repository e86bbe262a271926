package radix

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSortIsStable(t *testing.T) {
	type element struct{ key, index uint64 }
	rng := rand.New(rand.NewPCG(1, 1))
	var spare []element
	for _, n := range []int{0, 1, 15, 16, 100, 3000} {
		for _, keyBits := range []int{0, 1, 11, 12, 33, 64} {
			s := make([]element, n)
			for i := range s {
				s[i] = element{rng.Uint64() >> (64 - keyBits), uint64(i)}
			}
			want := slices.Clone(s)
			slices.SortStableFunc(want, func(a, b element) int { return cmp.Compare(a.key, b.key) })
			s, spare = Sort(s, spare, keyBits, func(e *element) uint64 { return e.key })
			require.True(t, slices.Equal(want, s), "%d keys of %d bits", n, keyBits)
		}
	}
}
