package wordset

import (
	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/match/pieces"
)

// The longest word, and its most errors. Extending a hit takes time that is exponential in the errors.
const (
	maxLength = 64
	maxErrors = 3
)

// Takes reports whether a pattern can be in a Filter.
func Takes(p patterntree.Pattern) bool {
	if len(p.Chars) > maxLength || p.Errors > maxErrors {
		return false
	}
	return usualCut(p) != nil
}

// A cut is the forms of some pieces, of which every match holds one within the errors of its form.
type cut []patterntree.Form

// At this depth, few strings of prose are equal by chance.
const deepEnough = 6

// cutInto returns the cut into n pieces, all about as deep as they can be, or nil if there is none.
func cutInto(p pieces.Pattern, n int) (c cut) {
	depth := (p.Room(n) - p.Allowed(n)) / n
	for piece := range p.Cut(n) {
		if depth < 1 || piece.Errors > patterntree.MaxErrors {
			return nil
		}
		// Each form takes its own walks, so there are only two for the deep pieces.
		form := patterntree.Form{Depth: patterntree.MaxLength - piece.Errors, Errors: piece.Errors}
		if depth < form.Depth {
			form.Depth = min(depth, deepEnough)
		}
		c = append(c, form)
	}
	return c
}

// usualCut returns the cut with the fewest errors in a piece that is deep enough, or else the deepest.
func usualCut(p patterntree.Pattern) (best cut) {
	for n := p.Errors + 1; n > 0; n-- {
		c := cutInto(p.Size(), n)
		if c != nil && (best == nil || best[0].Depth < min(c[0].Depth, deepEnough)) {
			best = c
		}
	}
	return best
}

// A placement is a cut, and where its pieces lie.
type placement struct {
	cut    cut
	starts []int
	weight float32 // about the number of patterns that share a piece
}

// place puts the pieces of a cut where the word is rarest.
func (c cut) place(p pieces.Pattern, symbols []byte, rarity *patterntree.Rarity) placement {
	weights := make([][]float32, len(c))
	lengths := make([]int, len(c))
	for i, form := range c {
		lengths[i] = form.Length()
		weights[i] = rarity.Weights(symbols, form)
	}
	starts, weight := p.Place(lengths, func(piece, start int) float32 { return weights[piece][start] })
	return placement{c, starts, weight}
}

// Fewer pieces, with more errors, are worth their walks if they are so many times rarer.
const muchRarer = 100

// choosePieces places the usual cut, or one with fewer pieces if the words have long parts in common.
// Addresses that are alike but for eight characters then have one piece, which holds those.
func choosePieces(p patterntree.Pattern, symbols []byte, rarity *patterntree.Rarity) placement {
	best := usualCut(p).place(p.Size(), symbols, rarity)
	for n := len(best.cut) - 1; n > 0 && best.weight > muchRarer; n-- {
		c := cutInto(p.Size(), n)
		if c == nil {
			continue
		}
		fewer := c.place(p.Size(), symbols, rarity)
		if fewer.weight*muchRarer < best.weight {
			best = fewer
		}
	}
	return best
}

// hitCost is the nanoseconds for each predicted hit. Extending one takes longer, but most never come,
// since their line is closed by then.
const hitCost = 10

// Cost predicts what a word that the filter Takes adds to a search.
func Cost(p patterntree.Pattern, odds float64) patterntree.Cost {
	c := usualCut(p)
	cost := patterntree.Cost{Forms: c}
	for _, form := range c {
		cost.PerByte += hitCost * form.HitRate(odds)
	}
	return cost
}
