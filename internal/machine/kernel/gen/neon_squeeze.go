package main

import (
	"github.com/mmcloughlin/avo/operand"

	. "github.com/approx/approx/internal/machine/kernel/gen/arm64"
)

// squeeze emits Squeeze, 64 bytes at a time.
func (a *neon) squeeze(name string) {
	a.Function(name+"NEON", squeezeSignature)
	text, n, symbols, starts := a.Param("text"), a.Param("n"), a.Param("symbols"), a.Param("starts")
	owned := name == "squeezeOwned"
	bounds := leads[:]
	var owners []Operand
	var faults, half Operand
	if owned {
		table := a.Param("owners")
		owners = a.load(table, 4)
		a.Do("ADD", Imm(64), table)
		owners = append(owners, a.load(table, 4)...)
		faults, half = a.splat(0), a.splat(64)
		bounds = append(bounds, leadBounds...)
	}
	atLeast := a.comparer(bounds)
	seven, continuation := a.splat(other), a.splat(lastContinuation)
	weights, order := a.constant(a.bitInByte), a.scalar(a.packOrder)

	a.Label("loop")
	var last [4]Operand
	kept := a.sumOfEights(func(i int) Operand {
		load := func(offset int) Operand { return a.inRegister(At(text, i*neonBytes+offset)) }
		x, second, third := load(0), load(1), load(2)
		last[i] = atLeast(x, leads[0]).(Operand)
		a.Do("VBSL", x, second, last[i])
		a.Do("VBIT", atLeast(x, leads[1]).(Operand), third, last[i])
		if owned {
			checkSimple(a, [3]operand.Op{x, second, third}, atLeast, faults)
		}
		a.Do("VBIT", atLeast(x, leads[2]).(Operand), load(3), last[i])
		a.and(seven, last[i], last[i])
		if owned {
			owner := a.apply("VTBL", last[i], List(owners[:4]...))
			a.Do("VTBX", a.apply("VEOR", half, last[i]), List(owners[4:]...), owner)
			a.Do("VBIF", a.apply("VCMEQ", x, owner), seven, last[i])
		}
		return a.apply("VAND", weights, a.apply("VCMGT", continuation, x)) // as signed bytes, continuations are the least
	})
	a.Do("FMOVD.P", kept.Whole(), At(starts, 8))
	a.pack(last[:], kept, order, symbols)
	a.Do("ADD", Imm(64), text)
	a.countDown(n, 64, "loop")

	a.Do("SUB", a.Param("symbols"), symbols)
	simple := a.scalar(Imm(0))
	if owned {
		a.Do("TST", topBits, a.folded(faults))
		a.Do("CSET", Text("EQ"), simple)
	}
	a.Return(symbols, simple)
}

// comparer returns a function that tells which bytes of a vector are at least one of some bounds.
func (a *neon) comparer(bounds []byte) func(x operand.Op, bound byte) operand.Op {
	vectors := map[byte]Operand{}
	for _, b := range bounds {
		_, known := vectors[b]
		if !known {
			vectors[b] = a.splat(b)
		}
	}
	return func(x operand.Op, bound byte) operand.Op { return a.apply("VCMHS", vectors[bound], x.(Operand)) }
}

// pack stores the bytes of four vectors that have a bit in the low half of kept, and moves out past
// them. Order is the address of packOrder.
func (a *neon) pack(x []Operand, kept, order, out Operand) {
	masks, counts := a.lowWord(kept), a.lowWord(a.apply("VCNT", kept))
	for i := range 8 {
		bytes := x[i/2]
		if i%2 == 1 {
			bytes = a.apply("VEXT", Imm(8), bytes, bytes)
		}
		mask, count, packed := Scalar(), Scalar(), Vector()
		a.Do("UBFX", Imm(8*i), masks, Imm(8), mask)
		a.Do("FMOVD", Indexed(order, mask.Shifted(3)), packed.Whole())
		a.Do("VTBL", packed.As("B8"), List(bytes), packed.As("B8"))
		a.Do("FMOVD", packed.Whole(), At(out, 0))
		a.Do("UBFX", Imm(8*i), counts, Imm(8), count)
		a.Do("ADD", count, out)
	}
}
