package sais

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/approx/approx/internal/testing/oracle"
)

// checkTransform holds a transformer to the suffix array, which other tests hold to brute force.
func checkTransform(t *testing.T, transformer *Transformer, text string, rate int) {
	want := make([]byte, len(text)+1)
	wantRows := make([]uint32, (len(text)+rate-1)/rate)
	for row, p := range slices.Concat([]int32{int32(len(text))}, Sort([]byte(text))) {
		if p > 0 {
			want[row] = text[p-1]
		}
		if row > 0 && int(p)%rate == 0 {
			wantRows[int(p)/rate] = uint32(row)
		}
	}
	got := []byte(text + "?")
	rows := transformer.Transform(got, rate)
	if !bytes.Equal(want, got) || !slices.Equal(wantRows, rows) {
		t.Fatalf("%.200q, of %d bytes, at rate %d: got %.200q", text, len(text), rate, got)
	}
}

func TestTransformOfAllShortStrings(t *testing.T) {
	t.Parallel()
	var transformer Transformer
	two := oracle.Strings("\x00\x01", oracle.Scale(12, 15))
	three := oracle.Strings("\x00\x02\x05", oracle.Scale(7, 9))
	for i, text := range slices.Concat(two, three) {
		checkTransform(t, &transformer, text, []int{1, 2, NoSamples}[i%3])
	}
}

// Repeats are what outlasts the sort by prefixes.
func TestTransformOfRepeatsOfAllShortStrings(t *testing.T) {
	t.Parallel()
	for _, word := range oracle.Strings("\x00a\xff", oracle.Scale(5, 7)) {
		checkTransform(t, new(Transformer), strings.Repeat(word, 30), 4)
		run := strings.Repeat("\x00", 70)
		checkTransform(t, new(Transformer), word+run+word+run+"a"+word+run, 4)
	}
}

func TestTransformOfLongerStrings(t *testing.T) {
	t.Parallel()
	for _, text := range oracle.Hard(oracle.Scale(5000, 50_000)) {
		checkTransform(t, new(Transformer), text, 16)
	}
	var reused Transformer
	for seed := range oracle.Scale(200, 3000) {
		s := oracle.NewSource(seed)
		symbols := 2 + s.IntN(1<<(1+seed%8)-1)
		var text []byte
		for size := oracle.Pick(s, 300, 3000, 30_000); len(text) < size; {
			text = appendRandom(text, s, symbols)
		}
		checkTransform(t, oracle.Pick(s, &reused, new(Transformer)), string(text), 1<<s.IntN(6))
	}
}

// appendRandom appends new symbols, a run of one, or a copy of some of the text.
func appendRandom(text []byte, s *oracle.Source, symbols int) []byte {
	length := 1 + s.IntN(oracle.Pick(s, 10, 100, 1000))
	switch s.IntN(4) {
	case 0:
		return append(text, bytes.Repeat([]byte{byte(s.IntN(symbols))}, length)...)
	case 1:
		from := s.IntN(len(text) + 1)
		return append(text, text[from:min(from+length, len(text))]...)
	}
	for range length {
		text = append(text, byte(s.IntN(symbols)))
	}
	return text
}
