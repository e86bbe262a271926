package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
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
	return grepWith(tuning.Default(), stdin, args...)
}

func grepWith(sizes tuning.Settings, stdin string, args ...string) (stdout, stderr string, status int) {
	var out, messages strings.Builder
	std := cli.Streams{In: strings.NewReader(stdin), Out: &out, Err: &messages}
	status = run(tuning.With(context.Background(), sizes), args, std)
	return out.String(), misreadings.ReplaceAllString(messages.String(), ""), status
}

// Random bytes draw warnings about files. Those have tests of their own.
var misreadings = regexp.MustCompile(`.*(not UTF-8|CR alone|like UTF-16).*\n`)

func randomFile(s *oracle.Source, patterns []string) string {
	text := s.Text(oracle.Pick(s, 0, 40, 400, 1000), oracle.Pick(s, 1, 12), patterns, 2)
	return oracle.Pick(s, "", "", "", byteOrderMark) + text
}

// randomSizes returns the usual sizes, or ones so small that a short file crosses many edges.
func randomSizes(s *oracle.Source) tuning.Settings {
	sizes := tuning.Default()
	if s.OneIn(2) {
		sizes.Block = 1 + s.IntN(80)
		sizes.Span = 8 + s.Int64N(200)
		sizes.Budget = s.IntN(2000)
	}
	if s.OneIn(2) {
		sizes.Window = 1 + s.IntN(100)
	}
	return sizes
}

// A pattern turns to its sieve only after this much text.
var beforeSieve = strings.Repeat(strings.Repeat("~", 127)+"\n", 100)

// Random combinations of flags must print what the model does, for any number of threads, and wherever
// buffers happen to end.
func TestFlagsAgainstModel(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("d", 0o700))
	names := []string{filepath.Join("d", "a"), filepath.Join("d", "b"), "(standard input)", "c"}
	for seed := range oracle.Scale(100, 2000) {
		s := oracle.NewSource(seed)
		// The model takes accents as written; TestAccents is for the rest.
		s.Alphabet = slices.DeleteFunc(slices.Clone(s.Alphabet), func(c string) bool { return c == "\u0301" })
		m := randomModel(s)
		texts := make([]string, len(names))
		for i, name := range names {
			texts[i] = randomFile(s, m.patterns)
			if i == 0 && !m.on["-o"] && s.OneIn(2) {
				texts[i] += "\n" + beforeSieve
			}
			require.NoError(t, os.WriteFile(name, []byte(texts[i]), 0o600))
		}
		want, wantStatus := m.run(names, texts)
		sizes := randomSizes(s)
		args := slices.Concat(m.args, []string{fmt.Sprint("-j", 1+s.IntN(4)), "d", "-", "c"})
		got, messages, status := grepWith(sizes, texts[2], args...)
		require.Empty(t, messages)
		require.Equal(t, want, got, "seed %d, %q, %+v", seed, args, sizes)
		require.Equal(t, wantStatus, status, "seed %d", seed)
	}
}

// The processor's features are read at start, so each slower vector path gets a process of its own.
func TestModelsOnEachVectorPath(t *testing.T) {
	withoutFeature := map[kernel.Level]string{kernel.AVX2: "cpu.avx512bw=off", kernel.Portable: "cpu.avx2=off"}
	if kernel.Best.Resolve() == kernel.NEON {
		withoutFeature[kernel.Portable] = "cpu.asimd=off"
	}
	self, err := os.Executable()
	require.NoError(t, err)
	for _, level := range kernel.Levels() {
		if level == kernel.Best.Resolve() {
			continue
		}
		env := append(os.Environ(), "GODEBUG="+withoutFeature[level])
		stats := exec.CommandContext(t.Context(), name, "--stats", "x", "-")
		stats.Env = env
		output, _ := stats.CombinedOutput()
		require.Contains(t, string(output), "kernel\t"+level.String())

		tests := exec.CommandContext(t.Context(), self, "-test.v", "-test.run=AgainstModel$")
		tests.Env = env
		output, err := tests.CombinedOutput()
		require.NoError(t, err, "%v: %s", level, output)
		require.Contains(t, string(output), "--- PASS: TestFlagsAgainstModel")
	}
}

// Decomposing a text or a pattern changes nothing but the bytes printed, and --ignore-accents is a
// search of the bare letters.
func TestAccents(t *testing.T) {
	bare := strings.NewReplacer("é", "e", "É", "E", "ệ", "e", "й", "и")
	for seed := range oracle.Scale(60, 400) {
		s := oracle.NewSource(seed)
		s.Alphabet = oracle.Split("eéÉệйи한が ")
		pattern := s.Word(1 + s.IntN(8))
		text := strings.ToValidUTF8(s.Text(300, 8, []string{pattern}, 2), "")
		flags := []string{
			"-n", "--show-cost", fmt.Sprint("-", s.IntN(3)),
			oracle.Pick(s, "-F", "-i", "-w", "-x"),
			oracle.Pick(s, "-F", "-o", "-c", "--color=always"),
		}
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
