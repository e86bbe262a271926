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
	// trialCost returns the nanoseconds after which it knows whether it is slower than a scan, and
	// leaves the work to one. It is infinite if the engine never gives up.
	trialCost() float64
	// propose returns what each shard says, or nil for "read everything".
	propose(ctx context.Context) ([]answer, error)
}

// choose is the planner. The first of the engines is the scan.
//
// How often a pattern occurs is hard to predict, and an index can count it. So where the scan is
// predicted to win, another engine is still tried if that would add little to the scan.
func choose(engines []engine) engine {
	const little = 0.3
	scan := engines[0]
	best := scan
	for _, e := range engines {
		if e.cost() < best.cost() {
			best = e
		}
	}
	for _, e := range engines {
		if best == scan && e.trialCost() < little*scan.cost() {
			best = e
		}
	}
	return best
}

var never = math.Inf(1)
