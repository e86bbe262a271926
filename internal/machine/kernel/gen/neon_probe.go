package main

import (
	"github.com/mmcloughlin/avo/operand"

	. "github.com/approx/approx/internal/machine/kernel/gen/arm64"
)

// With 32 registers, so many vectors of a probe run side by side.
const neonLanes = 8

// neonProber emits Probe.Run and Circuit.Run, in the steps of prober.
type neonProber struct {
	*neon
	streams, classes           Operand // at this step's positions; at this row's first class
	work, carry, width, errors Operand
	open, shifted, partial     [neonLanes]Operand
}

// runSteps emits the loop over the positions. Step leaves the hits of all lanes in partial.
func (a *neon) runSteps(name string, step func(p *neonProber)) {
	a.Function(name+"NEON", runSignature)
	r := a.Param("r")
	field := func(offset int) Operand { return a.scalar(At(r, offset)) }
	p := neonProber{neon: a, streams: field(runStreams), work: field(runWork)}
	p.width, p.errors = field(runWidth), field(runErrors)
	breaks, hits, tiles := field(runBreaks), field(runHits), field(runTiles)
	offset, fired, one := a.scalar(Imm(0)), a.scalar(Imm(0)), a.scalar(Imm(1))

	a.Label("step")
	p.classes = field(runClasses)
	p.carry = Scalar()
	a.Do("ADD", Imm(carryOffset), p.work, p.carry)
	p.loadOpen(breaks)
	step(&p)

	for l := 0; l < neonLanes; l += 2 {
		earlier := Vectors(2)
		a.Do("FLDPQ", At(hits, 0), Pair(earlier[0], earlier[1]))
		a.or(earlier[0], p.partial[l], p.partial[l])
		a.or(earlier[1], p.partial[l+1], p.partial[l+1])
		a.Do("FSTPQ.P", Pair(p.partial[l], p.partial[l+1]), At(hits, 2*neonBytes))
	}
	tile, bit := Scalar(), Scalar()
	a.Do("LSR", Imm(tileShift), offset, tile)
	a.Do("LSL", tile, one, bit)
	a.Do("ORR", fired, bit)
	a.Do("CMP", Imm(0), a.folded(a.union(p.partial[:]...)))
	a.Do("CSEL", Text("NE"), bit, fired, fired)
	a.Do("ADD", Imm(neonLanes*neonBytes), p.streams)
	a.Do("ADD", Imm(neonLanes*neonBytes), offset)
	a.Do("CMP", tiles.Shifted(tileShift), offset)
	a.Do("BLO", Text("step"))
	a.Return(fired)
}

func (a *neon) probe(mode string) {
	a.runSteps("probe"+mode, func(p *neonProber) {
		rows := a.scalar(p.errors)
		a.Do("CBNZ", rows, Text("rows"))
		p.row("only", row{mode, true, true})
		a.Do("B", Text("report"))
		a.Label("rows")
		p.row("first", row{mode, true, false})
		a.Label("more")
		a.Do("SUBS", Imm(1), rows)
		a.Do("BEQ", Text("final"))
		p.row("middle", row{mode, false, false})
		a.Do("B", Text("more"))
		a.Label("final")
		p.row("last", row{mode, false, true})
		a.Label("report")
	})
}

// loadOpen begins a step, and moves breaks past it.
func (p *neonProber) loadOpen(breaks Operand) {
	ones := p.splat(0xFF)
	for l := range neonLanes {
		p.open[l] = Vector()
		if l%2 == 1 {
			p.Do("FLDPQ.P", At(breaks, 2*neonBytes), Pair(p.open[l-1], p.open[l]))
		}
	}
	for l, open := range p.open {
		p.xor(ones, open, open)
		p.shifted[l] = Vector()
		p.partial[l] = p.splat(0xFF)
	}
}

// row emits the loop over the diagonals for one number of errors.
func (p *neonProber) row(label string, r row) {
	class, left, below := p.scalar(p.classes), p.scalar(p.width), Scalar()
	p.Do("ADD", Imm(aboveOffset), p.work, below)
	for _, s := range p.shifted {
		p.Do("VMOVI", Imm(0xFF), s)
	}

	p.Label(label)
	equal := p.stream("MOVBU.P", At(class, 1))
	next := equal
	if r.swaps() {
		next = p.stream("MOVBU", At(class, 0))
	}
	carried := carries{At(p.carry, 0), At(p.carry, neonBytes)}
	for l := range neonLanes {
		at := l * neonBytes
		carried = r.advance(p.neon, lane{
			equal: At(equal, at), next: At(next, at),
			above: At(below, tileSize+at), below: At(below, at),
			open: p.open[l], shifted: p.shifted[l], partial: p.partial[l],
		}, carried)
	}
	p.Do("FMOVQ.P", carried.live.(Operand).Whole(), At(p.carry, neonBytes))
	if r.swaps() {
		p.Do("FMOVQ.P", carried.half.(Operand).Whole(), At(p.carry, neonBytes))
	}
	if !r.first || !r.last {
		p.Do("ADD", Imm(tileSize), below)
	}
	p.countDown(left, 1, label)

	if !r.last {
		for l := 0; l < neonLanes; l += 2 {
			p.Do("FSTPQ", Pair(p.partial[l], p.partial[l+1]), At(below, l*neonBytes))
		}
		p.Do("ADD", Imm(1), p.classes)
	}
}

// stream loads a class, and returns the address of its stream.
func (p *neonProber) stream(load string, class Operand) Operand {
	address := Scalar()
	p.Do(load, class, address)
	p.Do("ADD", address.Shifted(streamShift), p.streams, address)
	return address
}

func (a *neon) circuit() {
	a.runSteps("circuit", func(p *neonProber) {
		left, cells := a.scalar(p.width), Scalar()
		a.Do("ADD", Imm(cellsOffset), p.work, cells)
		a.Label("gate")
		places := [gateOut + 1]Operand{gateClass: p.stream("MOVBU", At(p.classes, gateClass))} // by the gate's field
		for field := gateMatch; field <= gateOut; field++ {
			places[field] = Scalar()
			a.Do("MOVBU", At(p.classes, field), places[field])
			a.Do("ADD", places[field].Shifted(cellShift), cells, places[field])
		}
		before := At(p.carry, 0)
		for l, live := range p.partial {
			g := gateAt(func(field, offset int) operand.Op { return At(places[field], offset+l*neonBytes) })
			g.step(a, p.open[l], before, live)
			before = live
		}
		a.Do("FMOVQ.P", before.Whole(), At(p.carry, 64))
		a.Do("ADD", Imm(gateSize), p.classes)
		a.countDown(left, 1, "gate")
	})
}
