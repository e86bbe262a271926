package web

import (
	"context"
	"errors"
	"io/fs"
	"net/http"
	"time"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/tuning"
)

// search answers /api/search.
func (s *Server) search(w http.ResponseWriter, r *http.Request) error {
	start := time.Now()
	q, err := parseQuery(r, s.Limits)
	if err != nil {
		return err
	}
	found := newResults(q, s.Limits)
	err = s.turns.run(r.Context(), func(ctx context.Context) error { return s.find(ctx, q, found) })
	if err != nil {
		return err
	}
	body, err := found.encode(time.Since(start))
	if err != nil {
		return err
	}
	return send(w, jsonText, body)
}

// find runs a query on the files as they are now.
func (s *Server) find(ctx context.Context, q *query, found *results) error {
	matcher, err := q.compile(q.bound)
	if err != nil {
		return err
	}
	snapshot, release, err := s.Tree.Acquire(ctx)
	if err != nil {
		return err
	}
	defer release()

	opt := q.options
	opt.Threads = max(s.Threads/len(s.turns.running), 1) // handing work to a core that is busy only costs time
	for event, err := range snapshot.Search(q.tune(ctx), matcher, opt) {
		if err != nil {
			err = found.fail(err)
		}
		if err != nil {
			return err
		}
		if event != nil && !found.take(event) {
			break
		}
	}
	return nil
}

// tune tells the planner how a server's search differs from a command's.
func (q *query) tune(ctx context.Context) context.Context {
	settings := tuning.From(ctx)
	settings.IndexStart = 0 // it is open already
	// Sorting needs every line, and the index cannot tell how many of its places are whole words.
	if !q.byCost && !q.matching.WholeWord {
		settings.EnoughPlaces = 50 * max(q.limit, defaultLimit)
	}
	return tuning.With(ctx, settings)
}

// fail takes an error of the search, and returns nil if the lines that were found are still worth sending.
func (r *results) fail(err error) error {
	_, ofFile := errors.AsType[*decode.FileError](err)
	switch {
	case ofFile && errors.Is(err, fs.ErrNotExist): // it has gone during the search
	case ofFile:
		r.warn(err.Error())
	case errors.Is(err, context.DeadlineExceeded) && r.selected > 0:
		r.cut = cutByTime
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return err
	default: // the options are bad, as a malformed glob is
		return refuse(http.StatusBadRequest, err.Error())
	}
	return nil
}

// take deals with the next event, and returns whether the search goes on.
func (r *results) take(e *corpus.Event) bool {
	switch e.Kind {
	case corpus.Selected, corpus.Context:
		return r.add(e)
	case corpus.Explanation:
		r.explanation = string(e.Text)
	case corpus.Warning:
		r.warn(string(e.Text))
	case corpus.Summary:
		if e.Binary && e.Count > 0 {
			r.warn(e.Path + ": binary file matches")
		}
	}
	return true
}
