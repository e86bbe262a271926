package passage

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/text/chars"
)

// Each copy has as many errors as it may, evenly spread, which leaves the fewest grams.
func TestGramsMissNoCopy(t *testing.T) {
	var passed, all int // bytes
	for seed := range oracle.Scale(150, 5000) {
		r := oracle.NewSource(seed)
		r.Alphabet = oracle.Pick(r, oracle.Alphabets[3], oracle.Split("abcdefghijklmnopабвгдежзик自由"))
		length := oracle.Pick(r, 12, 100, 213, 214, 256, 700)
		pattern := oracle.Split(r.Word(length))
		errors := length * oracle.Pick(r, 0, 10, 20) / 100
		kind := r.IntN(3)
		edited := slices.Clone(pattern)
		for i := range errors {
			at := i*length/errors + r.IntN(2)
			edited[at] = [...]string{"", "#", "#" + edited[at]}[kind]
		}
		before := r.Word(oracle.Pick(r, 0, lanes*laneStep-700) + r.IntN(800))
		planted := strings.Join(edited, "")
		text := []byte(before + planted + r.Word(r.IntN(2)*r.IntN(3000)))

		p := patterntree.Pattern{Chars: chars.Decode(nil, []byte(strings.Join(pattern, ""))), Errors: errors}
		found := false
		newGramFilter([]patterntree.Pattern{p}).windows(text, func(_, from, to int) {
			found = found || from <= len(before) && len(before)+len(planted) <= to
			passed += to - from
		})
		require.True(t, found, "seed %d", seed)
		all += len(text)
	}
	require.Less(t, passed, all/2)
}
