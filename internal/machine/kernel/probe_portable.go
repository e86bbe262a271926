package kernel

// A tile has a bit for each of Tile positions.
type tile [Tile / 64]uint64

func tileOf(s *Stream, number int) *tile { return (*tile)(s[number*len(tile{}):]) }

var fullTile = func() (t tile) {
	for w := range t {
		t[w] = ^uint64(0)
	}
	return t
}()

// runPortable takes the states one at a time, each over a whole tile. A state is live where the one
// before it in its row was live a position earlier and the class fits, and where the row above leads to it.
func (p *Probe) runPortable(mode Mode, streams []Stream, breaks, hits *Stream, tiles int, work *Work) (fired uint64) {
	width := p.Width()
	clear(work.carry[:2*(p.Errors+1)*width])
	for number := range tiles {
		var open tile
		if p.Errors > 0 {
			for w, closed := range tileOf(breaks, number) {
				open[w] = ^closed
			}
		}
		clear(work.above[1 : width+1])
		carry := work.carry[:]
		for d := range p.Errors + 1 {
			work.shifted = fullTile
			for i := 1; i <= width; i++ {
				equal := tileOf(&streams[p.Classes[d+i-1]], number)
				above := (*[2]tile)(work.above[i-1:])
				switch {
				case d == p.Errors && i == width:
					if finalState(&work.shifted, equal, &above[1], tileOf(hits, number)) {
						fired |= 1 << number
					}
				case d == p.Errors:
					carry[0] = lastRowState(&work.shifted, equal, &above[1], carry[0])
				case mode == Hamming:
					carry[0] = hammingState(&work.shifted, equal, &open, &above[1], carry[0])
				case mode == Edit:
					carry[0] = editState(&work.shifted, equal, &open, above, carry[0])
				default:
					var swapped tile
					carry[1] = swap(&swapped, &work.shifted, equal, tileOf(&streams[p.Classes[d+i]], number), carry[1])
					carry[0] = editState(&work.shifted, equal, &open, above, carry[0])
					for w, live := range &swapped {
						above[1][w] |= live
					}
				}
				carry = carry[2:]
			}
		}
	}
	return fired
}

// Each state reads in above what the row above leads to, and leaves there what it leads to itself.
// The compiler unrolls no loop, so the commonest take two words at a time. Inlined, they would run out of registers.

// editState leads by a deletion or a substitution to its own diagonal, and by an insertion to the one before.
//
//go:noinline
func editState(shifted, equal, open *tile, above *[2]tile, carry uint64) uint64 {
	_, _, _, _ = shifted[0], equal[0], open[0], above[0][0] // spares the checks for nil in the loop
	for w := 0; w < len(shifted)-1; w += 2 {
		live := shifted[w]&equal[w] | above[1][w]
		next := 2*live + carry
		shifted[w] = next
		next &= open[w]
		above[0][w] |= next
		above[1][w] = live | next
		carry = live >> 63

		live = shifted[w+1]&equal[w+1] | above[1][w+1]
		next = 2*live + carry
		shifted[w+1] = next
		next &= open[w+1]
		above[0][w+1] |= next
		above[1][w+1] = live | next
		carry = live >> 63
	}
	return carry
}

//go:noinline
func hammingState(shifted, equal, open, above *tile, carry uint64) uint64 {
	for w := range shifted {
		live := shifted[w]&equal[w] | above[w]
		next := 2*live + carry
		shifted[w] = next
		above[w] = next & open[w]
		carry = live >> 63
	}
	return carry
}

// lastRowState has no error left.
//
//go:noinline
func lastRowState(shifted, equal, above *tile, carry uint64) uint64 {
	_, _, _ = shifted[0], equal[0], above[0]
	for w := 0; w < len(shifted)-1; w += 2 {
		first := shifted[w]&equal[w] | above[w]
		second := shifted[w+1]&equal[w+1] | above[w+1]
		shifted[w] = 2*first + carry
		shifted[w+1] = 2*second + first>>63
		carry = second >> 63
	}
	return carry
}

// finalState adds to the hits, and reports whether there are any.
//
//go:noinline
func finalState(shifted, equal, above, hits *tile) bool {
	var seen uint64
	for w := range shifted {
		hits[w] |= shifted[w]&equal[w] | above[w]
		seen |= hits[w]
	}
	return seen != 0
}

// swap finds where a state's class comes right after that of the next state.
//
//go:noinline
func swap(swapped, shifted, equal, next *tile, carry uint64) uint64 {
	for w := range shifted {
		half := shifted[w] & next[w]
		swapped[w] = (2*half + carry) & equal[w]
		carry = half >> 63
	}
	return carry
}
