//go:build !purego

package kernel

import (
	"math"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Go runs on no arm64 without NEON, but GODEBUG=cpu.asimd=off can turn it off.
func detect() Level {
	if cpu.ARM64.HasASIMD {
		return NEON
	}
	return Portable
}

func classifyVector(_ Level, c *Classes, text []byte, out *[8]Stream) bool {
	return classifyNEON(&c.low[0], &text[0], len(text), &out[0][0])
}

func squeezeVector(_ Level, text []byte, owners *Owners, symbols *Symbols, starts *Stream) (int, bool) {
	n := len(text) - Lookahead
	if owners == nil {
		return squeezeNEON(&text[0], n, nil, &symbols[0], &starts[0])
	}
	return squeezeOwnedNEON(&text[0], n, &owners[0], &symbols[0], &starts[0])
}

func findMarkVector(_ Level, text []byte) int { return findMarkNEON(&text[0], len(text)) }

func compareVector(_ Level, panel []Calls, query []QueryCalls, shared bool, limit uint64, out *Tally) int {
	p, q, tally := &panel[0][0][0], &query[0][0], &out.Mismatches[0]
	groups := len(panel) / len(query)
	limit = min(limit, math.MaxUint32) // the kernel counts in 32 bits
	if shared {
		return compareSharedNEON(p, groups, q, len(query), &limit, tally)
	}
	return compareSameNEON(p, groups, q, len(query), &limit, tally)
}

func runVector(_ Level, mode Mode, call *run) uint64 {
	r := (*byte)(unsafe.Pointer(call))
	switch mode {
	case Edit:
		return probeEditNEON(r)
	case Hamming:
		return probeHammingNEON(r)
	}
	return probeDamerauNEON(r)
}

func circuitVector(_ Level, call *run) uint64 { return circuitNEON((*byte)(unsafe.Pointer(call))) }

// These two report whether the level has such a kernel.

func markSpacesVector(level Level, text []byte, marks []SpaceMarks) bool {
	if level == NEON {
		markSpacesNEON(&text[0], len(text), &marks[0].Spaces)
	}
	return level == NEON
}

func packSpacesVector(level Level, out, text []byte, marks []SpaceMarks) (n int, done bool) {
	if level == NEON {
		n = packSpacesNEON(&text[0], len(text), &marks[0].Spaces, &out[0])
	}
	return n, level == NEON
}
