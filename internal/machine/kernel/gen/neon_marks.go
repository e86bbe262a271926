package main

import (
	"github.com/mmcloughlin/avo/operand"

	. "github.com/approx/approx/internal/machine/kernel/gen/arm64"
)

// finder returns a function that tells which bytes of a vector are in a table that byNibble made.
func (a *neon) finder(table Operand) func(x Operand) Operand {
	set, nibble := a.constant(table), a.splat(0x0F)
	return func(x Operand) Operand {
		return a.apply("VCMEQ", x, a.apply("VTBL", a.apply("VAND", nibble, x), List(set)))
	}
}

// findMark returns the start of the first 128 bytes in which a mark begins, or n. It may read two bytes more.
func (a *neon) findMark() {
	wanted := a.table("markLeads", neonBytes, byNibble(markLeads))
	a.Function("findMarkNEON", findMarkSignature)
	text, n, i := a.Param("text"), a.Param("n"), a.scalar(Imm(0))
	isLead, isMark, zero := a.finder(wanted), markTester(a, a.splat), a.splat(0)
	a.Label("loop")
	var found []Operand
	for range 2 {
		vectors := Vectors(4)
		a.Do("VLD1.P", At(text, 64), List(vectors...))
		for _, x := range vectors {
			found = append(found, isLead(x))
		}
	}
	a.Do("CBZ", a.folded(a.union(found...)), Text("next"))
	least := a.splat(0xFF)
	for offset := -128; offset < 0; offset += neonBytes {
		load := func(ahead int) Operand { return a.inRegister(At(text, offset+ahead)) }
		a.least(isMark([3]operand.Op{load(0), load(1), load(2)}), least, least)
	}
	a.Do("CBNZ", a.folded(a.apply("VCMEQ", zero, least)), Text("done"))
	a.Label("next")
	a.Do("ADD", Imm(128), i)
	a.Do("CMP", n, i)
	a.Do("BLO", Text("loop"))
	a.Label("done")
	a.Return(i)
}

func (a *neon) spaceKernels() {
	spaces := a.table("spaceBytes", neonBytes, byNibble(spaceBytes))
	a.markSpaces(spaces, a.table("hyphenBytes", neonBytes, byNibble(hyphenBytes)))
	a.packSpaces(spaces, a.table("byteOfBit", 64, byteOfBit))
}

func (a *neon) markSpaces(spaceTable, hyphenTable Operand) {
	a.Function("markSpacesNEON", markSpacesSignature)
	text, n, marks := a.Param("text"), a.Param("n"), a.Param("marks")
	isSpace, isHyphen := a.finder(spaceTable), a.finder(hyphenTable)
	lineFeed, lowBits, weights := a.splat('\n'), a.splat(0x7F), a.constant(a.bitInByte)
	a.Label("loop")
	x := Vectors(4)
	a.Do("VLD1.P", At(text, 64), List(x...))
	store := func(field int, test func(x Operand) Operand) {
		mask := a.sumOfEights(func(i int) Operand { return a.apply("VAND", weights, test(x[i])) })
		a.Do("FMOVD", mask.Whole(), At(marks, field))
	}
	store(spacesField, isSpace)
	store(lineFeedsField, func(x Operand) Operand { return a.apply("VCMEQ", lineFeed, x) })
	store(hyphensField, func(x Operand) Operand { return isHyphen(a.apply("VAND", lowBits, x)) })
	a.Do("ADD", Imm(marksSize), marks)
	a.countDown(n, 64, "loop")
	a.Return()
}

func (a *neon) packSpaces(spaceTable, byteTable Operand) {
	a.Function("packSpacesNEON", packSpacesSignature)
	text, n, marks, out := a.Param("text"), a.Param("n"), a.Param("marks"), a.Param("out")
	isSpace, space, lineFeed := a.finder(spaceTable), a.splat(' '), a.splat('\n')
	byteOf, bitOf, order := a.load(a.scalar(byteTable), 4), a.constant(a.bitInByte), a.scalar(a.packOrder)
	a.Label("loop")
	x, kept, breaks := Vectors(4), Vector(), Vector()
	a.Do("VLD1.P", At(text, 64), List(x...))
	a.Do("FMOVD", At(marks, keepField), kept.Whole())
	a.Do("FMOVD", At(marks, breaksField), breaks.Whole())
	for i := range x {
		isBreak := a.apply("VCMTST", bitOf, a.apply("VTBL", byteOf[i], List(breaks)))
		a.Do("VBIT", isSpace(x[i]), space, x[i])
		a.Do("VBIT", isBreak, lineFeed, x[i])
	}
	a.pack(x, kept, order, out)
	a.Do("ADD", Imm(marksSize), marks)
	a.countDown(n, 64, "loop")
	a.Do("SUB", a.Param("out"), out)
	a.Return(out)
}
