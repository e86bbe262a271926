package estimate

import (
	"slices"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
)

// uniform is the uniform-error index: of each byte's occurrences in the Burrows–Wheeler transform it keeps
// the last, and one in every half a threshold. Backward search steps from the nearest kept occurrence,
// and widens its range by as much as that can be off. The error does not grow from step to step.
type uniform struct {
	samples succinct.Positions // each as the byte's place in the alphabet × the rows + its row
	// By byte: its place in the alphabet, its first sample and its first row.
	places, firstSamples, firstRows succinct.Ints
}

// sampleStep returns how many occurrences of a byte there are for each sample.
func sampleStep(threshold int) int { return max(threshold/2, 1) }

func newUniform(t *Text, threshold int) (*uniform, error) {
	step := sampleStep(threshold)
	n := len(t.text)
	earlier := t.earlier()
	err := memory.Check("a sketch so detailed", 80*int64(n/step))
	if err != nil {
		return nil, err
	}
	var sampledRows [256][]int
	var seen [256]int
	for row, b := range earlier {
		isKept := seen[b]%step == 0 || seen[b] == t.counts[b]-1
		if isKept && b != '\n' {
			sampledRows[b] = append(sampledRows[b], row)
		}
		seen[b]++
	}
	var samples []int
	var places, firstSamples, firstRows [257]int
	for b, rows := range sampledRows {
		for _, row := range rows {
			samples = append(samples, places[b]*n+row)
		}
		places[b+1] = places[b] + min(len(rows), 1)
		firstSamples[b+1] = len(samples)
		firstRows[b+1] = firstRows[b] + t.counts[b]
	}
	return &uniform{
		samples:      succinct.NewPositions(places[256]*n, len(samples), slices.Values(samples)),
		places:       succinct.NewInts(places[:]),
		firstSamples: succinct.NewInts(firstSamples[:]),
		firstRows:    succinct.NewInts(firstRows[:]),
	}, nil
}

func (u *uniform) rowsOf(b int) (from, to int) { return u.firstRows.At(b), u.firstRows.At(b + 1) }

// prepend is a step of backward search. It returns a range that holds the true one, and is less than a
// step wider at each end.
func (u *uniform) prepend(s *Sketch, b, from, to int) (int, int) {
	base := u.places.At(b) * (s.length + s.rows)
	firstSample, endSample := u.firstSamples.At(b), u.firstSamples.At(b+1)
	successor, _ := u.samples.Rank(base + from) // the first sample from the start of the range on
	beforeEnd, _ := u.samples.Rank(base + to)
	predecessor := beforeEnd - 1 // the last sample before its end
	if successor >= endSample || predecessor < firstSample {
		return 0, 0
	}

	// It is known where a sample leads. Any row between it and the end of the range may hold b too, but
	// fewer than a step do.
	step := sampleStep(s.opt.Threshold)
	firstRow, endRow := u.rowsOf(b)
	target := func(sample int) int { return min(firstRow+(sample-firstSample)*step, endRow-1) }
	rowsBefore := u.samples.Select(successor) - base - from
	rowsAfter := to - 1 - (u.samples.Select(predecessor) - base)
	from = target(successor) - min(rowsBefore, step-1)
	to = target(predecessor) + 1 + min(rowsAfter, step-1)
	return max(from, firstRow), min(to, endRow)
}

func (u *uniform) estimate(s *Sketch, pattern []byte, _ Method) Estimate {
	rarest := s.rarest(pattern)
	if rarest == 0 || len(pattern) == 1 {
		return exactly(rarest)
	}
	from, to := u.rowsOf(int(pattern[len(pattern)-1]))
	for i := len(pattern) - 2; i >= 0; i-- {
		from, to = u.prepend(s, int(pattern[i]), from, to)
		if from >= to {
			return exactly(0)
		}
	}
	slack := 2 * (sampleStep(s.opt.Threshold) - 1)
	high := min(to-from, rarest)
	low := max(to-from-slack, 0)
	return Estimate{float64(low+high) / 2, low, high}
}

func (u *uniform) parts(c container.Codec, s *Sketch) {
	u.samples.Parts(c.In("samples"))
	u.places.Parts(c.In("places"))
	u.firstSamples.Parts(c.In("first-samples"))
	u.firstRows.Parts(c.In("first-rows"))
	if c.Opening() {
		u.check(c, s)
	}
}

// check requires that the tables agree with the counts of the bytes, and lead to no row or sample past the end.
func (u *uniform) check(c container.Codec, s *Sketch) {
	c.Require(u.places.Len() == 257 && u.firstSamples.Len() == 257 && u.firstRows.Len() == 257, "places")
	n := s.length + s.rows
	place, row := 0, 0
	for b := range 257 {
		c.Require(u.places.At(b) == place, "places")
		c.Require(u.firstRows.At(b) == row && row <= n, "first-rows")
		c.Require(u.firstSamples.At(b) <= u.samples.Len(), "first-samples")
		if b == 256 || s.singles.At(b) == 0 {
			continue
		}
		row += s.singles.At(b)
		if b != '\n' {
			place++
		}
	}
	c.Require(u.samples.Covers(place*n), "samples")
}
