package broadword

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSelect(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		for _, x := range []uint64{rng.Uint64(), rng.Uint64() & rng.Uint64() & rng.Uint64(), ^uint64(0), 1 << 63} {
			for rank, rest := 0, x; rest != 0; rank, rest = rank+1, rest&(rest-1) {
				require.Equal(t, bits.TrailingZeros64(rest), Select(x, rank))
			}
		}
	}
}

func TestTranspose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var m, want [64]uint64
	for row := range m {
		m[row] = rng.Uint64()
		for column := range want {
			want[column] |= m[row] >> column & 1 << row
		}
	}
	Transpose(&m)
	require.Equal(t, want, m)
}
