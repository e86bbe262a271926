package main

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// keepSlack makes the collector run once there are about so many bytes of garbage, or a twentieth of the
// live heap, until ctx ends. It is for a server whose heap is mostly arrays without pointers. Those cost a
// collection nothing, and by default it would wait until garbage had doubled them.
func keepSlack(ctx context.Context, slack uint64) {
	const least, most = 5, 100 // percent
	defer debug.SetGCPercent(debug.SetGCPercent(most))
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	current := most
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		metrics.Read(live)
		percent := int(min(max(100*slack/(live[0].Value.Uint64()+1), least), most))
		if percent != current { // setting it stops the world
			debug.SetGCPercent(percent)
			current = percent
		}
	}
}
