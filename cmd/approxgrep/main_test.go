package main

import (
	"bufio"
	"io"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/internal/scripttest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){name: main}) }

func TestScripts(t *testing.T) { scripttest.Run(t) }

// Each line must come out before the next goes in, and -m must not wait for the pipe to close.
func TestPipePrintsAsLinesArrive(t *testing.T) {
	for _, threads := range []string{"-j1", "-j3"} {
		in, feed := io.Pipe()
		results, out := io.Pipe()
		status := make(chan int)
		go func() { status <- run([]string{threads, "-m2", "a"}, cli.Streams{In: in, Out: out, Err: io.Discard}) }()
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
	longest := strings.Repeat("é", longestPattern)
	_, _, status := grep("x\n", longest)
	require.Equal(t, cli.NotFound, status)
	_, messages, _ := grep("x\n", longest+"é")
	require.Contains(t, messages, "the limit is 100000")
}
