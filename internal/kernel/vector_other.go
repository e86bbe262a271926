//go:build !amd64 || purego

package kernel

func detect() Level { return Portable }

// No level above Portable can be selected, so these are never called.
var (
	classifyVector func(*Classes, []byte, *[8]Stream) bool
	squeezeVector  func([]byte, *Owners, *[Chunk + Lookahead]byte, *Stream) (int, bool)
	runVector      func(Mode, *run) uint64
)
