//go:build !purego

package kernel

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

func detect() Level {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasPOPCNT || !x.HasBMI1 || !x.HasBMI2:
		return Portable
	case x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VBMI && x.HasAVX512VBMI2 && x.HasAVX512GFNI && x.HasAVX512VPOPCNTDQ:
		return AVX512
	}
	return AVX2
}

func classifyVector(level Level, c *Classes, text []byte, out *[8]Stream) bool {
	if level == AVX512 {
		return classifyAVX512(&c.bits[0], &text[0], len(text), &out[0][0])
	}
	return classifyAVX2(&c.low[0], &text[0], len(text), &out[0][0])
}

func squeezeVector(level Level, text []byte, owners *Owners, symbols *Symbols, starts *Stream) (int, bool) {
	n := len(text) - Lookahead
	switch wide := level == AVX512; {
	case owners == nil && wide:
		return squeezeAVX512(&text[0], n, nil, &symbols[0], &starts[0])
	case owners == nil:
		return squeezeAVX2(&text[0], n, nil, &symbols[0], &starts[0])
	case wide:
		return squeezeOwnedAVX512(&text[0], n, &owners[0], &symbols[0], &starts[0])
	}
	return squeezeOwnedAVX2(&text[0], n, &owners[0], &symbols[0], &starts[0])
}

func findMarkVector(level Level, text []byte) int {
	if level == AVX512 {
		return findMarkAVX512(&text[0], len(text))
	}
	return findMarkAVX2(&text[0], len(text))
}

func compareVector(level Level, panel []Calls, query []QueryCalls, shared bool, limit uint64, out *Tally) int {
	p, q, tally := &panel[0][0][0], &query[0][0], &out.Mismatches[0]
	groups := len(panel) / len(query)
	switch wide := level == AVX512; {
	case shared && wide:
		return compareSharedAVX512(p, groups, q, len(query), &limit, tally)
	case shared:
		return compareSharedAVX2(p, groups, q, len(query), &limit, tally)
	case wide:
		return compareSameAVX512(p, groups, q, len(query), &limit, tally)
	}
	return compareSameAVX2(p, groups, q, len(query), &limit, tally)
}

func runVector(level Level, mode Mode, call *run) uint64 {
	r := (*byte)(unsafe.Pointer(call))
	switch wide := level == AVX512; {
	case mode == Edit && wide:
		return probeEditAVX512(r)
	case mode == Edit:
		return probeEditAVX2(r)
	case mode == Hamming && wide:
		return probeHammingAVX512(r)
	case mode == Hamming:
		return probeHammingAVX2(r)
	case wide:
		return probeDamerauAVX512(r)
	}
	return probeDamerauAVX2(r)
}

func circuitVector(level Level, call *run) uint64 {
	if level == AVX512 {
		return circuitAVX512((*byte)(unsafe.Pointer(call)))
	}
	return circuitAVX2((*byte)(unsafe.Pointer(call)))
}
