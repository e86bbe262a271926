package index

import (
	"math/rand/v2"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
)

func TestEqualCharactersShareASymbol(t *testing.T) {
	for r := range oracle.Scale[rune](0x3100, unicode.MaxRune+1) {
		equals := []rune{unicode.SimpleFold(r), chars.Unstroke(chars.Bare(r))}
		unaccented, _ := chars.Unaccented.Apply(utf8.AppendRune(nil, r))
		if !chars.IsAccent(r) && utf8.ValidRune(r) {
			require.Equal(t, 1, chars.Count(unaccented), "%U", r)
			equals = append(equals, chars.Decode(nil, unaccented)...)
		}
		for _, other := range equals {
			if symbolOf(other) != symbolOf(r) {
				t.Errorf("%U has the symbol %x, and %U has %x", r, symbolOf(r), other, symbolOf(other))
			}
		}
	}
}

func TestPassingCountsTheGramsThatDoNotOverlap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	passed := 0
	const trials = 500
	for range trials {
		m := make(matrix, gramLength*(1+rng.IntN(56)))
		s := section{errors: rng.IntN(mostErrors + 1)}
		for row := range m {
			m[row][3] = rng.Uint64() | rng.Uint64()
			s.rows = append(s.rows, uint16(row))
		}
		got := m.passing(&s, 3, ^uint64(0))
		for page := range 64 {
			errors := 0
			for row := 0; row < len(m); row++ {
				if m[row][3]>>page&1 == 0 {
					errors++
					row += gramLength - 1
				}
			}
			require.Equal(t, errors <= s.errors, got>>page&1 == 1)
			passed += int(got >> page & 1)
		}
	}
	require.InDelta(t, 0.5, float64(passed)/64/trials, 0.3)
}
