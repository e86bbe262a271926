// Package engine decides where a search has to look. An engine proposes places and predicts its own
// cost. None decides what matches, so all give the same results.
package engine

import (
	"context"
	"math"
)

// The names of the engines.
const (
	Scan      = "scan"
	Affix     = "affix"
	ErrorTree = "errortree"
)

// An engine is one way to answer one request.
type engine interface {
	name() string
	// cost returns the nanoseconds that the search is predicted to take with it, or infinity.
	cost() float64
	// givesUp reports whether it soon notices if it is slower than a scan, and leaves the work to one.
	givesUp() bool
	// propose returns what each shard says, or nil for "read everything".
	propose(ctx context.Context) ([]answer, error)
}

// An engine that gives up is tried even if it is predicted to take this many times as long as a scan.
const leniency = 5

// choose is the planner. The first of the engines is the scan.
//
// Predictions can be far out, so where the scan is predicted to win, an engine that gives up is still
// tried. Beside a scan that takes no longer than opening the index twice, that costs more than it can win.
func choose(engines []engine, indexStart float64) engine {
	scan, best := engines[0], engines[0]
	for _, e := range engines {
		if e.cost() < best.cost() {
			best = e
		}
	}
	for _, e := range engines {
		if best == scan && e.givesUp() && e.cost() < leniency*(scan.cost()-2*indexStart) {
			best = e
		}
	}
	return best
}

var never = math.Inf(1)
