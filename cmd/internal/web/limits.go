package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"
)

// Limits bound what one request, and all together, may cost.
type Limits struct {
	Pattern int `json:"pattern"` // characters, also of an expression with its counts written out
	Errors  int `json:"k"`
	Lines   int `json:"limit"` // selected lines in a reply
	Context int `json:"context"`
	Globs   int `json:"globs"`

	LineBytes  int `json:"line_bytes"`  // a longer line is left out
	ReplyBytes int `json:"reply_bytes"` // of the lines of a search, or the text of a file

	Running int           `json:"running"` // requests at once
	Waiting int           `json:"waiting"` // for a turn
	Wait    time.Duration `json:"-"`       // for a turn
	Time    time.Duration `json:"-"`       // of a request, from its turn on
}

// DefaultLimits returns those of a server with some threads. More requests run than there are threads, so
// that a few slow ones do not hold up the quick.
func DefaultLimits(threads int) Limits {
	return Limits{
		Pattern:    1000,
		Errors:     16,
		Lines:      10_000,
		Context:    20,
		Globs:      16,
		LineBytes:  256 << 10,
		ReplyBytes: 16 << 20,
		Running:    4 * threads,
		Waiting:    128,
		Wait:       2 * time.Second,
		Time:       10 * time.Second,
	}
}

// turns lets so many requests run, and so many more wait.
type turns struct {
	Limits
	running chan struct{} // holds a token for each
	waiting atomic.Int64
}

func newTurns(limits Limits) *turns {
	return &turns{Limits: limits, running: make(chan struct{}, limits.Running)}
}

var errBusy = refuse(http.StatusServiceUnavailable, "the server is busy; try again")

// run waits for a turn, and then calls work with a context that ends at the time limit. The reply is sent
// afterwards, so a slow client holds no turn.
func (t *turns) run(ctx context.Context, work func(context.Context) error) error {
	err := t.take(ctx)
	if err != nil {
		return err
	}
	defer func() { <-t.running }()
	ctx, cancel := context.WithTimeout(ctx, t.Time)
	defer cancel()
	err = work(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		return refuse(http.StatusServiceUnavailable, fmt.Sprintf("this took longer than the limit of %v", t.Time))
	}
	return err
}

func (t *turns) take(ctx context.Context) error {
	select {
	case t.running <- struct{}{}:
		return nil
	default:
	}
	waiting := t.waiting.Add(1)
	defer t.waiting.Add(-1)
	if waiting > int64(t.Waiting) {
		return errBusy
	}
	select {
	case t.running <- struct{}{}:
		return nil
	case <-time.After(t.Wait):
		return errBusy
	case <-ctx.Done():
		return ctx.Err()
	}
}
