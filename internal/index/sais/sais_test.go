package sais

import (
	"slices"
	"strings"
	"testing"

	"github.com/approx/approx/internal/testing/oracle"
)

func check(t *testing.T, text string) {
	want, ints := make([]int32, len(text)), make([]int32, len(text))
	for i := range want {
		want[i], ints[i] = int32(i), 3*int32(text[i])
	}
	slices.SortFunc(want, func(a, b int32) int { return strings.Compare(text[a:], text[b:]) })
	if !slices.Equal(want, Sort([]byte(text))) || !slices.Equal(want, SortInts(ints, 3*256)) {
		t.Fatalf("%q: got %v", text, Sort([]byte(text)))
	}
	text += "b"
	sa := Sort([]byte(text))
	for i, shared := range NewLCP([]byte(text), sa, 'b').InOrder(sa) {
		n := int32(0)
		for i > 0 && text[sa[i]+n] == text[sa[i-1]+n] && text[sa[i]+n] != 'b' {
			n++
		}
		if n != shared {
			t.Fatalf("%q: row %d shares %d, not %d", text, i, n, shared)
		}
	}
}

func TestAllShortStrings(t *testing.T) {
	t.Parallel()
	two := oracle.Strings("\x00b", oracle.Scale(12, 14))
	three := oracle.Strings("a\x00\xff", oracle.Scale(8, 9))
	for _, text := range slices.Concat(two, three) {
		check(t, text)
	}
}

func TestLongerStrings(t *testing.T) {
	t.Parallel()
	for _, text := range oracle.Hard(oracle.Scale(3000, 10_000)) {
		check(t, text)
	}
	for seed := range oracle.Scale(60, 300) {
		s := oracle.NewSource(seed)
		check(t, s.Mutate(strings.Repeat(s.Word(s.IntN(1000)), 1+s.IntN(5)), s.IntN(9)))
	}
}
