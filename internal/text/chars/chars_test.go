package chars

import (
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// An index stores skeletons, so whatever any search takes as equal must share one.
func TestSkeletonJoinsAllThatCanBeEqual(t *testing.T) {
	for r := range unicode.MaxRune {
		for _, other := range append(Cases(nil, r), Bare(r)) {
			if Skeleton(other) != Skeleton(r) || IsAccent(other) != IsAccent(r) {
				t.Errorf("%U and %U", r, other)
			}
		}
	}
}

func TestBoundaries(t *testing.T) {
	for _, s := range oracle.Strings("a\x80\xe2", 8) {
		text, isBoundary := []byte(s), map[int]bool{0: true}
		for pos, i := 0, 0; i < len(oracle.Split(s)); i++ {
			r, size := First(text[pos:])
			last, _ := Last(text[:pos+size])
			require.Equal(t, r, last)
			require.Equal(t, oracle.Split(s)[i], string(Append(nil, r)))
			pos += size
			isBoundary[pos] = true
		}
		for pos := range len(s) + 1 {
			back, forward := Back(text, pos, 2), Forward(text, pos, 2)
			require.True(t, isBoundary[back] && (back == 0 || len(oracle.Split(s[back:pos])) >= 2), "%q back from %d", s, pos)
			require.True(t, isBoundary[forward] && (forward == len(s) || len(oracle.Split(s[pos:forward])) >= 2), "%q on from %d", s, pos)
		}
	}
}

func TestFormsKeepOffsetsInOrder(t *testing.T) {
	for _, s := range oracle.Strings("eé\u0301\u0323\u0344\n\xff", 5) {
		for _, form := range []Form{Composed, Unaccented} {
			normal, shifts := form.Apply([]byte(s))
			pos, source := 0, 0
			for _, c := range oracle.Split(string(normal)) {
				pos += len(c)
				require.GreaterOrEqual(t, shifts.Source(pos), source, "%q", s)
				source = shifts.Source(pos)
			}
			require.Equal(t, len(s), shifts.Source(len(normal)), "%q", s)
		}
	}
}
