package slips

import (
	"math"
	"slices"
)

// An Aligner explains typed words, by the dynamic program for edit distance with swaps, in which
// each step costs what its kind of slip does. That takes O(mn) time for words of m and n letters.
// An Aligner is not safe for concurrent use.
type Aligner struct {
	Model *Model

	meant, typed []rune
	cells        []cell // row i, column j: the cheapest way to type meant[:i] as typed[:j]
	slips        []Slip
}

type cell struct {
	cost        float64
	back        int  // how many cells back the way here comes from
	slip, place Slip // of the last step
}

// Explain returns the likeliest slips that turn meant into typed, and their cost. Both are in
// lower case. The slips are valid until the next call.
func (a *Aligner) Explain(meant, typed []rune) (slips []Slip, cost float64) {
	a.meant = meant
	a.typed = typed
	size := (len(meant) + 1) * (len(typed) + 1)
	a.cells = slices.Grow(a.cells[:0], size)[:size]
	for i := range len(meant) + 1 {
		for j := range len(typed) + 1 {
			a.fill(i, j)
		}
	}
	a.traceBack()
	if len(a.slips) > 0 && sameLetters(meant, typed) {
		a.slips = append(a.slips, SameLetters)
	}
	for _, slip := range a.slips {
		cost += a.Model[slip]
	}
	return a.slips, cost
}

// fill computes one cell from those above it and to its left.
func (a *Aligner) fill(i, j int) {
	meant, typed := a.meant, a.typed
	width := len(typed) + 1
	here := i*width + j
	if here == 0 {
		a.cells[0] = cell{}
		return
	}
	best := cell{cost: math.Inf(1)}
	try := func(back int, slip, atEnd Slip) {
		place := none
		if slip != none && here == back {
			place = AtStart
		} else if here == len(a.cells)-1 {
			place = atEnd
		}
		cost := a.cells[here-back].cost + a.Model[slip] + a.Model[place]
		if cost < best.cost {
			best = cell{cost, back, slip, place}
		}
	}
	if i > 0 && j > 0 && meant[i-1] == typed[j-1] {
		try(width+1, none, none)
	} else if i > 0 && j > 0 {
		try(width+1, wrong(meant[i-1], typed[j-1]), WrongAtEnd)
	}
	if i > 0 {
		try(width, omitted(meant, i-1), OmittedAtEnd)
	}
	if j > 0 {
		try(1, added(typed, j-1), AddedAtEnd)
	}
	if i > 1 && j > 1 && meant[i-1] == typed[j-2] && meant[i-2] == typed[j-1] {
		try(2*width+2, swapped(meant[i-1], meant[i-2]), none)
	}
	a.cells[here] = best
}

// traceBack collects the slips on the cheapest way to the last cell.
func (a *Aligner) traceBack() {
	a.slips = a.slips[:0]
	for here := len(a.cells) - 1; here > 0; here -= a.cells[here].back {
		a.slips = append(a.slips, a.cells[here].slip, a.cells[here].place)
	}
	a.slips = slices.DeleteFunc(a.slips, func(s Slip) bool { return s == none })
}

func sameLetters(a, b []rune) bool {
	return len(a) == len(b) && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}
