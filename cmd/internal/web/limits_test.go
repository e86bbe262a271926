package web

import (
	"bytes"
	"context"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"
)

// enterEndlessFolder makes the file "endless", whose first line is a harbour. Blank ones follow, 40 GB
// of them once it is unpacked.
func enterEndlessFolder(t *testing.T) {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	require.NoError(t, err)
	first := encoder.EncodeAll([]byte("harbour\n"), nil)
	blanks := encoder.EncodeAll(bytes.Repeat([]byte("\n"), 4<<20), nil)
	enterFolder(t, map[string]string{"endless": string(first) + strings.Repeat(string(blanks), 10_000)})
}

func TestClosedConnectionCancelsItsQuery(t *testing.T) {
	enterEndlessFolder(t)
	s := start(t, Options{}, "endless")
	ctx, hangUp := context.WithCancel(t.Context())
	reply := s.getLater(ctx, "/api/search?q=lighthouse&word")
	eventually(t, "the query runs", func() bool { return len(s.turns.running) == 1 })
	hangUp()
	require.ErrorIs(t, (<-reply).err, context.Canceled)

	// Had it run to its end, it would count as answered.
	eventually(t, "the query has ended", func() bool { return strings.Contains(s.get("/metrics").body, "/api/search") })
	require.Contains(t, s.get("/metrics").body, `approx_requests_total{route="/api/search",code="499"} 1`)
	require.Empty(t, s.turns.running)
}

func TestTimeIsLimited(t *testing.T) {
	enterEndlessFolder(t)
	limits := patientLimits()
	limits.Time = 20 * time.Millisecond
	s := start(t, Options{Limits: limits}, "endless")
	s.refuses(503, "longer than the limit of 20ms", "/api/search?q=lighthouse")
	s.refuses(503, "longer than the limit", "/api/file?path=endless&from=2000000000")

	// A busy machine may need longer even for the first line.
	for ; limits.Time < patience; limits.Time *= 2 {
		r := start(t, Options{Limits: limits}, "endless").get("/api/search?q=harbour")
		if r.status == http.StatusOK {
			require.Contains(t, r.body, `"text":"harbour"`)
			require.Contains(t, r.body, `"truncated":true,"cut":"time"`)
			return
		}
	}
	t.Error("what was found in time was never sent")
}

// startCrowded starts a server whose only turn is taken, until release is called.
func startCrowded(t *testing.T, wait time.Duration) (s *testServer, release func()) {
	enterFolder(t, map[string]string{"a": "harbour\n"})
	limits := patientLimits()
	limits.Running = 1
	limits.Waiting = 1
	limits.Wait = wait
	s = start(t, Options{Limits: limits})
	require.NoError(t, s.turns.take(t.Context()))
	return s, func() { <-s.turns.running }
}

func TestCrowdIsTurnedAway(t *testing.T) {
	s, release := startCrowded(t, 2*patience)
	waiting := s.getLater(t.Context(), "/api/search?q=harbour")
	eventually(t, "one waits", func() bool { return s.turns.waiting.Load() == 1 })
	s.refuses(503, "busy", "/api/search?q=harbour")
	require.Equal(t, "1", s.get("/api/file?path=a").header.Get("Retry-After"))
	s.refuses(400, "k: want", "/api/search?q=harbour&k=99")
	require.Equal(t, 200, s.get("/healthz").status)
	release()
	require.Equal(t, 200, (<-waiting).status)
}

func TestWaitIsLimited(t *testing.T) {
	s, _ := startCrowded(t, time.Millisecond)
	s.refuses(503, "busy", "/api/search?q=harbour")
}

func TestShutdownFinishesWhatIsRunning(t *testing.T) {
	s, release := startCrowded(t, 2*patience)
	waiting := s.getLater(t.Context(), "/api/search?q=harbour")
	eventually(t, "one waits", func() bool { return s.turns.waiting.Load() == 1 })
	s.shutDown()
	eventually(t, "no more is accepted", func() bool {
		connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(s.url, "http://"))
		if err == nil {
			_ = connection.Close()
		}
		return err != nil
	})
	select {
	case <-s.ended:
		t.Error("the server has ended before its request")
	default:
	}
	release()
	require.Contains(t, (<-waiting).body, `"text":"harbour"`)
}
