package sieve

import (
	"math"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/pieces"
)

// The costs of a plan are in cycles, of which about so many pass in a nanosecond.
const cyclesPerNanosecond = 2.5

// Cost predicts the nanoseconds for each byte that a sieve takes, with the checks of its hits. Odds is
// the chance that two characters are equal. Unlike New, which takes as long as searching some
// kilobytes, it looks only at the pattern's size.
func Cost(level kernel.Level, pattern pieces.Pattern, odds float64) float64 {
	if pattern.Errors >= pattern.Length {
		return 0 // every line matches at once
	}
	least := float64(unsievedCost * checkWords(pattern.Length, pattern.Errors))
	check := float64(checkCost(pattern.Length, pattern.Errors))
	var uniform [kernel.MaxErrors + kernel.MaxWidth]float64
	for i := range uniform {
		uniform[i] = odds
	}
	for errors := 0; errors <= min(pattern.Errors, kernel.MaxErrors); errors += 1 + errors/2 {
		n := pattern.Errors/(errors+1) + 1
		widest := min((pattern.Room(n)-pattern.Allowed(n))/n, kernel.MaxWidth)
		for width := widest; width > 0; width -= 1 + width/4 {
			probe := []part{{length: errors + width, errors: errors}}
			classes := min(n*(errors+width), int(math.Ceil(2/odds)))
			cost := planCost(level, nil, classes) + float64(n)*planCost(level, probe, 0)
			byChance := fireRate(uniform[:errors+width], errors, kernel.Edit)
			byRepetition := 0.02 * float64(1+errors) / float64(width*width*width) // this fits English prose
			hits := float64(n) * kernel.Block * (byChance + byRepetition)
			if n == 1 && width == pattern.Length-errors {
				hits /= 10 // these are matches, and need no check
			}
			least = min(least, cost+hits*check)
		}
	}
	return least / kernel.Block / cyclesPerNanosecond
}
