package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A state depends on the one before it, so four vectors run side by side to hide the latency.
const lanes = 4

// prober emits Probe.Run and Circuit.Run. Their portable twins show the recurrences in plain Go.
type prober struct {
	isa
	streams, classes reg.Register // at this step's positions; at this row's first class
	work, carry      reg.Register
	width, errors    Op
	ones             reg.VecVirtual
	open             [lanes]Op
	shifted, partial [lanes]reg.VecVirtual
}

// runSteps emits the loop over the positions. Step leaves the hits of all lanes in partial.
func runSteps(v isa, name string, step func(p *prober)) {
	function(name+v.name, runSignature)
	r := param("r")
	streams, breaks, hits, work := at(r, runStreams), at(r, runBreaks), at(r, runHits), at(r, runWork)
	classes, width, errors, tiles := at(r, runClasses), at(r, runWidth), at(r, runErrors), at(r, runTiles)

	p := prober{isa: v, streams: GP64(), classes: GP64(), work: GP64(), carry: GP64(), width: width, errors: errors}
	offset, fired := GP64(), GP64()
	XORQ(offset, offset)
	XORQ(fired, fired)
	MOVQ(work, p.work)
	p.ones = v.splat(0xFF)

	Label("step")
	MOVQ(streams, p.streams)
	ADDQ(offset, p.streams)
	MOVQ(classes, p.classes)
	LEAQ(at(p.work, carryOffset), p.carry)
	closed := GP64()
	MOVQ(breaks, closed)
	for l := range lanes {
		p.shifted[l], p.partial[l] = v.vector(), v.vector()
		v.move(p.ones, p.partial[l])
		open := v.vector()
		v.xor(Mem{Base: closed, Index: offset, Scale: 1, Disp: l * v.bytes}, p.ones, open)
		p.open[l] = open
		if v == avx2 { // too few registers
			p.open[l] = at(p.work, l*v.bytes)
			v.move(open, p.open[l])
		}
	}

	step(&p)

	scratch := GP64()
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
	withTile := GP64()
	MOVQ(fired, withTile)
	BTSQ(scratch, withTile)
	v.test(p.partial[0])
	CMOVQNE(withTile, fired)
	ADDQ(U32(lanes*v.bytes), offset)
	MOVQ(offset, scratch)
	SHRQ(U8(tileShift), scratch)
	CMPQ(scratch, tiles)
	JB(LabelRef("step"))
	VZEROUPPER()
	Store(fired, ReturnIndex(0))
	RET()
}

func probe(v isa, mode string) {
	runSteps(v, "probe"+mode, func(p *prober) {
		rows := GP64()
		MOVQ(p.errors, rows)
		TESTQ(rows, rows)
		JNZ(LabelRef("rows"))
		p.row("only", row{mode, true, true})
		JMP(LabelRef("report"))
		Label("rows")
		p.row("first", row{mode, true, false})
		Label("more")
		DECQ(rows)
		JZ(LabelRef("final"))
		p.row("middle", row{mode, false, false})
		JMP(LabelRef("more"))
		Label("final")
		p.row("last", row{mode, false, true})
		Label("report")
	})
}

// row emits the loop over the diagonals for one number of errors.
func (p *prober) row(label string, r row) {
	i, below := GP64(), GP64()
	XORQ(i, i)
	LEAQ(at(p.work, aboveOffset), below)
	for _, s := range p.shifted {
		p.move(p.ones, s)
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

func circuit(v isa) {
	runSteps(v, "circuit", func(p *prober) {
		left := GP64()
		MOVQ(p.width, left)
		Label("gate")
		var places [gateOut + 1]Mem // by the gate's field
		for field := range places {
			number := GP64()
			MOVBQZX(at(p.classes, field), number)
			if field == gateClass {
				SHLQ(U8(streamShift), number)
				places[field] = Mem{Base: p.streams, Index: number, Scale: 1}
			} else {
				SHLQ(U8(cellShift), number)
				places[field] = Mem{Base: p.work, Index: number, Scale: 1, Disp: cellsOffset}
			}
		}
		var before Op = at(p.carry, 0)
		for l, live := range p.partial {
			g := gateAt(func(field, offset int) Op { return places[field].Offset(offset + l*v.bytes) })
			g.step(v, p.open[l], before, live)
			before = live
		}
		v.move(before, at(p.carry, 0))
		ADDQ(U8(64), p.carry)
		ADDQ(U8(gateSize), p.classes)
		DECQ(left)
		JNZ(LabelRef("gate"))
	})
}
