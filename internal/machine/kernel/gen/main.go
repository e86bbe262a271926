// Command gen writes the assembly of package kernel. Run "go generate" there.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Sizes in bytes that mirror package kernel. Its tests fail if they differ.
const (
	streamShift = 11 // a Stream is 1<<streamShift bytes
	streamSize  = 1 << streamShift
	tileSize    = 256
	aboveOffset = tileSize
	carryOffset = aboveOffset + 65*tileSize
)

func main() {
	ConstraintExpr("!purego")
	classifyAVX512()
	classifyAVX2()
	squeezes()
	prefetch()
	for _, v := range []isa{avx512, avx2} {
		compareCalls(v, "Same")
		compareCalls(v, "Shared")
	}
	findMark(avx512)
	findMark(avx2)
	for _, v := range []isa{avx512, avx2} {
		for _, mode := range []string{"Edit", "Hamming", "Damerau"} {
			probe(v, mode)
		}
	}
	spaceKernels()
	Generate()
}

func prefetch() {
	function("prefetch", "func(p *byte)")
	PREFETCHT0(at(param("p"), 0))
	RET()

	function("prefetchEach", "func(base *byte, indices *int32, n int, shift uint)")
	base, indices, n, shift, index := param("base"), param("indices"), param("n"), param("shift"), GP64()
	sign := GP32()
	Label("loop")
	MOVL(at(indices, 0), index.As32())
	MOVL(index.As32(), sign)
	SARL(U8(31), sign)
	ANDNL(index.As32(), sign, index.As32())
	SHLXQ(shift, index, index)
	PREFETCHT0(Mem{Base: base, Index: index, Scale: 1})
	ADDQ(U8(4), indices)
	DECQ(n)
	JNZ(LabelRef("loop"))
	RET()
}

func function(name, signature string) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
}

func param(name string) reg.Register { return Load(Param(name), GP64()) }

func at(base reg.Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

// table declares read-only bytes, a multiple of eight.
func table(name string, size int, value func(i int) int) Mem {
	global := GLOBL(name, RODATA|NOPTR)
	for offset := 0; offset < size; offset += 8 {
		var word uint64
		for i := range 8 {
			word |= uint64(byte(value(offset+i))) << (8 * i)
		}
		DATA(offset, U64(word))
	}
	return global
}
