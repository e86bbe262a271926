package decode

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

// FuzzReader checks that the text does not depend on how it arrives, and that valid text draws no warning.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{sample, utf8Mark + "a\r\nb", "\xff\xfea\x00\r\x00", packedSamples(f)["gzip"]} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		text, err := readAll(Options{}, input)
		if mark, plain := (Options{}).Plain([]byte(input)); plain {
			require.NoError(t, err)
			require.Equal(t, input[mark:], text)
		}
		if utf8.ValidString(text) {
			require.Zero(t, EncodingWarnings([]byte(strings.Repeat("x", 4094)+text)))
		}
		var joined strings.Builder
		require.NoError(t, Options{}.EachLine(strings.NewReader(text), func(line Line) bool {
			joined.Write(line.Text)
			return true
		}))
		bare := strings.NewReplacer("\r", "", "\n", "").Replace
		require.Equal(t, bare(text), bare(joined.String()))
	})
}
