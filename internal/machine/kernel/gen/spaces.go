package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func spaceKernels() {
	spaces := table("spaceBytes", 64, byNibble(spaceBytes))
	hyphens := table("hyphenBytes", 64, byNibble(hyphenBytes))
	markSpaces(avx512, spaces, hyphens)
	markSpaces(avx2, spaces, hyphens)
	packSpacesAVX512()
	packSpacesAVX2(spaces)
}

// storeEqual stores a bit for each byte in which a and b are equal.
func (v isa) storeEqual(a, b reg.VecVirtual, to Mem) {
	if v == avx512 {
		k := K()
		VPCMPEQB(a, b, k)
		KMOVQ(k, to)
		return
	}
	equal, mask := YMM(), GP32()
	VPCMPEQB(a, b, equal)
	VPMOVMSKB(equal, mask)
	MOVL(mask, to)
}

// lookUp returns each byte's entry in a table by low nibbles.
func (v isa) lookUp(table, x reg.VecVirtual) reg.VecVirtual {
	entries := v.vector()
	VPSHUFB(x, table, entries)
	return entries
}

func markSpaces(v isa, spaceTable, hyphenTable Mem) {
	function("markSpaces"+v.name, markSpacesSignature)
	text, n, marks := param("text"), param("n"), param("marks")
	spaces, hyphens := v.load(spaceTable), v.load(hyphenTable)
	lineFeed, lowBits := v.splat('\n'), v.splat(0x7F)
	Label("loop")
	for offset := 0; offset < 64; offset += v.bytes {
		x, low := v.load(at(text, offset)), v.vector()
		v.and(x, lowBits, low)
		v.storeEqual(x, v.lookUp(spaces, x), at(marks, spacesField+offset/8))
		v.storeEqual(x, lineFeed, at(marks, lineFeedsField+offset/8))
		v.storeEqual(low, v.lookUp(hyphens, low), at(marks, hyphensField+offset/8))
	}
	nextMarks(text, n, marks)
	VZEROUPPER()
	RET()
}

// nextMarks ends a loop over 64 bytes of text and their marks.
func nextMarks(text, n, marks reg.Register) {
	ADDQ(U8(64), text)
	ADDQ(U8(marksSize), marks)
	SUBQ(U8(64), n)
	JA(LabelRef("loop"))
}

// packSpaces emits the loop around step, which moves out past what it stores.
func packSpaces(v isa, setup func(text, marks, out reg.Register) (step func())) {
	function("packSpaces"+v.name, packSpacesSignature)
	text, n, marks, out := param("text"), param("n"), param("marks"), param("out")
	step := setup(text, marks, out)
	Label("loop")
	step()
	nextMarks(text, n, marks)
	SUBQ(param("out"), out)
	VZEROUPPER()
	Store(out, ReturnIndex(0))
	RET()
}

func packSpacesAVX512() {
	v := avx512
	packSpaces(v, func(text, marks, out reg.Register) func() {
		space, lineFeed := v.splat(' '), v.splat('\n')
		return func() {
			x, k, kept := v.load(at(text, 0)), K(), GP64()
			KMOVQ(at(marks, spacesField), k)
			VMOVDQU8(space, k, x)
			KMOVQ(at(marks, breaksField), k)
			VMOVDQU8(lineFeed, k, x)
			KMOVQ(at(marks, keepField), k)
			VPCOMPRESSB(x, k, x)
			v.move(x, at(out, 0))
			POPCNTQ(at(marks, keepField), kept)
			ADDQ(kept, out)
		}
	})
}

func packSpacesAVX2(spaceTable Mem) {
	v := avx2
	byteTable := table("byteOfBit", 32, byteOfBit)
	bitTable := table("bitInByte", 32, bitInByte)
	packSpaces(v, func(text, marks, out reg.Register) func() {
		order := GP64()
		LEAQ(NewDataAddr(NewStaticSymbol("packOrder"), 0), order)
		spaces, byteOf, bitOf := v.load(spaceTable), v.load(byteTable), v.load(bitTable)
		space, lineFeed := v.splat(' '), v.splat('\n')
		return func() {
			for offset := 0; offset < 64; offset += v.bytes {
				x := v.load(at(text, offset))
				isSpace, isBreak := v.lookUp(spaces, x), YMM()
				VPCMPEQB(x, isSpace, isSpace)
				VPBLENDVB(isSpace, space, x, x)
				VPBROADCASTD(at(marks, breaksField+offset/8), isBreak)
				VPSHUFB(byteOf, isBreak, isBreak)
				VPAND(bitOf, isBreak, isBreak)
				VPCMPEQB(bitOf, isBreak, isBreak)
				VPBLENDVB(isBreak, lineFeed, x, x)
				kept := GP64()
				MOVL(at(marks, keepField+offset/8), kept.As32())
				packByShuffles(x, kept, order, out)
			}
		}
	})
}
