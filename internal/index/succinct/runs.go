package succinct

import (
	"github.com/approx/approx/internal/store/container"
)

// runs has where each run of ones starts, and how many ones come before it.
type runs struct {
	starts Positions
	before Positions // with the total at the end
}

func newRuns(w *Writer) *runs {
	starts := func(yield func(int) bool) {
		for start := range w.Runs {
			if !yield(start) {
				return
			}
		}
	}
	sums := func(yield func(int) bool) {
		sum := 0
		for start, end := range w.Runs {
			if !yield(sum) {
				return
			}
			sum += end - start
		}
		yield(sum)
	}
	ones, n := w.Count()
	return &runs{NewPositions(w.n+1, n, starts), NewPositions(ones+1, n+1, sums)}
}

func (r *runs) Rank(i int) (ones, bit int) {
	begun, _ := r.starts.Rank(i + 1)
	if begun == 0 {
		return 0, 0
	}
	run := begun - 1
	ones = r.before.Select(run) + i - r.starts.Select(run) // if the run reaches i
	atEnd := r.before.Select(run + 1)
	if ones < atEnd {
		return ones, 1
	}
	return atEnd, 0
}

func (r *runs) Select(rank int) int {
	begun, _ := r.before.Rank(rank + 1)
	run := begun - 1
	return r.starts.Select(run) + rank - r.before.Select(run)
}

func (r *runs) Parts(c container.Codec) {
	r.starts.Parts(c.In("starts"))
	r.before.Parts(c.In("before"))
}
