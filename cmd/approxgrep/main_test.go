package main

import (
	"bufio"
	"io"
	"math"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/scripttest"
	"github.com/approx/approx/internal/store/storetest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){name: main, "limited-update": storetest.Limited(updateIndex)})
}

func TestScripts(t *testing.T) { scripttest.Run(t) }

// Each line must come out before the next goes in, and -m must not wait for the pipe to close.
func TestPipePrintsAsLinesArrive(t *testing.T) {
	for _, threads := range []string{"-j1", "-j3"} {
		in, feed := io.Pipe()
		results, out := io.Pipe()
		status := make(chan int)
		std := cli.Streams{In: in, Out: out, Err: io.Discard}
		go func() { status <- run(t.Context(), []string{threads, "-m2", "a"}, std) }()
		lines := bufio.NewReader(results)
		for _, step := range [][2]string{{"a\n", "a\n"}, {"no\nalso\npartial", "also\n"}} {
			_, err := io.WriteString(feed, step[0])
			require.NoError(t, err)
			line, err := lines.ReadString('\n')
			require.NoError(t, err)
			require.Equal(t, step[1], line)
		}
		require.Equal(t, cli.Success, <-status)
		require.NoError(t, feed.Close())
	}
}

func TestLongestPattern(t *testing.T) {
	longest := strings.Repeat("é", cli.LongestPattern)
	_, _, status := grep("x\n", longest)
	require.Equal(t, cli.NotFound, status)
	_, messages, _ := grep("x\n", longest+"é")
	require.Contains(t, messages, "the limit is 100000")
}

func TestWhatWouldNotFitInMemoryIsRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	line := strings.Repeat("a", 1<<20)
	_, messages, _ := grep(line, "-o", "aaab")
	require.Contains(t, messages, "the line at byte 0 matches in 1048574 places")
	out, _, _ := grep(line+"bcde", "-o", "bcde")
	require.Equal(t, "bcde\n", out, "a long line with few matches fits")

	// An expression has a place wherever a match starts, even if all end together.
	line = line[:600_000] + "b"
	_, messages, _ = grep(line, "-oE", "a+b")
	require.Contains(t, messages, "the line at byte 0 matches in 600000 places")
	out, messages, status := grep("ab\n\n"+line, "-UE", "a+b")
	require.Equal(t, "ab\n", out)
	require.Contains(t, messages, "(standard input): the record at byte 4 matches in 600000 places")
	require.Equal(t, cli.Failure, status)
	out, _, _ = grep(line, "-oE", "a[bc]")
	require.Equal(t, "ab\n", out)
}

// Reading has a check of its own, so here the memory shrinks only when all has been read.
func TestLineThatCannotBeCopiedIsRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	line := strings.Repeat("word ", 4<<20)
	for _, flag := range []string{"-n", "-z"} {
		debug.SetMemoryLimit(math.MaxInt64)
		var out, messages strings.Builder
		std := cli.Streams{In: io.MultiReader(strings.NewReader(line), shrinker{}), Out: &out, Err: &messages}
		require.Equal(t, cli.Failure, run(t.Context(), []string{flag, "word"}, std))
		require.Contains(t, messages.String(), "at byte 0 has 20.0 MiB: working on it needs about")
		require.Zero(t, out.Len())
	}
}

// A shrinker is an empty reader that leaves little memory.
type shrinker struct{}

func (shrinker) Read([]byte) (int, error) {
	debug.SetMemoryLimit(10 << 20)
	return 0, io.EOF
}

func TestPatternsThatWouldNotFitInMemoryAreRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	_, messages, _ := grep("", "-e", strings.Repeat("a\n", 99_999))
	require.Contains(t, messages, "compiling 100000 patterns needs about")
	_, messages, _ = grep("", "-E", strings.Repeat("a+\n", 9_999))
	require.Contains(t, messages, "compiling 10000 patterns needs about")
	var distinct []rune
	for r := range rune(20_000) {
		distinct = append(distinct, '一'+r)
	}
	_, messages, _ = grep("", string(distinct))
	require.Contains(t, messages, "compiling 1 pattern needs about")
}
