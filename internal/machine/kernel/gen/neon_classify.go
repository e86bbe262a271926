package main

import . "github.com/approx/approx/internal/machine/kernel/gen/arm64"

// classify deals 128 bytes out to eight vectors in turn, and looks their class bits up by nibbles.
// The eight bytes at one place of the vectors are then a matrix of positions and classes to transpose.
func (a *neon) classify() {
	a.Function("classifyNEON", classifySignature)
	lookup := a.load(a.Param("table"), 2)
	text, n, out := a.Param("text"), a.Param("n"), a.Param("out")
	nibbles, pairs, singles := a.splat(0x0F), a.splat(0x33), a.splat(0x55)
	ascii := a.scalar(Imm(0))

	a.Label("loop")
	first, second := Vectors(4), Vectors(4)
	a.Do("VLD4.P", At(text, 64), List(first...))
	a.Do("VLD4.P", At(text, 64), List(second...))
	a.Do("TST", topBits, a.folded(a.union(append(first, second...)...)))
	a.Do("BNE", Text("wide"))
	var x [8]Operand
	for i := range 4 {
		x[i] = a.apply("VUZP1", second[i], first[i])
		x[i+4] = a.apply("VUZP2", second[i], first[i])
	}
	for i := range x {
		low := a.apply("VTBL", a.apply("VAND", nibbles, x[i]), List(lookup[0]))
		high := a.apply("VTBL", a.apply("VUSHR", Imm(4), x[i]), List(lookup[1]))
		x[i] = a.apply("VAND", low, high)
	}
	a.swapBlocks(&x, 4, nibbles)
	a.swapBlocks(&x, 2, pairs)
	a.swapBlocks(&x, 1, singles)
	for class, stream := range x {
		a.move(stream, At(out, class*streamSize))
	}
	a.Do("ADD", Imm(neonBytes), out)
	a.countDown(n, 128, "loop")
	a.Do("MOVD", Imm(1), ascii)
	a.Label("wide")
	a.Return(ascii)
}

var topBits = Text("$0x8080808080808080")

// swapBlocks is one round of a transposition. The mask has the low half of each 2×size bits.
func (a *neon) swapBlocks(x *[8]Operand, size int, mask Operand) {
	for i := range x {
		if i&size != 0 {
			continue
		}
		upper, lower := x[i], x[i+size]
		down := a.apply("VUSHR", Imm(size), upper)
		if size == 4 { // one block fills half the byte, so a shift can insert it
			a.Do("VSLI", Imm(size), lower, upper)
		} else {
			a.Do("VBIF", mask, a.apply("VSHL", Imm(size), lower), upper)
		}
		a.Do("VBIT", mask, down, lower)
	}
}
