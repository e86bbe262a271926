package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// squeezer emits Squeeze.
type squeezer struct {
	isa
	text, symbols, starts, owners reg.Register
	faults                        reg.VecVirtual // a top bit says that the text is not simple
}

func squeezes() {
	packs := table("packOrder", packOrderSize, packOrder)
	for _, name := range []string{"squeeze", "squeezeOwned"} {
		squeeze(avx512, name, (*squeezer).compressing)
		squeeze(avx2, name, func(s *squeezer) func() { return s.shuffling(packs) })
	}
}

// squeeze emits the loop. Setup loads constants and returns the step for one vector.
func squeeze(v isa, name string, setup func(*squeezer) func()) {
	function(name+v.name, squeezeSignature)
	s := &squeezer{isa: v, text: param("text"), symbols: param("symbols"), starts: param("starts")}
	n, simple, check := param("n"), GP8(), func() {}
	if name == "squeezeOwned" {
		s.owners, s.faults = param("owners"), v.splat(0)
		check = s.checking()
	}
	step := setup(s)
	Label("loop")
	check()
	step()
	ADDQ(U8(v.bytes), s.text)
	ADDQ(U8(v.bytes/8), s.starts)
	SUBQ(U8(v.bytes), n)
	JA(LabelRef("loop"))
	SUBQ(param("symbols"), s.symbols)
	MOVB(U8(0), simple)
	if s.owners != nil {
		v.and(v.splat(0x80), s.faults, s.faults)
		v.test(s.faults)
		SETEQ(simple)
	}
	VZEROUPPER()
	Store(s.symbols, ReturnIndex(0))
	Store(simple, ReturnIndex(1))
	RET()
}

// checking returns the test for simple text.
func (s *squeezer) checking() func() {
	minus := map[byte]reg.VecVirtual{}
	for _, b := range leadBounds {
		minus[b] = s.splat(b - 0x80)
	}
	atLeast := func(x Op, bound byte) Op {
		t := s.vector()
		VPSUBUSB(minus[bound], x, t)
		return t
	}
	return func() {
		text := [3]Op{s.load(at(s.text, 0)), s.load(at(s.text, 1)), s.load(at(s.text, 2))}
		checkSimple(s.isa, text, atLeast, s.faults)
	}
}

func (s *squeezer) compressing() func() {
	const notEqual, notLess = 4, 5
	seven := s.splat(other)
	var lead [len(leads)]reg.VecVirtual
	for i, b := range leads {
		lead[i] = s.splat(b)
	}
	return func() {
		x, k, kept := s.load(at(s.text, 0)), K(), GP64()
		last := s.load(x)
		for i := range lead {
			VPCMPUB(U8(notLess), lead[i], x, k)
			VMOVDQU8(at(s.text, i+1), k, last)
		}
		VPANDQ(seven, last, last)
		if s.owners != nil {
			owner := s.load(at(s.owners, 0))
			VPERMT2B(at(s.owners, 64), last, owner)
			VPCMPUB(U8(notEqual), owner, x, k)
			VMOVDQU8(seven, k, last)
		}
		VPCMPB(U8(notLess), lead[0], x, k) // as signed bytes, continuations are the least
		VPCOMPRESSB(last, k, last)
		s.move(last, at(s.symbols, 0))
		KMOVQ(k, kept)
		MOVQ(kept, at(s.starts, 0))
		POPCNTQ(kept, kept)
		ADDQ(kept, s.symbols)
	}
}

// owner looks symbols up among the owners, sixteen at a time.
func (s *squeezer) owner(symbols reg.VecVirtual) reg.VecVirtual {
	var found reg.VecVirtual
	rest, sixteen := s.load(symbols), s.splat(16)
	for part := range 8 {
		// Once rest is negative, earlier parts have answered.
		t := YMM()
		VBROADCASTI128(at(s.owners, 16*part), t)
		VPSHUFB(rest, t, t)
		if part == 0 {
			found = t
		} else {
			VPBLENDVB(rest, found, t, found)
		}
		VPSUBB(sixteen, rest, rest)
	}
	return found
}

func (s *squeezer) shuffling(packs Mem) func() {
	order := GP64()
	LEAQ(packs, order)
	seven, continuation := s.splat(other), s.splat(lastContinuation)
	return func() {
		x, kept := s.load(at(s.text, 0)), GP64()
		last, ones, next := s.load(x), s.load(x), s.load(x)
		for i := range leads { // the top bit of ones: the byte begins with i+2 ones
			VPADDB(next, next, next)
			VPAND(next, ones, ones)
			VPBLENDVB(ones, at(s.text, i+1), last, last)
		}
		VPAND(seven, last, last)
		if s.owners != nil {
			owns := s.owner(last)
			VPCMPEQB(owns, x, owns)
			VPBLENDVB(owns, last, seven, last)
		}
		VPCMPGTB(continuation, x, x)
		VPMOVMSKB(x, kept.As32())
		MOVL(kept.As32(), at(s.starts, 0))
		packByShuffles(last, kept, order, s.symbols)
	}
}

// packByShuffles stores the bytes of x that have a bit in kept, and moves out past them. Order is the
// address of packOrder.
func packByShuffles(x reg.VecVirtual, kept reg.GPVirtual, order, out reg.Register) {
	for half := range 2 {
		lane := XMM()
		VEXTRACTI128(U8(half), x, lane)
		for range 2 {
			mask, packed := GP64(), XMM()
			MOVBQZX(kept.As8(), mask)
			VMOVQ(Mem{Base: order, Index: mask, Scale: 8}, packed)
			VPSHUFB(packed, lane, packed)
			VMOVQ(packed, at(out, 0))
			POPCNTQ(mask, mask)
			ADDQ(mask, out)
			SHRQ(U8(8), kept)
			VPSRLDQ(U8(8), lane, lane)
		}
	}
}
