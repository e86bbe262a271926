package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// findMark returns the start of the first 128 bytes in which a mark begins, or n. It may read two bytes more.
func findMark(v isa) {
	// The shuffle gives 0 for a top bit, so the text's is flipped, which also rules out ASCII.
	wanted := table("markLeads"+v.name, v.bytes, func(i int) int { return byNibble(markLeads)(i) ^ 0x80 })
	function("findMark"+v.name, findMarkSignature)
	text, n, i := param("text"), param("n"), GP64()
	leads, top, one := v.load(wanted), v.splat(0x80), v.splat(1)
	isMark := markTester(v, v.splat)
	textAt := func(offset int) Op { return Mem{Base: text, Index: i, Scale: 1, Disp: offset} }
	// seekZero clears the zero flag if a test gives 0 for some byte of the 128.
	seekZero := func(test func(offset int) Op) {
		least := test(0)
		for offset := v.bytes; offset < 128; offset += v.bytes {
			v.least(test(offset), least, least)
		}
		VPSUBUSB(least, one, least) // only a zero leaves anything
		v.test(least.(reg.VecVirtual))
	}
	XORQ(i, i)
	Label("loop")
	seekZero(func(offset int) Op {
		x := v.vector()
		v.xor(textAt(offset), top, x)
		difference := v.lookUp(leads, x)
		v.xor(x, difference, difference)
		return difference
	})
	JNZ(LabelRef("exactly"))
	Label("next")
	ADDQ(U32(128), i)
	CMPQ(i, n)
	JB(LabelRef("loop"))
	JMP(LabelRef("done"))
	Label("exactly")
	seekZero(func(offset int) Op { return isMark([3]Op{textAt(offset), textAt(offset + 1), textAt(offset + 2)}) })
	JZ(LabelRef("next"))
	Label("done")
	VZEROUPPER()
	Store(i, ReturnIndex(0))
	RET()
}
