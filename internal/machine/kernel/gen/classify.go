package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// classifyLoop emits the frame around body, which handles size bytes and jumps
// to "wide" if one is not ASCII.
func classifyLoop(size int, body func(text, out reg.Register)) {
	text, n, out, result := param("text"), param("n"), param("out"), GP8()
	MOVB(U8(0), result)
	Label("loop")
	body(text, out)
	ADDQ(U32(size), text)
	ADDQ(U32(size/8), out)
	SUBQ(U32(size), n)
	JA(LabelRef("loop"))
	MOVB(U8(1), result)
	Label("wide")
	VZEROUPPER()
	Store(result, ReturnIndex(0))
	RET()
}

// classifyAVX512 looks up eight class bits for each of 512 bytes and transposes
// them: first within each 64-bit word, then by three rounds of byte shuffles.
func classifyAVX512() {
	// As the operand of the affine step this transposes a word but leaves each
	// byte's bits reversed; as its matrix it reverses them again.
	unit := table("unitMatrix", 64, func(i int) int { return 1 << (i % 8) })
	// After the first round a vector holds four classes of 128 positions.
	var halves [2]Mem
	for h, name := range []string{"lowClasses", "highClasses"} {
		halves[h] = table(name, 64, func(i int) int { return i%16*8 + i/16 + 4*h })
	}

	function("classifyAVX512", classifySignature)
	v, lookup := avx512, param("table")
	low, high := v.load(at(lookup, 0)), v.load(at(lookup, 64))
	unitMatrix := v.load(unit)
	split := [2]reg.VecVirtual{v.load(halves[0]), v.load(halves[1])}
	classifyLoop(512, func(text, out reg.Register) {
		var x [8]reg.VecVirtual
		for i := range x {
			x[i] = v.load(at(text, 64*i))
		}
		seen, k := ZMM(), K()
		VPORQ(x[0], x[1], seen)
		for i := 2; i < 8; i += 2 {
			VPTERNLOGQ(U8(0xFE), x[i], x[i+1], seen)
		}
		VPMOVB2M(seen, k)
		KORTESTQ(k, k)
		JNZ(LabelRef("wide"))
		for _, bits := range x {
			VPERMI2B(high, low, bits)
			VGF2P8AFFINEQB(U8(0), bits, unitMatrix, bits)
			VGF2P8AFFINEQB(U8(0), unitMatrix, bits, bits)
		}
		for h, indices := range split {
			var quarter [4]reg.VecVirtual
			for q := range quarter {
				quarter[q] = v.load(indices)
				VPERMI2B(x[2*q+1], x[2*q], quarter[q])
			}
			for c, stream := range transposeLanes(quarter) {
				v.move(stream, at(out, (4*h+c)*streamSize))
			}
		}
	})
}

// transposeLanes transposes a 4×4 matrix of 128-bit lanes.
func transposeLanes(x [4]reg.VecVirtual) [4]reg.VecVirtual {
	for range 2 {
		y := [4]reg.VecVirtual{ZMM(), ZMM(), ZMM(), ZMM()}
		VSHUFI64X2(U8(0x88), x[1], x[0], y[0])
		VSHUFI64X2(U8(0x88), x[3], x[2], y[1])
		VSHUFI64X2(U8(0xDD), x[1], x[0], y[2])
		VSHUFI64X2(U8(0xDD), x[3], x[2], y[3])
		x = y
	}
	return x
}

// classifyAVX2 looks the class bits up by nibbles and peels them off one by one.
func classifyAVX2() {
	function("classifyAVX2", classifySignature)
	v, lookup := avx2, param("table")
	low, high, nibble := YMM(), YMM(), v.splat(0x0F)
	VBROADCASTI128(at(lookup, 0), low)
	VBROADCASTI128(at(lookup, 16), high)
	classifyLoop(64, func(text, out reg.Register) {
		x := [2]reg.VecVirtual{v.load(at(text, 0)), v.load(at(text, 32))}
		t, mask := YMM(), GP32()
		VPOR(x[0], x[1], t)
		VPMOVMSKB(t, mask)
		TESTL(mask, mask)
		JNZ(LabelRef("wide"))
		for _, bits := range x {
			VPSRLW(U8(4), bits, t)
			VPAND(nibble, t, t)
			VPSHUFB(t, high, t)
			VPSHUFB(bits, low, bits)
			VPAND(t, bits, bits)
		}
		for class := 7; class >= 0; class-- {
			for half, bits := range x {
				VPMOVMSKB(bits, mask)
				MOVL(mask, at(out, class*streamSize+4*half))
				VPADDB(bits, bits, bits)
			}
		}
	})
}
