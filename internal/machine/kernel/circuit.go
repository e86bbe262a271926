package kernel

// The largest circuit.
const (
	MaxGates = 256
	MaxCells = 64
)

// A Cell holds one state of a circuit for a tile of positions, from the gate that writes it
// until another does.
type Cell uint8

// The cells that no gate writes.
const (
	Never     Cell = iota // live at no position
	Always                // live at every position, and before the first
	FirstCell             // the first that gates may write
)

// A Gate works out where one state of an automaton is live. That is at a position if
//
//   - Match was live at the position before, and this one is in Class, or
//   - one of Errors was live at the position before, and this one is not a break, or
//   - Free is live at the same position.
//
// The assembly knows its layout.
type Gate struct {
	Class   uint8 // the number of a stream
	Match   Cell
	Errors  [2]Cell
	Free    Cell
	Out     Cell // none of the above
	Initial bool // the state is live before the first position
}

// A Circuit is an automaton without loops, turned on its side like a Probe. It is slower, state for
// state, but its shape is free, so it can have weights and anchors. A gate reads only what gates
// before it have written, and the last one is the goal.
type Circuit []Gate

// A cell is where a state is live, and the same moved on by one position.
type cell struct{ live, shifted tile }

// Run sets in hits the positions, of the first tiles×Tile, at which the goal is live.
// Bit t of the result says that hits has a bit in tile t.
func (c Circuit) Run(l Level, streams []Stream, breaks, hits *Stream, tiles int, work *Work) uint64 {
	work.cells[Always] = cell{fullTile, fullTile}
	if l.Resolve() == Portable {
		return c.runPortable(streams, breaks, hits, tiles, work)
	}
	// Each gate carries one vector from tile to tile, of which only the top bit counts.
	for i, gate := range c {
		carry := (*[8]uint64)(work.carry[8*i:])
		*carry = [8]uint64{}
		if gate.Initial {
			*carry = [8]uint64(fullTile[:])
		}
	}
	return circuitVector(l.Resolve(), &run{&streams[0], breaks, hits, work, &c[0].Class, len(c), 0, tiles})
}

func (c Circuit) runPortable(streams []Stream, breaks, hits *Stream, tiles int, work *Work) (fired uint64) {
	carries := work.carry[:len(c)] // each gate's last bit of the tile before
	for i, gate := range c {
		carries[i] = 0
		if gate.Initial {
			carries[i] = 1
		}
	}
	for number := range tiles {
		closed := tileOf(breaks, number)
		for i := range c {
			carries[i] = c[i].step(&work.cells, tileOf(&streams[c[i].Class], number), closed, carries[i])
		}
		out := tileOf(hits, number)
		for w, live := range &work.cells[c[len(c)-1].Out].live {
			out[w] |= live
			if out[w] != 0 {
				fired |= 1 << number
			}
		}
	}
	return fired
}

// step runs the gate over one tile, and returns the carry for the next.
func (g *Gate) step(cells *[MaxCells]cell, class, closed *tile, carry uint64) uint64 {
	match := &cells[g.Match].shifted
	first := &cells[g.Errors[0]].shifted
	second := &cells[g.Errors[1]].shifted
	free := &cells[g.Free].live
	out := &cells[g.Out]
	_, _ = class[0], closed[0] // spares the checks for nil in the loop
	for w := range out.live {
		live := match[w]&class[w] | (first[w]|second[w])&^closed[w] | free[w]
		out.live[w] = live
		out.shifted[w] = 2*live + carry
		carry = live >> 63
	}
	return carry
}
