package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An isa is a unit of x86. It hides the vector width, so that a kernel is written once.
type isa struct {
	name  string
	bytes int
}

var (
	avx512 = isa{"AVX512", 64}
	avx2   = isa{"AVX2", 32}
)

func (v isa) vector() reg.VecVirtual {
	if v == avx512 {
		return ZMM()
	}
	return YMM()
}

func (v isa) temporary() Op { return v.vector() }

func (v isa) move(from, to Op) {
	if v == avx512 {
		VMOVDQU64(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func (v isa) load(from Op) reg.VecVirtual {
	x := v.vector()
	v.move(from, x)
	return x
}

// splat returns a vector of one byte.
func (v isa) splat(b byte) reg.VecVirtual {
	scalar, x := GP32(), v.vector()
	MOVL(U32(b), scalar)
	if v == avx512 {
		VPBROADCASTB(scalar, x)
	} else {
		VMOVD(scalar, x.AsX())
		VPBROADCASTB(x.AsX(), x)
	}
	return x
}

// pick emits the instruction for this width.
func (v isa) pick(wide func(...Op), narrow func(a, b, c Op), a, b, dst Op) {
	if v == avx512 {
		wide(a, b, dst)
	} else {
		narrow(a, b, dst)
	}
}

func (v isa) and(a, b, dst Op) { v.pick(VPANDQ, VPAND, a, b, dst) }
func (v isa) or(a, b, dst Op)  { v.pick(VPORQ, VPOR, a, b, dst) }
func (v isa) xor(a, b, dst Op) { v.pick(VPXORQ, VPXOR, a, b, dst) }

func (v isa) least(a, b, dst Op)   { VPMINUB(a, b, dst) }
func (v isa) without(a, b, dst Op) { v.pick(VPANDNQ, VPANDN, a, b, dst) }

func (v isa) orProduct(a, b Op) func(c, dst Op) {
	if v == avx2 {
		product := YMM()
		VPAND(a, b, product)
		return func(c, dst Op) { VPOR(c, product, dst) }
	}
	return func(c, dst Op) {
		if c != dst {
			v.move(c, dst)
		}
		VPTERNLOGQ(U8(0xF8), a, b, dst)
	}
}

func (v isa) shift(before, x, dst Op) {
	t := v.vector()
	if v == avx512 {
		VALIGNQ(U8(7), before, x, t)
		VPSHLDQ(U8(1), t, x, dst)
		return
	}
	VPERM2I128(U8(0x03), before, x, t)
	VPALIGNR(U8(8), t, x, t)
	VPSRLQ(U8(63), t, t)
	VPADDQ(x, x, dst)
	VPOR(t, dst, dst)
}

// test sets the zero flag if x has no bit.
func (v isa) test(x reg.VecVirtual) {
	if v == avx512 {
		k := K()
		VPTESTMQ(x, x, k)
		KORTESTB(k, k)
	} else {
		VPTEST(x, x)
	}
}
