package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/unicode/norm"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/tuning"
)

func grep(stdin string, args ...string) (stdout, stderr string, status int) {
	var out, messages strings.Builder
	status = run(args, cli.Streams{In: strings.NewReader(stdin), Out: &out, Err: &messages})
	return out.String(), doubts.ReplaceAllString(messages.String(), ""), status
}

// Random bytes raise doubts about files. Those have tests of their own.
var doubts = regexp.MustCompile(`.*(not UTF-8|CR alone|like UTF-16).*\n`)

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
	defer tuning.Set(&tuning.Scan, usual)()
	defer tuning.Set(&tuning.Unsieved, 0)()
	names := []string{filepath.Join("d", "a"), filepath.Join("d", "b"), "(standard input)", "c"}
	seeds := 2000
	if testing.Short() {
		seeds = 150
	}
	for seed := range seeds {
		s := oracle.NewSource(seed)
		// The model takes accents as written; TestAccents is for the rest.
		s.Alphabet = slices.DeleteFunc(slices.Clone(s.Alphabet), func(c string) bool { return c == "\u0301" })
		m, texts := randomModel(s), make([]string, len(names))
		for i, name := range names {
			texts[i] = randomFile(s, m.patterns)
			require.NoError(t, os.WriteFile(name, []byte(texts[i]), 0o600))
		}
		want, wantStatus := m.run(names, texts)
		for _, level := range kernel.Levels() {
			restore := kernel.Force(level)
			tuning.Scan = oracle.Pick(s, usual, tuning.Sizes{Block: 1 + s.IntN(80), Span: 8 + s.Int64N(200), Budget: s.IntN(2000)})
			tuning.Unsieved = oracle.Pick(s, 0, 0, s.Int64N(1000))
			args := slices.Concat(m.args, []string{fmt.Sprint("-j", 1+s.IntN(4)), "d", "-", "c"})
			got, messages, status := grep(texts[2], args...)
			restore()
			require.Empty(t, messages)
			require.Equal(t, want, got, "seed %d, %q, %v, %+v", seed, args, level, tuning.Scan)
			require.Equal(t, wantStatus, status, "seed %d", seed)
		}
	}
}

// Decomposing a text or a pattern changes nothing but the bytes printed, and --ignore-accents is a
// search of the bare letters.
func TestAccents(t *testing.T) {
	bare := strings.NewReplacer("é", "e", "É", "E", "ệ", "e", "й", "и")
	for seed := range 400 {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("eéÉệйи한が ")
		pattern := s.Word(1 + s.IntN(8))
		text := strings.ToValidUTF8(s.Text(300, 8, []string{pattern}, 2), "")
		flags := []string{"-n", "--show-cost", fmt.Sprint("-", s.IntN(3)), oracle.Pick(s, "-F", "-i", "-w", "-x"), oracle.Pick(s, "-F", "-o", "-c", "--color=always")}
		run := func(text, pattern string, more ...string) string {
			out, messages, _ := grep(text, slices.Concat(flags, more, []string{"-e", pattern})...)
			require.Empty(t, messages)
			return norm.NFC.String(out)
		}
		want := run(text, pattern)
		require.Equal(t, want, run(norm.NFD.String(text), pattern), "seed %d", seed)
		require.Equal(t, want, run(text, norm.NFD.String(pattern)), "seed %d", seed)
		want = run(bare.Replace(text), bare.Replace(pattern))
		for _, text := range []string{text, norm.NFD.String(text)} {
			require.Equal(t, want, bare.Replace(run(text, pattern, "--ignore-accents")), "seed %d", seed)
		}
	}
}
