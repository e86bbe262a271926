// Command gen writes the assembly of package kernel. Run "go generate" there.
//
// The kernels for x86 are written with avo, and those for arm64, in the files named neon, with package arm64.
// Both take their logic and tables from rules.go.
package main

import (
	"encoding/binary"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	classifyAVX512()
	classifyAVX2()
	squeezes()
	prefetch()
	for _, v := range []isa{avx512, avx2} {
		for _, rule := range callRules {
			compareCalls(v, rule)
		}
	}
	findMark(avx512)
	findMark(avx2)
	for _, v := range []isa{avx512, avx2} {
		for _, mode := range probeModes {
			probe(v, mode)
		}
		circuit(v)
	}
	spaceKernels()
	Generate()
	writeNEON("..")
}

func prefetch() {
	function("prefetch", prefetchSignature)
	PREFETCHT0(at(param("p"), 0))
	RET()

	function("prefetchEach", prefetchEachSignature)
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
	content := tabulate(size, value)
	for offset := 0; offset < size; offset += 8 {
		DATA(offset, U64(binary.LittleEndian.Uint64(content[offset:])))
	}
	return global
}

func tabulate(size int, value func(i int) int) []byte {
	content := make([]byte, size)
	for i := range content {
		content[i] = byte(value(i))
	}
	return content
}
