package memory

import (
	"bytes"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{"4096": 4096, "64k": 65536, "1.5GB": 3 << 29, "2 MiB": 2 << 20} {
		got, err := Parse(text)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
	for _, text := range []string{"", "0", "-1G", "G", "NaN", "9E", "1X"} {
		_, err := Parse(text)
		require.Error(t, err, text)
	}
}

func TestCheck(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	require.NoError(t, Check("this", 20<<20))
	require.EqualError(t, Check("this", 3<<29), "this needs about 1.5 GiB of memory, and 100.0 MiB is available")
}

func TestSlabPiecesAreZeroAlignedAndApart(t *testing.T) {
	var slab Slab
	var pieces [][]byte
	for i := range 3000 { // enough to fill more than one slab
		piece := slab.Take(1 + i*7%5000)
		require.Len(t, piece, 1+i*7%5000)
		require.Zero(t, Address(&piece[0])%8)
		require.Equal(t, len(piece), bytes.Count(piece, []byte{0}))
		copy(piece, bytes.Repeat([]byte{byte(i)}, len(piece)))
		pieces = append(pieces, piece)
	}
	for i, piece := range pieces {
		require.Equal(t, len(piece), bytes.Count(piece, []byte{byte(i)}))
	}
}
