package succinct

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/testing/oracle"
)

func check(t *testing.T, text string, through func(Encoded) Encoded) {
	var w Writer
	for _, c := range text {
		w.Bit(c == '1')
	}
	for e := range Blocks + 1 {
		v, ones := through(Encode(&w, e)), 0
		for i, c := range text + "0" {
			if rank, bit := v.Rank(i); rank != ones || bit != int(c-'0') || bit == 1 && v.Select(ones) != i {
				t.Fatalf("encoding %d of %.200s is wrong at %d", e, text, i)
			}
			ones += int(c - '0')
		}
	}
}

func TestAllShortVectors(t *testing.T) {
	for _, text := range oracle.Strings("01", 11) {
		check(t, text, func(v Encoded) Encoded { return v })
	}
}

func TestLongVectorsFromFiles(t *testing.T) {
	for seed := range 30 {
		s := oracle.NewSource(seed)
		s.Alphabet = []string{"0", "1", strings.Repeat("0", s.IntN(200)), strings.Repeat("1", s.IntN(200))}[:2+seed%3]
		check(t, strings.Repeat(s.Word(s.IntN(300)), 1+s.IntN(9))+s.Word(seed%2*448), func(v Encoded) (opened Encoded) {
			path, format := filepath.Join(t.TempDir(), "v"), container.Format{Kind: "test"}
			require.NoError(t, container.Save(path, format, v.Parts))
			f, err := container.Open(path, format, func(c container.Codec) { opened.Parts(c.Whole()) })
			require.NoError(t, err)
			require.NoError(t, f.Close())
			return opened
		})
	}
}

func TestWavelet(t *testing.T) {
	for seed := range 100 {
		s := oracle.NewSource(seed)
		text := []byte(s.Word(s.IntN(oracle.Pick(s, 3, 500))))
		w, sorted := NewWavelet(text, 256, oracle.Pick(s, Plain, Blocks)), slices.Sorted(slices.Values(text))
		for i, b := range text {
			place := func(i int) int { return slices.Index(sorted, b) + strings.Count(string(text[:i]), string([]byte{b})) }
			symbol, at := w.Step(i)
			from, to := w.Narrow(int(b), i/2, i+1)
			require.Equal(t, []int{int(b), place(i), place(i / 2), place(i + 1)}, []int{symbol, at, from, to})
		}
	}
}
