package slips

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestExplain(t *testing.T) {
	t.Parallel()
	a := Aligner{Model: &Default}
	for pair, want := range map[[2]string][]Slip{
		{"same", "same"}:       {},
		{"letter", "leter"}:    {OmittedDouble},
		{"until", "untill"}:    {AddedDouble},
		{"their", "thier"}:     {SwappedVowels, SameLetters},
		{"garden", "harden"}:   {WrongNeighbour, AtStart},
		{"license", "lisense"}: {WrongSound},
		{"café", "cafe"}:       {WrongAccent, WrongAtEnd},
	} {
		got, _ := a.Explain([]rune(pair[0]), []rune(pair[1]))
		require.Subset(t, got, want, pair)
		require.Less(t, len(got), max(1, 3*len(want)), pair)
	}
}
