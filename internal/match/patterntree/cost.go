package patterntree

import "math"

// A Cost is what a pattern adds to a search, in nanoseconds of one core for each byte of text.
type Cost struct {
	Forms   []Form  // of its trees; their WalkCost is shared by all patterns that use them
	PerByte float64 // for its own hits
}

// Costs in nanoseconds.
const (
	LoadCost = 2.0 // of turning a byte into a symbol, and of going over the block
	stepCost = 1.0 // of one walk at one position
)

// WalkCost predicts the nanoseconds that the walks of a tree take for each byte of text.
func (f Form) WalkCost() float64 { return stepCost * float64(f.Walks()) }

// Total predicts the nanoseconds for each byte of one search for some patterns.
func Total(costs []Cost) (total float64) {
	var walked [MaxLength + 1][MaxErrors + 1]bool
	var walks float64
	for _, cost := range costs {
		total += cost.PerByte
		for _, form := range cost.Forms {
			if !walked[form.Depth][form.Errors] {
				walked[form.Depth][form.Errors] = true
				walks += form.WalkCost()
			}
		}
	}
	if walks > 0 {
		total += LoadCost + walks
	}
	return total
}

// HitRate predicts the hits of one piece at a position of the text. Odds is the chance that
// two characters are equal: see Odds.
func (f Form) HitRate(odds float64) float64 {
	// A piece has so many neighbours by chance for each one without errors.
	neighbours := [...]int{1, 3 * f.Depth, 4 * f.Depth * f.Depth}[f.Errors]
	byChance := float64(neighbours) * math.Pow(odds, float64(f.Depth))
	// Language repeats itself far more than chance would. This fits the rarer pieces of English prose.
	byRepetition := [...]float64{0.001, 0.025, 0.045}[f.Errors] / math.Pow(float64(f.Depth), 3)
	return min(byChance+byRepetition, 1)
}
