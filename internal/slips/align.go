package slips

import (
	"math"
	"slices"
)

// An Aligner explains typed words. It is not safe for concurrent use.
type Aligner struct {
	Model *Model
	cells []cell
	slips []Slip
}

type cell struct {
	cost        float64
	back        int // how many cells back the way here comes from
	slip, place Slip
}

// Explain returns the likeliest slips that turn meant into typed, and their cost. Both are in
// lower case. The slips are valid until the next call.
func (a *Aligner) Explain(meant, typed []rune) (slips []Slip, cost float64) {
	width := len(typed) + 1
	a.cells = slices.Grow(a.cells[:0], width*(len(meant)+1))[:width*(len(meant)+1)]
	a.cells[0] = cell{}
	for here := 1; here < len(a.cells); here++ {
		i, j, best := here/width, here%width, cell{cost: math.Inf(1)}
		try := func(di, dj int, slip, atEnd Slip) {
			c := cell{back: di*width + dj, slip: slip}
			if slip != none && here == c.back {
				c.place = AtStart
			} else if i == len(meant) && j == len(typed) {
				c.place = atEnd
			}
			if c.cost = a.cells[here-c.back].cost + a.Model[c.slip] + a.Model[c.place]; c.cost < best.cost {
				best = c
			}
		}
		if i > 0 && j > 0 && meant[i-1] == typed[j-1] {
			try(1, 1, none, none)
		} else if i > 0 && j > 0 {
			try(1, 1, wrong(meant[i-1], typed[j-1]), WrongAtEnd)
		}
		if i > 0 {
			try(1, 0, omitted(meant, i-1), OmittedAtEnd)
		}
		if j > 0 {
			try(0, 1, added(typed, j-1), AddedAtEnd)
		}
		if i > 1 && j > 1 && meant[i-1] == typed[j-2] && meant[i-2] == typed[j-1] {
			try(2, 2, swapped(meant[i-1], meant[i-2]), none)
		}
		a.cells[here] = best
	}

	last := len(a.cells) - 1
	a.slips, cost = a.slips[:0], a.cells[last].cost
	for here := last; here > 0; here -= a.cells[here].back {
		a.slips = append(a.slips, a.cells[here].slip, a.cells[here].place)
	}
	if a.slips = slices.DeleteFunc(a.slips, func(s Slip) bool { return s == none }); len(a.slips) > 0 && sameLetters(meant, typed) {
		a.slips, cost = append(a.slips, SameLetters), cost+a.Model[SameLetters]
	}
	return a.slips, cost
}

func sameLetters(a, b []rune) bool {
	return len(a) == len(b) && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}
