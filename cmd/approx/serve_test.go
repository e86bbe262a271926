//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A server is approx serve, in a process of its own and on loopback.
type server struct {
	*exec.Cmd
	t   *testing.T
	url string
	out *bufio.Reader
}

func startServer(t *testing.T, args ...string) server {
	cmd := exec.CommandContext(t.Context(), name, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)
	pipe, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	out := bufio.NewReader(pipe)
	line, err := out.ReadString('\n')
	require.NoError(t, err)
	require.Regexp(t, `^http://127\.0\.0\.1:[1-9]\d*\n$`, line)
	return server{cmd, t, strings.TrimSpace(line), out}
}

func (s server) get(target string) string {
	request, err := http.NewRequestWithContext(s.t.Context(), http.MethodGet, s.url+target, nil)
	require.NoError(s.t, err)
	request.Header.Set("Authorization", "Bearer secret")
	reply, err := http.DefaultClient.Do(request)
	require.NoError(s.t, err)
	defer reply.Body.Close()
	body, err := io.ReadAll(reply.Body)
	require.NoError(s.t, err)
	return string(body)
}

func (s server) waitFor(target, text string) {
	for deadline := time.Now().Add(5 * time.Minute); !strings.Contains(s.get(target), text); {
		require.True(s.t, time.Now().Before(deadline), "%s never has %s", target, text)
		time.Sleep(5 * time.Millisecond)
	}
}

// terminate checks that the server ends well, and has printed nothing but its URL.
func (s server) terminate() {
	require.NoError(s.t, s.Process.Signal(syscall.SIGTERM))
	rest, err := io.ReadAll(s.out)
	require.NoError(s.t, err)
	require.Empty(s.t, string(rest))
	require.NoError(s.t, s.Wait())
}

func TestServe(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(path, text string) { require.NoError(t, os.WriteFile(path, []byte(text), 0o600)) }
	run := func(args ...string) {
		output, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
		require.NoError(t, err, "%s", output)
	}
	require.NoError(t, os.Mkdir("notes", 0o700))
	write("notes/a", "the harbor\n")
	write("token", "secret\r\n")
	write("words", "harbour\n")

	s := startServer(t, "--token-file", "token", "-d", "words", "notes")
	require.Contains(t, s.get("/api/search?q=harbour"), `{"path":"notes/a","number":1,`)
	require.Contains(t, s.get("/api/suggest?q=harbuor"), `"word":"harbour"`)
	s.waitFor("/api/status", `"state":"ready"`)
	run("index", "--rebuild", "notes")
	write("notes/b", "a new harbor\n")
	s.waitFor("/api/search?q=harbour", "a new harbor")
	s.terminate()
	run("verify", ".approx")

	// Without a path it serves what the index covers, and at once begins to add a file that is large.
	var large strings.Builder
	for i := range 500_000 {
		fmt.Fprintln(&large, i)
	}
	write("notes/large", large.String())
	s = startServer(t, "--index", ".approx")
	require.Contains(t, s.get("/api/status"), `"paths":["notes"],"files":3,`)
	s.terminate()
	run("verify", ".approx")
}
