package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMapKeepsOrder(t *testing.T) {
	for threads := range 6 {
		got := slices.Collect(Map(threads, Spans(0, 1000, 3), func(span [2]int) int {
			for range span[0] % 7 {
				runtime.Gosched()
			}
			return span[1]
		}))
		require.Len(t, got, 334)
		require.True(t, slices.IsSorted(got))
		require.Equal(t, 1000, got[333])
	}
}

func TestStopWaitsForWorkButNotForJobs(t *testing.T) {
	blocked := make(chan struct{})
	defer close(blocked)
	var running atomic.Int32
	jobs := func(yield func(int) bool) {
		_ = yield(0) && yield(10000) && yield(10000)
		<-blocked
	}
	for range Map(4, jobs, func(turns int) int {
		running.Add(1)
		defer running.Add(-1)
		for range turns {
			runtime.Gosched()
		}
		return turns
	}) {
		break
	}
	require.Zero(t, running.Load())
}
