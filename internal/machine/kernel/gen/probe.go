package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A state depends on the one before it, so four vectors run side by side to hide the latency.
const lanes = 4

// prober emits Probe.Run. The portable twin shows the recurrence in plain Go.
type prober struct {
	isa
	streams, classes reg.Register // at this step's positions; at this row's first class
	work, carry      reg.Register
	width            Op
	open             [lanes]Op
	shifted, partial [lanes]reg.VecVirtual
}

func probe(v isa, mode string) {
	function("probe"+mode+v.name, probeSignature)
	r := param("r")
	streams, breaks, hits, work := at(r, runStreams), at(r, runBreaks), at(r, runHits), at(r, runWork)
	classes, width, errors, tiles := at(r, runClasses), at(r, runWidth), at(r, runErrors), at(r, runTiles)

	p := prober{isa: v, streams: GP64(), classes: GP64(), work: GP64(), carry: GP64(), width: width}
	offset, fired, rows, scratch := GP64(), GP64(), GP64(), GP64()
	XORQ(offset, offset)
	XORQ(fired, fired)
	MOVQ(work, p.work)
	ones := v.splat(0xFF)

	Label("step")
	MOVQ(streams, p.streams)
	ADDQ(offset, p.streams)
	MOVQ(classes, p.classes)
	LEAQ(at(p.work, carryOffset), p.carry)
	MOVQ(breaks, scratch)
	for l := range lanes {
		p.shifted[l], p.partial[l] = v.vector(), v.vector()
		v.move(ones, p.partial[l])
		open := v.vector()
		v.xor(Mem{Base: scratch, Index: offset, Scale: 1, Disp: l * v.bytes}, ones, open)
		if p.open[l] = open; v == avx2 { // too few registers
			p.open[l] = at(p.work, l*v.bytes)
			v.move(open, p.open[l])
		}
	}

	MOVQ(errors, rows)
	TESTQ(rows, rows)
	JNZ(LabelRef("rows"))
	p.row("only", ones, row{mode, true, true})
	JMP(LabelRef("report"))
	Label("rows")
	p.row("first", ones, row{mode, true, false})
	Label("more")
	DECQ(rows)
	JZ(LabelRef("final"))
	p.row("middle", ones, row{mode, false, false})
	JMP(LabelRef("more"))
	Label("final")
	p.row("last", ones, row{mode, false, true})

	Label("report")
	MOVQ(hits, scratch)
	for l, live := range p.partial {
		out := Mem{Base: scratch, Index: offset, Scale: 1, Disp: l * v.bytes}
		v.or(out, live, live)
		v.move(live, out)
		if l > 0 {
			v.or(live, p.partial[0], p.partial[0])
		}
	}
	MOVQ(offset, scratch)
	SHRQ(U8(tileShift), scratch)
	MOVQ(fired, rows)
	BTSQ(scratch, rows)
	v.test(p.partial[0])
	CMOVQNE(rows, fired)
	ADDQ(U32(lanes*v.bytes), offset)
	MOVQ(offset, scratch)
	SHRQ(U8(tileShift), scratch)
	CMPQ(scratch, tiles)
	JB(LabelRef("step"))
	VZEROUPPER()
	Store(fired, ReturnIndex(0))
	RET()
}

// row emits the loop over the diagonals for one number of errors.
func (p *prober) row(label string, ones Op, r row) {
	i, below := GP64(), GP64()
	XORQ(i, i)
	LEAQ(at(p.work, aboveOffset), below)
	for _, s := range p.shifted {
		p.move(ones, s)
	}

	Label(label)
	equal := p.stream(i, 0)
	var next Mem
	if r.swaps() {
		next = p.stream(i, 1)
	}
	carried := carries{at(p.carry, 0), at(p.carry, 64)}
	for l := range lanes {
		offset := l * p.bytes
		carried = r.advance(p.isa, lane{
			equal: equal.Offset(offset), next: next.Offset(offset),
			above: at(below, tileSize+offset), below: at(below, offset),
			open: p.open[l], shifted: p.shifted[l], partial: p.partial[l],
		}, carried)
	}
	p.move(carried.live, at(p.carry, 0))
	if r.swaps() {
		p.move(carried.half, at(p.carry, 64))
		ADDQ(U8(64), p.carry)
	}
	ADDQ(U8(64), p.carry)
	ADDQ(U32(tileSize), below)
	INCQ(i)
	CMPQ(i, p.width)
	JB(LabelRef(label))

	if !r.last {
		for l, partial := range p.partial {
			p.move(partial, at(below, l*p.bytes))
		}
		INCQ(p.classes)
	}
}

// stream returns the address of the stream that class i+ahead of this row reads.
func (p *prober) stream(i reg.Register, ahead int) Mem {
	address := GP64()
	MOVBQZX(Mem{Base: p.classes, Index: i, Scale: 1, Disp: ahead}, address)
	SHLQ(U8(streamShift), address)
	ADDQ(p.streams, address)
	return at(address, 0)
}
