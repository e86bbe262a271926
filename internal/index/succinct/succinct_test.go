package succinct

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/storetest"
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
	for _, text := range oracle.Strings("01", oracle.Scale(9, 11)) {
		check(t, text, func(v Encoded) Encoded { return v })
	}
}

func TestLongVectorsFromFiles(t *testing.T) {
	for seed := range oracle.Scale(9, 30) {
		s := oracle.NewSource(seed)
		s.Alphabet = []string{"0", "1", strings.Repeat("0", s.IntN(200)), strings.Repeat("1", s.IntN(200))}
		s.Alphabet = s.Alphabet[:2+seed%3]
		text := strings.Repeat(s.Word(s.IntN(300)), 1+s.IntN(9)) + s.Word(seed%2*448)
		check(t, text, func(v Encoded) (opened Encoded) {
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
			place := func(i int) int { return slices.Index(sorted, b) + bytes.Count(text[:i], []byte{b}) }
			symbol, at := w.Step(i)
			from, to := w.Narrow(int(b), i/2, i+1)
			require.Equal(t, []int{int(b), place(i), place(i / 2), place(i + 1)}, []int{symbol, at, from, to})
		}
	}
}

// misfits calls query, under a guard, for each misfit of a saved structure that opens. Opened returns
// a fresh structure's parts and that query.
func misfits(t *testing.T, parts func(container.Codec), opened func() (func(container.Codec), func())) {
	path := filepath.Join(t.TempDir(), "saved")
	format := container.Format{Kind: "test"}
	require.NoError(t, container.Save(path, format, parts))
	try := func() (err error) {
		parts, query := opened()
		f, err := container.Open(path, format, parts)
		if err != nil {
			return err
		}
		defer f.Close()
		defer f.Guard(&err)
		query()
		return nil
	}
	for change := range storetest.Misfits(t, path) {
		var err error
		require.NotPanics(t, func() { err = try() }, change)
		if err != nil {
			require.ErrorIs(t, err, container.ErrDamaged, change)
		}
	}
}

func TestVectorsWhosePartsDoNotFit(t *testing.T) {
	s := oracle.NewSource(1)
	s.Alphabet = []string{"0", "1", "0000"}
	var w Writer
	for _, c := range strings.Repeat(s.Word(40), 12) {
		w.Bit(c == '1')
	}
	ones, _ := w.Count()
	for e := range Blocks + 1 {
		built := Encode(&w, e)
		misfits(t, built.Parts, func() (func(container.Codec), func()) {
			v := new(Encoded)
			return v.Parts, func() {
				for i := 0; i < w.Len(); i += 13 {
					v.Rank(i)
					v.Select(i % ones)
				}
			}
		})
	}
}

// Its users have no error to return from a query, so opening must refuse whatever would go astray.
func TestAWaveletOpenedWholeIsAPermutation(t *testing.T) {
	text := []byte(oracle.NewSource(3).Word(300))
	for _, e := range []Encoding{Plain, Blocks} {
		misfits(t, NewWavelet(text, 256, e).Parts, func() (func(container.Codec), func()) {
			w := new(Wavelet)
			return func(c container.Codec) { w.Parts(c.Whole()) }, func() {
				seen := make([]bool, w.Len())
				require.NotPanics(t, func() {
					for i := range seen {
						_, sorted := w.Step(i)
						seen[sorted] = true
					}
				})
				require.NotContains(t, seen, false)
			}
		})
	}
}
