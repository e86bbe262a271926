// Package web is the server of approx serve: a search page, and the API behind it.
//
// A request passes the guard (guard.go), is routed (this file), and if it reads files waits for a turn
// (limits.go). It then gets an up-to-date snapshot from package live, and searches it as approxgrep would.
package web

import (
	"cmp"
	"context"
	"errors"
	"log"
	"net"
	"net/http"
	"time"

	"github.com/approx/approx/cmd/internal/web/live"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/spell"
)

// Options shape a server.
type Options struct {
	Tree       *live.Tree
	Dictionary *spell.Dictionary // nil for no suggestions
	Access     Access
	Limits     Limits // the zero value stands for DefaultLimits
	Threads    int    // 0 uses every core
	Version    string
	Log        *log.Logger // for what net/http has to say; nil is standard error
}

// A Server is an http.Handler.
type Server struct {
	Options
	routes  map[string]route
	turns   *turns
	metrics metrics
}

// A route answers a request, or returns an error before it has written anything.
type route struct {
	answer   func(w http.ResponseWriter, r *http.Request) error
	isPublic bool // it tells nothing about the files, so it needs no token
}

// New returns a server.
func New(opt Options) *Server {
	opt.Threads = parallel.Threads(opt.Threads)
	opt.Limits = cmp.Or(opt.Limits, DefaultLimits(opt.Threads))
	s := &Server{Options: opt, turns: newTurns(opt.Limits)}
	s.routes = map[string]route{
		"/api/search":       {answer: s.search},
		"/api/file":         {answer: s.file},
		"/api/suggest":      {answer: s.suggest},
		"/api/status":       {answer: s.status},
		"/api/openapi.json": {answer: embedded("openapi.json"), isPublic: true},
		"/metrics":          {answer: s.writeMetrics},
		"/healthz":          {answer: health, isPublic: true},
	}
	for path, name := range pageFiles() {
		s.routes[path] = route{answer: embedded(name), isPublic: true}
	}
	return s
}

// Serve answers on a listener until ctx ends. It then finishes the requests that are under way.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:           s,
		MaxHeaderBytes:    32 << 10,
		ErrorLog:          s.Log,
		ReadHeaderTimeout: 10 * time.Second,
		WriteTimeout:      s.Limits.Wait + s.Limits.Time + sendingTime,
		IdleTimeout:       2 * time.Minute,
	}
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(listener) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), server.WriteTimeout)
	defer cancel()
	err := server.Shutdown(patience)
	if errors.Is(err, context.DeadlineExceeded) {
		return server.Close()
	}
	return err
}

// sendingTime is how long a client has to take its reply.
const sendingTime = 30 * time.Second

// ServeHTTP implements http.Handler. Paths are compared as they stand: none is cleaned or redirected.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	start := time.Now()
	protect(w.Header())
	if r.ContentLength != 0 { // or net/http would wait for all of it before it answers
		w.Header().Set("Connection", "close")
	}
	status := http.StatusOK
	err := s.dispatch(w, r)
	if err != nil {
		status = writeError(w, r, err)
	}
	_, known := s.routes[r.URL.Path]
	s.metrics.record(r.URL.Path, known, status, time.Since(start))
}

func (s *Server) dispatch(w http.ResponseWriter, r *http.Request) error {
	route, known := s.routes[r.URL.Path]
	err := s.Access.check(r, route.isPublic)
	if err != nil {
		return err
	}
	switch {
	case !known:
		return refuse(http.StatusNotFound, "there is no such route; /api/openapi.json lists them")
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		return refuse(http.StatusMethodNotAllowed, "only GET is allowed")
	case r.ContentLength != 0: // while one is unread, net/http does not notice that the client has gone
		return refuse(http.StatusBadRequest, "a request must have no body")
	}
	return route.answer(w, r)
}

func health(w http.ResponseWriter, _ *http.Request) error {
	return send(w, plainText, []byte("ok\n"))
}
