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

func newUniform(t *Text, threshold int) (*uniform, error) {
	var rows [256][]int
	var seen [256]int
	step, n := max(threshold/2, 1), len(t.text)
	earlier := t.earlier()
	if err := memory.Check("a sketch so detailed", 80*int64(n/step)); err != nil {
		return nil, err
	}
	for row, b := range earlier {
		if (seen[b]%step == 0 || seen[b] == t.counts[b]-1) && b != '\n' {
			rows[b] = append(rows[b], row)
		}
		seen[b]++
	}
	var samples []int
	var places, firstSamples, firstRows [257]int
	for b := range rows {
		for _, row := range rows[b] {
			samples = append(samples, places[b]*n+row)
		}
		places[b+1], firstSamples[b+1], firstRows[b+1] = places[b]+min(len(rows[b]), 1), len(samples), firstRows[b]+t.counts[b]
	}
	return &uniform{
		succinct.NewPositions(places[256]*n, len(samples), slices.Values(samples)),
		succinct.NewInts(places[:]), succinct.NewInts(firstSamples[:]), succinct.NewInts(firstRows[:]),
	}, nil
}

func (u *uniform) estimate(s *Sketch, pattern []byte, _ Method) Estimate {
	step, n, high := max(s.opt.Threshold/2, 1), s.length+s.rows, s.rarest(pattern)
	if high == 0 || len(pattern) == 1 {
		return exactly(high)
	}
	b := int(pattern[len(pattern)-1])
	from, to := u.firstRows.At(b), u.firstRows.At(b+1)
	for i := len(pattern) - 2; i >= 0; i-- {
		b = int(pattern[i])
		base, firstSample, firstRow, endRow := u.places.At(b)*n, u.firstSamples.At(b), u.firstRows.At(b), u.firstRows.At(b+1)
		successor, _ := u.samples.Rank(base + from)
		predecessor, _ := u.samples.Rank(base + to)
		if predecessor--; successor == u.firstSamples.At(b+1) || predecessor < firstSample {
			return exactly(0)
		}
		mapped := func(sample int) int { return min(firstRow+(sample-firstSample)*step, endRow-1) }
		from = max(mapped(successor)-min(u.samples.Select(successor)-base-from, step-1), firstRow)
		to = min(mapped(predecessor)+1+min(to-1-(u.samples.Select(predecessor)-base), step-1), endRow)
		if from >= to {
			return exactly(0)
		}
	}
	high, low := min(to-from, high), max(to-from-2*(step-1), 0)
	return Estimate{float64(low+high) / 2, low, high}
}

func (u *uniform) parts(c container.Codec) {
	u.samples.Parts(c.In("samples"))
	u.places.Parts(c.In("places"))
	u.firstSamples.Parts(c.In("first-samples"))
	u.firstRows.Parts(c.In("first-rows"))
}
