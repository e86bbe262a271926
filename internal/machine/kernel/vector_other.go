//go:build !(amd64 || arm64) || purego

package kernel

func detect() Level { return Portable }

func prefetch(*byte) {}

// No level above Portable can be selected, so these are never called.
var (
	classifyVector func(Level, *Classes, []byte, *[8]Stream) bool
	squeezeVector  func(Level, []byte, *Owners, *Symbols, *Stream) (int, bool)
	findMarkVector func(Level, []byte) int
	prefetchEach   func(*byte, *int32, int, uint)
	compareVector  func(Level, []Calls, []QueryCalls, bool, uint64, *Tally) int
	runVector      func(Level, Mode, *run) uint64
	circuitVector  func(Level, *run) uint64
)
