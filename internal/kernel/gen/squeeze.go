package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const squeezeSignature = "func(text *byte, n int, symbols *byte, starts *uint64) int"

// A lead byte of at least leads[i] has i+1 bytes after it.
var leads = [...]byte{0xC0, 0xE0, 0xF0}

// squeezeLoop emits the frame around body, which handles one vector and advances symbols.
func squeezeLoop(v isa, body func(text, symbols, starts reg.Register)) {
	text, n, symbols, starts := param("text"), param("n"), param("symbols"), param("starts")
	Label("loop")
	body(text, symbols, starts)
	ADDQ(U8(v.bytes), text)
	ADDQ(U8(v.bytes/8), starts)
	SUBQ(U8(v.bytes), n)
	JA(LabelRef("loop"))
	SUBQ(param("symbols"), symbols)
	VZEROUPPER()
	Store(symbols, ReturnIndex(0))
	RET()
}

func squeezeAVX512() {
	function("squeezeAVX512", squeezeSignature)
	v := avx512
	seven := v.splat(0x7F)
	var lead [len(leads)]reg.VecVirtual
	for i, b := range leads {
		lead[i] = v.splat(b)
	}
	squeezeLoop(v, func(text, symbols, starts reg.Register) {
		const notLess = 5
		x, k, kept := v.load(at(text, 0)), K(), GP64()
		last := v.load(x)
		for i := range lead {
			VPCMPUB(U8(notLess), lead[i], x, k)
			VMOVDQU8(at(text, i+1), k, last)
		}
		VPANDQ(seven, last, last)
		VPCMPB(U8(notLess), lead[0], x, k) // as signed bytes, continuations are the least
		VPCOMPRESSB(last, k, last)
		v.move(last, at(symbols, 0))
		KMOVQ(k, kept)
		MOVQ(kept, at(starts, 0))
		POPCNTQ(kept, kept)
		ADDQ(kept, symbols)
	})
}

// squeezeAVX2 has no compress instruction, so it shuffles eight bytes at a time by a table.
func squeezeAVX2() {
	packs := table("packOrder", 256*8, func(i int) int {
		mask := uint8(i / 8)
		for range i % 8 {
			mask &= mask - 1
		}
		return bits.TrailingZeros8(mask)
	})

	function("squeezeAVX2", squeezeSignature)
	v, order := avx2, GP64()
	LEAQ(packs, order)
	seven, continuation := v.splat(0x7F), v.splat(0xBF)
	squeezeLoop(v, func(text, symbols, starts reg.Register) {
		x, kept := v.load(at(text, 0)), GP64()
		last, ones, next := v.load(x), v.load(x), v.load(x)
		for i := range leads { // the top bit of ones: the byte begins with i+2 ones
			VPADDB(next, next, next)
			VPAND(next, ones, ones)
			VPBLENDVB(ones, at(text, i+1), last, last)
		}
		VPAND(seven, last, last)
		VPCMPGTB(continuation, x, x)
		VPMOVMSKB(x, kept.As32())
		MOVL(kept.As32(), at(starts, 0))
		for half := range 2 {
			lane := XMM()
			VEXTRACTI128(U8(half), last, lane)
			for range 2 {
				mask, packed := GP64(), XMM()
				MOVBQZX(kept.As8(), mask)
				VMOVQ(Mem{Base: order, Index: mask, Scale: 8}, packed)
				VPSHUFB(packed, lane, packed)
				VMOVQ(packed, at(symbols, 0))
				POPCNTQ(mask, mask)
				ADDQ(mask, symbols)
				SHRQ(U8(8), kept)
				VPSRLDQ(U8(8), lane, lane)
			}
		}
	})
}
