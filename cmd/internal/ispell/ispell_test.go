package ispell

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/spell"
)

// FuzzSession checks that nothing an editor sends puts the replies out of step.
func FuzzSession(f *testing.F) {
	f.Add("!\n^cta dog\n*dog\n@fox\n#\n%\n$$cr x\n+tex\n")
	dictionary, err := spell.New([]spell.Entry{{Word: "cat", Count: 1}}, spell.Options{})
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, input string) {
		var out strings.Builder
		s := Session{Dictionary: dictionary, Personal: filepath.Join(t.TempDir(), "words"), Out: &out}
		require.NoError(t, s.Serve(strings.NewReader(input+"\n%\n^cat\n"), "banner"))
		require.Regexp(t, `(?s)^banner\n(.*\n\n|\n)?\*\n\n$`, out.String())
	})
}
