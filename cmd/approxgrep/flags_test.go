package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/internal/kernel"
	"github.com/approx/approx/internal/oracle"
	"github.com/approx/approx/internal/tuning"
)

func grep(stdin string, args ...string) (stdout, stderr string, status int) {
	var out, messages strings.Builder
	status = run(args, cli.Streams{In: strings.NewReader(stdin), Out: &out, Err: &messages})
	return out.String(), messages.String(), status
}

func randomFile(s *oracle.Source, patterns []string) string {
	text := s.Text(oracle.Pick(s, 0, 40, 400, 1000), oracle.Pick(s, 1, 12), patterns, 2)
	return oracle.Pick(s, "", "", "", byteOrderMark) + text
}

// Random combinations of flags must print what the model does, on every vector path,
// for any number of threads, and wherever buffers happen to end.
func TestFlagsAgainstModel(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("d", 0o700))
	usual := tuning.Scan
	defer func() { tuning.Scan = usual }()
	names := []string{filepath.Join("d", "a"), filepath.Join("d", "b"), "(standard input)", "c"}
	seeds := 2000
	if testing.Short() {
		seeds = 150
	}
	for seed := range seeds {
		s := oracle.NewSource(seed)
		m, texts := randomModel(s), make([]string, len(names))
		for i, name := range names {
			texts[i] = randomFile(s, m.patterns)
			require.NoError(t, os.WriteFile(name, []byte(texts[i]), 0o600))
		}
		want, wantStatus := m.run(names, texts)
		for _, level := range kernel.Levels() {
			restore := kernel.Force(level)
			tuning.Scan = oracle.Pick(s, usual, tuning.Sizes{Block: 1 + s.IntN(80), Span: 8 + s.Int64N(200), Budget: s.IntN(2000)})
			args := slices.Concat(m.args, []string{fmt.Sprint("-j", 1+s.IntN(4)), "d", "-", "c"})
			got, messages, status := grep(texts[2], args...)
			restore()
			require.Empty(t, messages)
			require.Equal(t, want, got, "seed %d, %q, %v, %+v", seed, args, level, tuning.Scan)
			require.Equal(t, wantStatus, status, "seed %d", seed)
		}
	}
}
