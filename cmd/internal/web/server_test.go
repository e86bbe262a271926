package web

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/web/live"
)

// Tests wait this long for what should take a moment, since the machine may be busy.
const patience = 3 * time.Minute

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(2 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "still waiting until %s", what)
	}
}

// enterFolder makes the current folder a new one with some files.
func enterFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for path, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	}
}

// A testServer listens on loopback.
type testServer struct {
	*Server
	t        *testing.T
	url      string
	shutDown context.CancelFunc
	ended    chan struct{}
}

// patientLimits are the usual ones, except that no request runs out of time.
func patientLimits() Limits {
	limits := DefaultLimits(2)
	limits.Wait = 2 * patience
	limits.Time = 2 * patience
	return limits
}

// start serves some paths until the test ends.
func start(t *testing.T, opt Options, paths ...string) *testServer {
	return startTree(t, opt, live.Options{Paths: paths, IndexDir: filepath.Join(t.TempDir(), "index")})
}

func startTree(t *testing.T, opt Options, files live.Options) *testServer {
	files.Timing = live.DefaultTiming()
	files.Timing.Tick = 5 * time.Millisecond
	tree, err := live.Open(t.Context(), files)
	require.NoError(t, err)
	t.Cleanup(tree.Close)
	opt.Tree = tree
	if opt.Limits == (Limits{}) {
		opt.Limits = patientLimits()
	}
	listener, err := opt.Access.Listen("127.0.0.1:0")
	require.NoError(t, err)

	ctx, shutDown := context.WithCancel(t.Context())
	s := &testServer{New(opt), t, "http://" + listener.Addr().String(), shutDown, make(chan struct{})}
	go func() {
		defer close(s.ended)
		if err := s.Serve(ctx, listener); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() { <-s.ended })
	return s
}

func (s *testServer) waitForIndex() {
	eventually(s.t, "all files are indexed", func() bool { return s.Tree.Status().Unindexed == 0 })
}

type response struct {
	status int
	header http.Header
	body   string
	err    error
}

// ask sends a request, with headers given as a name and then a value.
func (s *testServer) ask(ctx context.Context, method, target string, headers ...string) response {
	request, err := http.NewRequestWithContext(ctx, method, s.url+target, nil)
	if err != nil {
		return response{err: err}
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	reply, err := client.Do(request)
	if err != nil {
		return response{err: err}
	}
	defer reply.Body.Close()
	body, err := io.ReadAll(reply.Body)
	return response{reply.StatusCode, reply.Header, string(body), err}
}

func (s *testServer) get(target string, headers ...string) response {
	r := s.ask(s.t.Context(), http.MethodGet, target, headers...)
	require.NoError(s.t, r.err)
	return r
}

// getLater sends a request from another goroutine.
func (s *testServer) getLater(ctx context.Context, target string) <-chan response {
	reply := make(chan response, 1)
	go func() { reply <- s.ask(ctx, http.MethodGet, target) }()
	return reply
}

// refuses checks that a request gets an error with some status and words.
func (s *testServer) refuses(status int, words, target string, headers ...string) {
	s.t.Helper()
	r := s.get(target, headers...)
	require.Equal(s.t, status, r.status, "%s: %s", target, r.body)
	var reply map[string]string
	require.NoError(s.t, json.Unmarshal([]byte(r.body), &reply), r.body)
	require.Contains(s.t, reply["error"], words, target)
}

type searchReply struct {
	Lines []json.RawMessage
	Marks []json.RawMessage
	summary
}

func (s *testServer) search(query string) (reply searchReply) {
	s.t.Helper()
	r := s.get("/api/search?" + query)
	require.Equal(s.t, http.StatusOK, r.status, "%s: %s", query, r.body)
	require.NoError(s.t, json.Unmarshal([]byte(r.body), &reply), r.body)
	return reply
}

// texts returns those of the lines.
func (r searchReply) texts() (texts []string) {
	for _, object := range r.Lines {
		var line struct{ Text string }
		_ = json.Unmarshal(object, &line) // it was parsed with the reply
		texts = append(texts, line.Text)
	}
	return texts
}
