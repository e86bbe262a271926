package passage

import (
	"math"
	"sync"

	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/match/pieces"
)

// A division gives each pattern of a set to the filter that is cheaper for it.
type division struct {
	forPieces, forGrams []int
	cost                float64 // of all, in nanoseconds for each byte

	// These are made on first use: an index may leave nothing to scan.
	byPieces func() *Filter
	byGrams  func() *gramFilter
}

func divide(patterns []patterntree.Pattern) *division {
	d := new(division)
	odds := patterntree.Odds(patterns)
	count := float64(len(patterns))
	gramCosts := map[pieces.Pattern]float64{}
	var pieceCosts []patterntree.Cost
	for i, cost := range Costs(patterns) {
		byGrams, known := gramCosts[patterns[i].Size()]
		if !known {
			byGrams = gramCost(patterns[i], odds)
			gramCosts[patterns[i].Size()] = byGrams
		}
		shared := patterntree.Total([]patterntree.Cost{{Forms: cost.Forms}})
		if math.IsInf(byGrams, 1) || cost.PerByte+shared/count < byGrams+gramLoadCost/count {
			d.forPieces = append(d.forPieces, i)
			pieceCosts = append(pieceCosts, cost)
		} else {
			d.forGrams = append(d.forGrams, i)
			d.cost += byGrams
		}
	}
	d.cost += patterntree.Total(pieceCosts)
	if len(d.forGrams) > 0 {
		d.cost += gramLoadCost
	}
	d.byPieces = sync.OnceValue(func() *Filter { return NewFilter(pick(patterns, d.forPieces)) })
	d.byGrams = sync.OnceValue(func() *gramFilter { return newGramFilter(pick(patterns, d.forGrams)) })
	return d
}

func pick(patterns []patterntree.Pattern, numbers []int) []patterntree.Pattern {
	picked := make([]patterntree.Pattern, len(numbers))
	for i, number := range numbers {
		picked[i] = patterns[number]
	}
	return picked
}

// windows is Filter.Windows for all the patterns.
func (d *division) windows(text []byte, visit func(pattern, from, to int)) {
	d.byPieces().Windows(text, func(pattern, from, to int) { visit(d.forPieces[pattern], from, to) })
	d.byGrams().windows(text, func(pattern, from, to int) { visit(d.forGrams[pattern], from, to) })
}
