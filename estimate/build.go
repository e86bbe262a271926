package estimate

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/machine/memory"
)

// Sketch builds a sketch. Beyond sorting the suffixes, which happens once, it takes O(n) time and the
// sorting of the nodes that it keeps.
func (t *Text) Sketch(opt Options) (*Sketch, error) {
	opt.Threshold = cmp.Or(opt.Threshold, 256)
	opt.Observe = cmp.Or(opt.Observe, 1)
	opt.Remove = cmp.Or(opt.Remove, 1)
	err := opt.check()
	if err != nil {
		return nil, err
	}
	t = t.orEmpty()
	if opt.Budget > 0 {
		return t.fit(opt)
	}
	rows := t.counts['\n']
	s := &Sketch{opt: opt, rows: rows, length: len(t.text) - rows, singles: succinct.NewInts(t.counts[:])}
	switch opt.Kind {
	case Compact:
		s.structure, err = newCompact(t, opt.Threshold)
	case Uniform:
		s.structure, err = newUniform(t, opt.Threshold)
	case Pruned:
		s.structure, err = newPruned(t, opt)
	default:
		s.structure, err = newThin(t, opt)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (o Options) check() error {
	switch {
	case o.Kind < Compact || o.Kind > Thin:
		return errors.New("unknown kind of sketch")
	case min(o.Threshold, o.Depth, o.Level) < 0 || max(o.Threshold, o.Depth, o.Level) > math.MaxInt32:
		return errors.New("a threshold, depth or level is out of range")
	case o.Remove < 1 || o.Remove > o.Observe || o.Observe > maxObserve:
		return fmt.Errorf("a map observes at most %d characters, and removes no more than it observes", maxObserve)
	}
	return nil
}

// setting returns the option that decides the size of a sketch, and the ends of its range.
func (t *Text) setting(opt *Options) (value *int, coarsest, finest int) {
	switch {
	case opt.Kind == Thin:
		return &opt.Level, len(t.rankChains(opt.Observe)), 0
	case opt.Kind == Pruned && opt.Depth > 0:
		return &opt.Depth, 1, max(len(t.text), 1)
	}
	return &opt.Threshold, min(2*len(t.text)+2, math.MaxInt32), 1
}

// fit returns the finest sketch within the budget. It moves from the coarsest setting towards the finest
// in growing steps, so that it never builds one far over the budget, and then bisects.
func (t *Text) fit(opt Options) (*Sketch, error) {
	budget := opt.Budget
	opt.Budget = 0
	setting, good, finest := t.setting(&opt)
	*setting = good
	best, err := t.Sketch(opt)
	if err != nil {
		return nil, err
	}
	if best.Size() > budget && opt.Kind == Thin && !opt.Uncorrected {
		// No level shrinks the counts of the short strings, so the correction has to go.
		opt.Uncorrected = true
		opt.Budget = budget
		return t.fit(opt)
	}
	if best.Size() > budget {
		return nil, fmt.Errorf("no such sketch fits in %s: the smallest takes %d bytes",
			memory.Format(budget), best.Size())
	}

	// Best has the setting good. Bad is one that does not fit, once such a one is known.
	const unknown = -1
	bad := unknown
	for good != finest && (bad == unknown || max(good-bad, bad-good) > 1) {
		*setting = (good + bad) / 2
		if bad == unknown {
			*setting = stepTowards(finest, good, budget/best.Size())
		}
		s, err := t.Sketch(opt)
		if err != nil {
			return nil, err
		}
		if s.Size() > budget {
			bad = *setting
			continue
		}
		good = *setting
		best = s
	}
	return best, nil
}

// stepTowards returns the next setting to try, when the budget is room times the size at the current one.
func stepTowards(finest, current int, room int64) int {
	if finest > current {
		return min(2*current, finest)
	}
	factor := int(min(max(room/2, 2), 64))
	return max(current/factor, finest)
}
