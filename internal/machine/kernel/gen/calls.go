package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// counter returns a function that adds the set bits of each word of x to sum, and spoils x.
func (v isa) counter(name string) func(x, sum Op) {
	if v == avx512 {
		return func(x, sum Op) {
			VPOPCNTQ(x, x)
			VPADDQ(x, sum, sum)
		}
	}
	ones := v.load(table("nibbleOnes"+name, 32, func(i int) int { return bits.OnesCount(uint(i % 16)) }))
	nibble, zero := v.splat(0x0F), v.splat(0)
	return func(x, sum Op) {
		high := YMM()
		VPSRLW(U8(4), x, high)
		for _, half := range []Op{x, high} {
			VPAND(nibble, half, half)
			VPSHUFB(half, ones, half)
		}
		VPADDB(high, x, x)
		VPSADBW(zero, x, x)
		VPADDQ(x, sum, sum)
	}
}

// compareCalls emits CompareCalls for one rule.
func compareCalls(v isa, rule string) {
	function("compare"+rule+v.name, compareSignature)
	panel, groups, query, words, out := param("panel"), param("groups"), param("query"), param("words"), param("out")
	count, limit := v.counter(rule), v.vector()
	VPBROADCASTQ(at(param("limit"), 0), limit)
	group, stride, p, q, left := GP64(), GP64(), GP64(), GP64(), GP64()
	XORQ(group, group)
	MOVQ(words, stride)
	SHLQ(U8(7), stride)
	var mismatches, compared []reg.VecVirtual
	for range 64 / v.bytes {
		mismatches, compared = append(mismatches, v.vector()), append(compared, v.vector())
	}

	Label("group")
	for _, sum := range append(mismatches, compared...) {
		v.xor(sum, sum, sum)
	}
	MOVQ(panel, p)
	MOVQ(query, q)
	MOVQ(words, left)
	Label("word")
	var planes [3]Op
	for i := range planes {
		planes[i] = v.vector()
		VPBROADCASTQ(at(q, 8*i), planes[i])
	}
	for h := range mismatches {
		differing, called := differ(v, rule, planes, v.load(at(p, h*v.bytes)), v.load(at(p, 64+h*v.bytes)))
		count(differing, mismatches[h])
		count(called, compared[h])
	}
	if v == avx512 {
		const lessOrEqual = 2
		k := K()
		VPCMPUQ(U8(lessOrEqual), limit, mismatches[0], k)
		KORTESTB(k, k)
	} else {
		low, high, mask := YMM(), YMM(), GP32()
		VPCMPGTQ(limit, mismatches[0], low)
		VPCMPGTQ(limit, mismatches[1], high)
		VPAND(low, high, low)
		VPMOVMSKB(low, mask)
		INCL(mask)
	}
	JZ(LabelRef("next"))
	ADDQ(U32(128), p)
	ADDQ(U8(24), q)
	DECQ(left)
	JNZ(LabelRef("word"))
	for h := range mismatches {
		v.move(mismatches[h], at(out, h*v.bytes))
		v.move(compared[h], at(out, 64+h*v.bytes))
	}
	JMP(LabelRef("done"))

	Label("next")
	ADDQ(stride, panel)
	INCQ(group)
	CMPQ(group, groups)
	JB(LabelRef("group"))
	Label("done")
	VZEROUPPER()
	Store(group, ReturnIndex(0))
	RET()
}
