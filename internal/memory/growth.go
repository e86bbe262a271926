package memory

import (
	"fmt"
	"runtime"
)

// A Growth watches a job whose need shows only as it goes. It counts from its first Check.
type Growth struct{ start int64 }

// Check returns an error, with the figures, once the job has taken more than is left. The rest is the
// room for its arrays to move as they grow, and for garbage.
func (g *Growth) Check(job string) error {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	now := int64(stats.HeapAlloc)
	if g.start == 0 {
		g.start = now
	}
	if Check(job, now-g.start) != nil {
		return fmt.Errorf("%s has taken %s of memory so far, and only %s is still available", job, Format(now-g.start), Format(Available()))
	}
	return nil
}
