package wildcard

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func FuzzSplit(f *testing.F) {
	f.Add(`a\*b`, `**\\`)
	f.Fuzz(func(t *testing.T, a, b string) {
		require.Equal(t, []string{a, b}, Split(Quote(a)+"**"+Quote(b)))
		parts := Split(a)
		word := parts[0]
		for _, part := range parts[1:] {
			word += b + part
		}
		require.True(t, Matches(parts, word))
	})
}
