package succinct

import (
	"github.com/approx/approx/internal/store/container"
)

// runs has where each run of ones starts, and how many ones come before it.
type runs struct {
	starts, before Positions
}

func newRuns(w *Writer) *runs {
	ones, n := w.Count()
	r := new(runs)
	r.starts = NewPositions(w.n+1, n, func(yield func(int) bool) { w.Runs(func(start, _ int) bool { return yield(start) }) })
	r.before = NewPositions(ones+1, n+1, func(yield func(int) bool) {
		sum := 0
		yield(0)
		w.Runs(func(start, end int) bool { sum += end - start; return yield(sum) })
	})
	return r
}

func (r *runs) Rank(i int) (ones, bit int) {
	begun, _ := r.starts.Rank(i + 1)
	if begun == 0 {
		return 0, 0
	}
	ones, end := r.before.Select(begun-1)+i-r.starts.Select(begun-1), r.before.Select(begun)
	if ones < end {
		return ones, 1
	}
	return end, 0
}

func (r *runs) Select(rank int) int {
	begun, _ := r.before.Rank(rank + 1)
	return r.starts.Select(begun-1) + rank - r.before.Select(begun-1)
}

func (r *runs) Parts(c container.Codec) {
	r.starts.Parts(c.In("starts"))
	r.before.Parts(c.In("before"))
}
