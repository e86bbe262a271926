package kernel

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// circuitByTable runs a circuit one position at a time.
func circuitByTable(c Circuit, streams []Stream, breaks *Stream, n int) (hits Stream) {
	type state struct{ before, now bool }
	before := make([]bool, len(c))
	for i, gate := range c {
		before[i] = gate.Initial
	}
	for pos := range n {
		cells := [MaxCells]state{Always: {true, true}}
		for i, gate := range c {
			byMatch := cells[gate.Match].before && bit(&streams[gate.Class], pos)
			byError := (cells[gate.Errors[0]].before || cells[gate.Errors[1]].before) && !bit(breaks, pos)
			now := byMatch || byError || cells[gate.Free].now
			cells[gate.Out] = state{before[i], now}
			before[i] = now
		}
		if before[len(c)-1] {
			hits[pos/64] |= 1 << (pos % 64)
		}
	}
	return hits
}

// randomCircuit has few inputs at each gate, so that its goal is neither always live nor never.
func randomCircuit(rng *rand.Rand, gates, classes int) (c Circuit) {
	cellOf := func(gate int) Cell { return FirstCell + Cell(gate%int(MaxCells-FirstCell)) }
	for i := range gates {
		input := func(oneIn int) Cell {
			if i == 0 || rng.IntN(oneIn) > 0 {
				return Never
			}
			return cellOf(i - 1 - rng.IntN(min(i, 20)))
		}
		gate := Gate{Class: uint8(rng.IntN(classes)), Match: input(1), Free: input(5), Out: cellOf(i)}
		gate.Errors = [2]Cell{input(5), input(5)}
		gate.Initial = rng.IntN(2) == 0
		if i == 0 || rng.IntN(8) == 0 {
			gate.Match = Always
		}
		c = append(c, gate)
	}
	return c
}

func TestCircuit(t *testing.T) {
	eachLevel(t, func(t *testing.T, l Level, rng *rand.Rand) {
		work := &guarded[Work](t, 1)[0]
		for round := range 60 {
			streams := guarded[Stream](t, 33)
			for s := range streams {
				for w := range streams[s] {
					streams[s][w] = rng.Uint64() & rng.Uint64()
				}
			}
			breaks := &streams[0]
			c := Circuit(guarded[Gate](t, []int{1, 2, 7, 30, MaxGates}[round%5]))
			copy(c, randomCircuit(rng, len(c), len(streams)))
			tiles := 1 + rng.IntN(Chunk/Tile)
			want := circuitByTable(c, streams, breaks, tiles*Tile)
			var wantFired uint64
			for w, word := range want {
				if word != 0 {
					wantFired |= 1 << (w * 64 / Tile)
				}
			}
			hits := &guarded[Stream](t, 1)[0]
			require.Equal(t, wantFired, c.Run(l, streams, breaks, hits, tiles, work))
			require.Equal(t, want, *hits)
		}
	})
}
