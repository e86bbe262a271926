package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// findMark returns the start of the first 128 bytes that hold a wanted byte, or n.
func findMark(v isa) {
	// The shuffle gives 0 for a top bit, so the text's is flipped, which also rules out ASCII.
	wanted := table("markLeads"+v.name, v.bytes, func(i int) int { return byNibble(markLeads)(i) ^ 0x80 })
	function("findMark"+v.name, findMarkSignature)
	text, n, i := param("text"), param("n"), GP64()
	leads, top, one := v.load(wanted), v.splat(0x80), v.splat(1)
	XORQ(i, i)
	Label("loop")
	var least reg.VecVirtual
	for offset := 0; offset < 128; offset += v.bytes {
		x, difference := v.vector(), v.vector()
		v.xor(Mem{Base: text, Index: i, Scale: 1, Disp: offset}, top, x)
		VPSHUFB(x, leads, difference)
		if v.xor(x, difference, difference); least == nil {
			least = difference
		} else {
			VPMINUB(difference, least, least)
		}
	}
	VPSUBUSB(least, one, least) // only a zero leaves anything
	v.test(least)
	JNZ(LabelRef("done"))
	ADDQ(U32(128), i)
	CMPQ(i, n)
	JB(LabelRef("loop"))
	Label("done")
	VZEROUPPER()
	Store(i, ReturnIndex(0))
	RET()
}
