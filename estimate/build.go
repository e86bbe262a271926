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
	opt.Threshold, opt.Observe, opt.Remove = cmp.Or(opt.Threshold, 256), cmp.Or(opt.Observe, 1), cmp.Or(opt.Remove, 1)
	switch {
	case opt.Kind < Compact || opt.Kind > Thin:
		return nil, errors.New("unknown kind of sketch")
	case min(opt.Threshold, opt.Depth, opt.Level) < 0 || max(opt.Threshold, opt.Depth, opt.Level) > math.MaxInt32:
		return nil, errors.New("a threshold, depth or level is out of range")
	case opt.Remove < 1 || opt.Remove > opt.Observe || opt.Observe > maxObserve:
		return nil, fmt.Errorf("a map observes at most %d characters, and removes no more than it observes", maxObserve)
	case opt.Budget > 0:
		return t.fit(opt)
	}
	s := &Sketch{opt: opt, rows: t.counts['\n'], length: len(t.text) - t.counts['\n'], singles: succinct.NewInts(t.counts[:])}
	var err error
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

// fit moves from the coarsest setting towards the finest in doubling steps, so that it never builds one
// far over the budget, and then bisects.
func (t *Text) fit(opt Options) (best *Sketch, err error) {
	budget, setting, coarsest, finest := opt.Budget, &opt.Threshold, min(2*len(t.text)+2, math.MaxInt32), 1
	switch {
	case opt.Kind == Thin:
		setting, coarsest, finest = &opt.Level, len(t.commonest(opt.Observe)), 0
	case opt.Kind == Pruned && opt.Depth > 0:
		setting, coarsest, finest = &opt.Depth, 1, max(len(t.text), 1)
	}
	opt.Budget, *setting = 0, coarsest
	if best, err = t.Sketch(opt); err == nil && best.Size() > budget {
		return nil, fmt.Errorf("no such sketch fits in %s: the smallest takes %d bytes", memory.Format(budget), best.Size())
	}
	fits := func(value int) bool {
		*setting = value
		s, buildErr := t.Sketch(opt)
		if err = cmp.Or(err, buildErr); err != nil || s.Size() > budget {
			return false
		}
		best = s
		return true
	}
	good, bad := coarsest, -1
	for err == nil && good != finest && bad < 0 {
		next := min(2*good, finest)
		if finest < good { // steps are long while the sketch is far below the budget
			next = max(good/int(min(max(budget/best.Size()/2, 2), 64)), finest)
		}
		if fits(next) {
			good = next
		} else {
			bad = next
		}
	}
	for err == nil && bad >= 0 && max(good-bad, bad-good) > 1 {
		if middle := (good + bad) / 2; fits(middle) {
			good = middle
		} else {
			bad = middle
		}
	}
	return best, err
}
