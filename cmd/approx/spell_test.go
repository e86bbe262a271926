package main

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
)

// Each file fits in memory, and what is made of it does not.
func TestSpellRefusesWhatWouldNotFitInMemory(t *testing.T) {
	base := filepath.Join(t.TempDir(), "input")
	require.NoError(t, os.WriteFile(base+".aff", nil, 0o600))
	require.NoError(t, os.WriteFile(base+".txt", []byte("word\n"), 0o600))
	for _, c := range []struct {
		line, extension, repeated string
		size                      int
		want                      string
	}{
		{"spell -d @.txt --check @.md", ".md", "word\n", 2 << 20, "input.md: reading its markup needs about"},
		{"spell -d @.csv word", ".csv", "a word,noun\n", 3 << 20, "input.csv: reading its columns needs about"},
		{"spell -d @.dic word", ".dic", "word\n", 6 << 20, "input.dic: reading it needs about"},
	} {
		text := strings.Repeat(c.repeated, c.size/len(c.repeated))
		require.NoError(t, os.WriteFile(base+c.extension, []byte(text), 0o600))
		runtime.GC()
		usual := debug.SetMemoryLimit(48 << 20)
		status, _, stderr := call(c.line, base)
		debug.SetMemoryLimit(usual)
		require.Equal(t, cli.Failure, status, c.line)
		require.Contains(t, stderr, c.want)
	}
}
