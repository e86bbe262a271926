package estimate

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/approx/approx/internal/text/wildcard"
)

// Sample returns up to n stretches of so many bytes from random places in the rows, the same on every call.
func (t *Text) Sample(n, length int) (patterns []string) {
	t = t.orEmpty()
	if length <= 0 || length >= len(t.text) {
		return nil
	}
	rng := rand.New(rand.NewPCG(uint64(length), 0))
	for tries := 0; len(patterns) < n && tries < 100*n; tries++ {
		start := rng.IntN(len(t.text) - length)
		stretch := t.text[start : start+length]
		if bytes.IndexByte(stretch, '\n') < 0 {
			patterns = append(patterns, string(stretch))
		}
	}
	return patterns
}

// Accuracy sums up the errors of some estimates. The q-error is the factor by which an estimate is off,
// with counts below 1 taken as 1.
type Accuracy struct {
	MeanError              float64
	MedianQ, Percentile95Q float64
}

// Evaluate holds a sketch of the text to the true counts of some literal patterns. Without a sketch or
// without patterns, all is NaN.
func (t *Text) Evaluate(s *Sketch, method Method, patterns []string) Accuracy {
	if s == nil || len(patterns) == 0 {
		return Accuracy{math.NaN(), math.NaN(), math.NaN()}
	}
	var sum float64
	factors := make([]float64, len(patterns))
	for i, pattern := range patterns {
		truth := float64(t.Count(pattern))
		if s.opt.Kind == Thin {
			pattern = wildcard.Quote(pattern)
		}
		guess := s.Estimate(pattern, method).Count
		sum += math.Abs(guess - truth)
		factors[i] = max(guess, truth, 1) / max(min(guess, truth), 1)
	}
	slices.Sort(factors)
	return Accuracy{sum / float64(len(factors)), factors[len(factors)/2], factors[len(factors)*95/100]}
}
