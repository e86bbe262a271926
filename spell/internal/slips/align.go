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

	meant, typed         []rune
	cells                []cell // row i, column j: the cheapest way to type meant[:i] as typed[:j]
	omissions, additions []Slip // for each letter of meant, and of typed
	slips                []Slip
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
	a.omissions = a.omissions[:0]
	for i := range meant {
		a.omissions = append(a.omissions, omitted(meant, i))
	}
	a.additions = a.additions[:0]
	for j := range typed {
		a.additions = append(a.additions, added(typed, j))
	}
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
	a.cells[here].cost = math.Inf(1)
	if i > 0 && j > 0 && meant[i-1] == typed[j-1] {
		a.cells[here] = cell{cost: a.cells[here-width-1].cost, back: width + 1}
	} else if i > 0 && j > 0 {
		a.try(here, width+1, wrong(meant[i-1], typed[j-1]), WrongAtEnd, none)
	}
	if i > 0 {
		a.try(here, width, a.omissions[i-1], OmittedAtEnd, OmittedInRun)
	}
	if j > 0 {
		a.try(here, 1, a.additions[j-1], AddedAtEnd, AddedInRun)
	}
	if i > 1 && j > 1 && meant[i-1] == typed[j-2] && meant[i-2] == typed[j-1] {
		a.try(here, 2*width+2, swapped(meant[i-1], meant[i-2]), none, none)
	}
}

// try takes the step that reaches a cell by a slip, if it is the cheapest so far. The slip's place
// is atEnd if it ends the word, and inRun if the step before it went the same way.
func (a *Aligner) try(here, back int, slip, atEnd, inRun Slip) {
	from := &a.cells[here-back]
	place := none
	switch {
	case here == back:
		place = AtStart
	case here == len(a.cells)-1:
		place = atEnd
	case from.back == back:
		place = inRun
	}
	cost := from.cost + a.Model[slip] + a.Model[place]
	if cost < a.cells[here].cost {
		a.cells[here] = cell{cost, back, slip, place}
	}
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
	var sum rune // a quick test, before the one that allocates
	for i := range min(len(a), len(b)) {
		sum += a[i] - b[i]
	}
	if len(a) != len(b) || sum != 0 {
		return false
	}
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}
