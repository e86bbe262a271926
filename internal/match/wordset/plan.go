package wordset

import (
	"slices"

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

// A placement is a cut of one word, and where its pieces lie.
type placement struct {
	cut    cut
	starts []int
	cost   float64 // of its hits, in nanoseconds for each byte of text
}

// commonHitCost is the nanoseconds for an occurrence of a common piece, by its errors.
// Its extension gets far, and with errors it makes several hits.
var commonHitCost = [...]float32{60, 150, 300}

// place puts the pieces of a cut where the word is rarest.
func (c cut) place(p pieces.Pattern, symbols []byte, rarity *patterntree.Rarity) placement {
	weights := make([][]float32, len(c))
	lengths := make([]int, len(c))
	for i, form := range c {
		lengths[i] = form.Length()
		weights[i] = rarity.Weights(symbols, form)
	}
	starts, weight := p.Place(lengths, func(piece, start int) float32 {
		return weights[piece][start] * commonHitCost[c[piece].Errors]
	})
	return placement{c, starts, rarity.Share(weight)}
}

// choosePieces places the usual cut of each word. But where words have long parts in common, some
// piece must lie in those, and fewer pieces with more errors can avoid that. Addresses that are alike
// but for eight characters then have one piece, which holds the eight. Such pieces take more walks,
// so words get them only if together they save more than that.
func choosePieces(patterns []patterntree.Pattern, symbols [][]byte) []placement {
	rarity := patterntree.NewRarity(symbols)
	chosen := make([]placement, len(patterns))
	for i, p := range patterns {
		chosen[i] = usualCut(p).place(p.Size(), symbols[i], rarity)
	}
	least := totalCost(chosen)
	for errors := 1; errors <= patterntree.MaxErrors; errors++ {
		changed := slices.Clone(chosen)
		for i, p := range patterns {
			n := p.Errors/(errors+1) + 1
			c := cutInto(p.Size(), n)
			if n >= len(chosen[i].cut) || c == nil || c[0].Depth < deepEnough {
				continue
			}
			// A guess from the patterns is rough, so only a clear gain counts.
			fewer := c.place(p.Size(), symbols[i], rarity)
			if 2*fewer.cost < chosen[i].cost {
				changed[i] = fewer
			}
		}
		cost := totalCost(changed)
		if cost < least {
			chosen = changed
			least = cost
		}
	}
	return chosen
}

func totalCost(placements []placement) float64 {
	costs := make([]patterntree.Cost, len(placements))
	for i, p := range placements {
		costs[i] = patterntree.Cost{Forms: p.cut, PerByte: p.cost}
	}
	return patterntree.Total(costs)
}

// hitCost is the nanoseconds for each predicted hit. Extending one takes longer, but most never come,
// since their line is closed by then.
const hitCost = 10

// phraseCost is the nanoseconds for each byte that a piece of a phrase adds, on average.
// Unlike words, some phrases consist of nothing but what is common.
const phraseCost = 0.004

// Cost predicts what a word that the filter Takes adds to a search.
func Cost(p patterntree.Pattern, odds float64) patterntree.Cost {
	c := usualCut(p)
	cost := patterntree.Cost{Forms: c}
	for _, form := range c {
		cost.PerByte += hitCost * form.HitRate(odds)
	}
	if p.Errors > 0 && slices.Contains(p.Chars, ' ') {
		cost.PerByte += phraseCost * float64(len(c))
	}
	return cost
}
