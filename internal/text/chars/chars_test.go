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

func TestStrokesComeOffInEveryCase(t *testing.T) {
	t.Parallel()
	plain, _ := Unaccented.Apply([]byte("Łódź, Tromsø, Đà Nẵng, Ǿ, ß, й"))
	require.Equal(t, "Lodz, Tromso, Da Nang, O, ß, и", string(plain))
	for i, r := range []rune(strokedLetters) {
		require.Equal(t, rune(plainLetters[i]), Unstroke(r))
		for _, other := range Cases(nil, r) {
			require.Equal(t, Fold(Unstroke(r)), Fold(Unstroke(other)), "%c", r)
		}
	}
}

func TestWordCharacters(t *testing.T) {
	t.Parallel()
	for r := range rune(0x400) {
		want := r == '_' || unicode.In(r, unicode.L, unicode.Nd, unicode.M)
		require.Equal(t, want, StartsWithWord([]byte(string(r)+" ")), "%U", r)
		require.Equal(t, want, EndsWithWord([]byte(" "+string(r))), "%U", r)
	}
}

func TestBoundaries(t *testing.T) {
	t.Parallel()
	for _, s := range oracle.Strings("a\x80\xe2", oracle.Scale(7, 8)) {
		text := []byte(s)
		isBoundary := map[int]bool{0: true}
		pos := 0
		for _, want := range oracle.Split(s) {
			r, size := First(text[pos:])
			pos += size
			last, _ := Last(text[:pos])
			require.Equal(t, r, last)
			require.Equal(t, want, string(Append(nil, r)))
			isBoundary[pos] = true
		}
		for pos := range len(s) + 1 {
			back := Back(text, pos, 2)
			farBack := back == 0 || len(oracle.Split(s[back:pos])) >= 2
			require.True(t, isBoundary[back] && farBack, "%q back from %d", s, pos)
			forward := Forward(text, pos, 2)
			farOn := forward == len(s) || len(oracle.Split(s[pos:forward])) >= 2
			require.True(t, isBoundary[forward] && farOn, "%q on from %d", s, pos)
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
