package memory

import (
	"fmt"
	"runtime/metrics"
)

// A Growth watches a job whose need shows only as it goes. It counts from its first Check.
type Growth struct{ start int64 }

// Check returns an error, with the figures, once the job has taken more than is left. The rest is the
// room for its arrays to move as they grow, and for garbage.
func (g *Growth) Check(job string) error {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	now := int64(heap[0].Value.Uint64())
	if g.start == 0 {
		g.start = now
	}
	if Check(job, now-g.start) != nil {
		return fmt.Errorf("%s has taken %s of memory so far, and only %s is still available", job, Format(now-g.start), Format(Available()))
	}
	return nil
}
