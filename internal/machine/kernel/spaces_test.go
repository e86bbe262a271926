package kernel

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSpaces(t *testing.T) { eachLevel(t, checkSpaces) }

func checkSpaces(t *testing.T, level Level, rng *rand.Rand) {
	for words := 1; words <= 40; words++ {
		text := guarded[byte](t, 64*words)
		want := make([]SpaceMarks, words)
		var packed []byte
		for i := range text {
			b := []byte{byte(i + words), ' ', '\n', '-', byte(rng.Uint32())}[rng.IntN(5)]
			text[i] = b
			m, bit := &want[i/64], uint64(1)<<(i%64)
			if b&0x7F == '-' || b&0x7F == 0x10 {
				m.Hyphens |= bit
			}
			if b == '\n' {
				m.LineFeeds |= bit
			}
			if strings.IndexByte("\t\n\v\f\r ", b) >= 0 {
				m.Spaces |= bit
				b = " \n"[rng.IntN(2)]
			}
			if b == '\n' {
				m.Breaks |= bit
			}
			if rng.IntN(words) != 1 {
				m.Keep |= bit
				packed = append(packed, b)
			}
		}
		got := guarded[SpaceMarks](t, words)
		level.MarkSpaces(text, got)
		for i := range got {
			got[i].Keep = want[i].Keep
			got[i].Breaks = want[i].Breaks
		}
		require.Equal(t, want, got)
		out := guarded[byte](t, len(text))
		require.Equal(t, packed, out[:level.PackSpaces(out, text, got)])
	}
}
