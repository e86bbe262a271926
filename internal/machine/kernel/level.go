// Package kernel holds the vector loops. Each exists for AVX-512, for AVX2 and
// in portable Go, and all three give the same bits.
//
// The assembly is written by the program in the gen folder, a module of its own.
// The purego build tag leaves it out.
package kernel

//go:generate go run -C gen . -out ../kernel_amd64.s -stubs ../stubs_amd64.go -pkg kernel

// A Level is an instruction set.
type Level int

// The levels, slowest first. AVX512 includes VBMI, VBMI2, VPOPCNTDQ and GFNI: Ice Lake, Zen 4 and later.
const (
	Portable Level = iota
	AVX2
	AVX512
)

func (l Level) String() string { return [...]string{"portable", "avx2", "avx512"}[l] }

var level = detect()

// Current returns the level in use: the best that the processor has.
func Current() Level { return level }

// Levels returns the levels that this processor and build can run.
func Levels() []Level { return []Level{Portable, AVX2, AVX512}[:detect()+1] }

// Force selects one of Levels and returns a function that undoes it.
// It is for tests, and no kernel may be running.
func Force(l Level) (restore func()) {
	before := level
	level = l
	return func() { level = before }
}
