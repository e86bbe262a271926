// Package kernel holds the vector loops. Each exists for AVX-512 and AVX2 on x86-64, for NEON on arm64,
// and in portable Go, and all four give the same bits.
//
// The assembly is written by the program in the gen folder, a module of its own.
// The purego build tag leaves it out. At run time, GODEBUG=cpu.avx512bw=off steps down to AVX2, and
// cpu.avx2=off or cpu.asimd=off to portable code. The script .ci/arm64 tests NEON under an emulator.
package kernel

//go:generate go run -C gen . -out ../kernel_amd64.s -stubs ../stubs_amd64.go -pkg kernel

// A Level is an instruction set, and the kernels are its methods. Only Best and the values of
// Levels may be used: any other would run instructions that the processor lacks.
type Level int

// The levels. AVX512 includes VBMI, VBMI2, VPOPCNTDQ and GFNI: Ice Lake, Zen 4 and later.
const (
	Best Level = iota // whichever of the others is fastest on this processor
	Portable
	AVX2
	AVX512
	NEON
)

// best is what the processor has, less what GODEBUG=cpu.* turns off.
var best = detect()

// Resolve returns the level that l stands for, which is never Best.
func (l Level) Resolve() Level {
	if l == Best {
		return best
	}
	return l
}

// String names the level that l stands for.
func (l Level) String() string {
	return [...]string{Portable: "portable", AVX2: "avx2", AVX512: "avx512", NEON: "neon"}[l.Resolve()]
}

// Levels returns the levels that this processor and build can run, slowest first.
func Levels() []Level {
	if detect() == NEON {
		return []Level{Portable, NEON}
	}
	return []Level{Portable, AVX2, AVX512}[:detect()]
}
