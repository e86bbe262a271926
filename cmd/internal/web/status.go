package web

import (
	"net/http"

	"github.com/approx/approx/cmd/internal/web/live"
)

type status struct {
	live.Status
	Version    string       `json:"version"`
	Dictionary bool         `json:"dictionary"`
	Limits     statedLimits `json:"limits"`
}

type statedLimits struct {
	Limits
	Seconds     float64 `json:"seconds"`
	WaitSeconds float64 `json:"wait_seconds"`
}

// status answers /api/status.
func (s *Server) status(w http.ResponseWriter, _ *http.Request) error {
	return sendJSON(w, status{
		Status:     s.Tree.Status(),
		Version:    s.Version,
		Dictionary: s.Dictionary != nil,
		Limits:     statedLimits{s.Limits, s.Limits.Time.Seconds(), s.Limits.Wait.Seconds()},
	})
}
