//go:build !amd64 || purego

package kernel

func detect() Level { return Portable }

func prefetch(*byte) {}

// No level above Portable can be selected, so these are never called.
var (
	classifyVector func(*Classes, []byte, *[8]Stream) bool
	squeezeVector  func([]byte, *Owners, *[Chunk + Lookahead]byte, *Stream) (int, bool)
	findMarkVector func([]byte) int
	prefetchEach   func(*byte, *int32, int, uint)
	compareVector  func([]Calls, int, []QueryCalls, bool, uint64, *Tally) int
	runVector      func(Mode, *run) uint64
)
