package search

import (
	"context"
	"sync"

	"github.com/approx/approx/corpus/internal/matcher"
	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/editdist"
)

// LeastCost reads the files for the least cost of any record, which is editdist.Unbounded if none
// matches. It passes over what cannot be read, since the search proper will report that.
func LeastCost(ctx context.Context, m matcher.Matcher, opt Options) int {
	opt.CountOnly = true
	opt.MaxCount = 0
	s := newSearch(ctx, m, opt)
	s.best = &bestCost{cost: editdist.Unbounded, better: m}
	_ = s.run(untilExact{s.best})
	return s.best.cost
}

// A bestCost is the least cost of the records seen so far.
type bestCost struct {
	mutex  sync.Mutex
	cost   int
	better matcher.Matcher // matches only what costs less; nil once the cost is 0
}

// offer takes note of a cost, and returns the matcher for what would beat all so far.
func (b *bestCost) offer(cost int) (better matcher.Matcher) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch {
	case cost >= b.cost:
	case cost == 0:
		b.better = nil
	default:
		b.better = b.better.Limit(cost - 1)
	}
	b.cost = min(b.cost, cost)
	return b.better
}

func (b *bestCost) matcher() matcher.Matcher { return b.offer(editdist.Unbounded) }

// lowerBest offers the costs in a block. Each match tightens the bound for the rest.
func (s *search) lowerBest(block records.Block) {
	m := s.best.matcher()
	if m != nil && block.Window != nil && !s.matchIsLocal {
		excerpts, _ := s.Format.TouchedInWindow(m, block) // the search proper reports the error
		for _, excerpt := range excerpts {
			cost, _ := excerpt.Cost(m)
			s.best.offer(cost)
		}
		return
	}
	for rest := block.Text; m != nil; {
		start, end, found := s.firstMatching(m, rest)
		if !found {
			return
		}
		cost, _ := s.Format.Cost(m, rest[start:end])
		m = s.best.offer(cost)
		rest = rest[end:]
	}
}

func (s *search) firstMatching(m matcher.Matcher, text []byte) (start, end int, found bool) {
	for start, end := range s.Format.Matching(m, text) {
		return start, end, true
	}
	return 0, 0, false
}

// untilExact is the sink that takes nothing, and ends the search when the cost cannot fall further.
type untilExact struct{ best *bestCost }

func (u untilExact) canImprove() bool { return u.best.matcher() != nil }

func (u untilExact) Unit(string, *Unit) bool        { return u.canImprove() }
func (u untilExact) EndOfFile(string, Summary) bool { return u.canImprove() }
func (u untilExact) Waiting(string) bool            { return u.canImprove() }
func (u untilExact) Warning(string, string) bool    { return u.canImprove() }
func (u untilExact) Failure(error) bool             { return u.canImprove() }
