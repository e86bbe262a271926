package pieces

import "math"

// Place puts pieces of the given lengths into the pattern, in that order and with gaps between
// them, so that the sum of their weights is least. It returns their starts and that sum.
// The pieces must fit in Room. If s characters are left over, it takes O(s) time for each piece.
func (p Pattern) Place(lengths []int, weight func(piece, start int) float32) (starts []int, sum float32) {
	// Packed to the left, piece i starts at starts[i]. It may shift right by up to the slack,
	// and no less than the piece before it does.
	starts = make([]int, len(lengths))
	end := -p.Gap()
	for i, length := range lengths {
		starts[i] = end + p.Gap()
		end = starts[i] + length
	}
	shifts := p.Length - end + 1

	// least[s] is the least weight of the pieces so far, if none shifts by more than s.
	// For piece i, that takes a shift of exactly s where takes[i*shifts+s] is set.
	least := make([]float32, shifts)
	takes := make([]bool, len(lengths)*shifts)
	for i := range lengths {
		best := float32(math.Inf(1))
		for s := range least {
			here := least[s] + weight(i, starts[i]+s)
			if here < best || s == 0 {
				best = here
				takes[i*shifts+s] = true
			}
			least[s] = best
		}
	}

	shift := shifts - 1
	for i := len(lengths) - 1; i >= 0; i-- {
		for !takes[i*shifts+shift] {
			shift--
		}
		starts[i] += shift
	}
	return starts, least[shifts-1]
}
