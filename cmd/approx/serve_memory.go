package main

import (
	"context"
	"runtime"
	"runtime/debug"
	"time"
)

// keepSlack makes the collector run once there are about so many bytes of garbage, or a twentieth of the
// live heap, until ctx ends. It is for a server whose heap is mostly arrays without pointers. Those cost a
// collection nothing, and by default it would wait until garbage had doubled them.
func keepSlack(ctx context.Context, slack uint64) {
	const least, most = 5, 100 // percent
	defer debug.SetGCPercent(debug.SetGCPercent(most))
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	current := most
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		var heap runtime.MemStats // importing runtime/metrics instead made every command start 1 ms later
		runtime.ReadMemStats(&heap)
		live := heap.NextGC*100/uint64(100+current) + 1
		percent := int(min(max(100*slack/live, least), most))
		if percent != current {
			debug.SetGCPercent(percent)
			current = percent
		}
	}
}
