package memory

import (
	"fmt"
	"runtime"
	"slices"
)

// A Growth watches a job whose need shows only as it goes. It counts from its first Check.
type Growth struct{ start int64 }

// Check returns an error, with the figures, once what the job has taken would not fit again with a
// quarter on top. That is what its arrays need to move as they grow.
func (g *Growth) Check(job string) error {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	now := int64(stats.HeapAlloc)
	if g.start == 0 {
		g.start = now
	}
	if Check(job, (now-g.start)/4*5) != nil {
		return fmt.Errorf("%s has taken %s of memory so far, and only %s is still available",
			job, Format(now-g.start), Format(Available()))
	}
	return nil
}

// Append doubles a slice that is full. The built-in append grows a long one by a quarter, and so leaves four
// times its size behind.
func Append[T any](s []T, value T) []T {
	if len(s) == cap(s) {
		s = slices.Grow(s, len(s)+1)
	}
	return append(s, value)
}
