package sieve

import (
	"cmp"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
)

// A Union makes a sieve for something other than one string, such as a regular expression.
// The caller chooses the probes, and answers for it that every match fires one of them.
type Union struct {
	positions []Position
	odds      []float64 // by position
	mode      kernel.Mode
	level     kernel.Level
}

// A Probe is a string of a union's positions, by number, and the errors allowed in it.
// It is longer than its errors, and within the kernel's limits.
type Probe struct {
	Positions []int32
	Errors    int
}

// NewUnion returns a union whose probes are made of the given positions.
func NewUnion(positions []Position, mode kernel.Mode, level kernel.Level) *Union {
	u := &Union{positions: positions, mode: mode, level: level.Resolve()}
	for _, p := range positions {
		u.odds = append(u.odds, cmp.Or(p.Odds, p.frequency()))
	}
	return u
}

// Estimate predicts the cycles that a probe adds to a plan, and its hits, for each block of text.
func (u *Union) Estimate(p Probe) (cost, hits float64) {
	odds := make([]float64, 0, kernel.MaxWidth)
	for _, number := range p.Positions {
		odds = append(odds, u.odds[number])
	}
	// About one position in two needs a class that no other has, and a group holds eight.
	classes := float64(len(odds)) * groupCost[u.level] / 16
	states := planCost(u.level, []part{{0, len(odds), p.Errors}}, 0)
	return classes + states, kernel.Block * fireRate(odds, p.Errors, u.mode)
}

// Sieve returns a sieve, or nil if none would be cheaper than reading all the text. Choose returns
// the probes, if there are any, with the least sum of their costs and their hits times a price.
func (u *Union) Sieve(choose func(price float64) []Probe) *Sieve {
	s := &Sieve{level: u.level, mode: u.mode}
	for price := float64(candidateCost); price < 1e12; price *= 8 {
		spec := Spec{Mode: u.mode, Level: u.level}
		var parts []part
		for _, probe := range choose(price) {
			parts = append(parts, part{len(spec.Pattern), len(probe.Positions), probe.Errors})
			for _, number := range probe.Positions {
				spec.Pattern = append(spec.Pattern, u.positions[number])
			}
		}
		if parts == nil {
			break
		}
		p := newPlan(&spec, parts, false)
		if p.cost >= unsievedCost {
			break
		}
		// Probes share classes, so a stricter plan can turn out to be the cheaper one too.
		s.plans = slices.DeleteFunc(s.plans, func(other *plan) bool { return other.cost >= p.cost })
		s.plans = append(s.plans, p)
		s.validOnly = s.validOnly || slices.ContainsFunc(spec.Pattern, Position.matchesInvalid)
	}
	if len(s.plans) == 0 {
		return nil
	}
	return s
}
