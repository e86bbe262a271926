package sieve

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/pieces"
)

// A part is a stretch of the pattern and the errors allowed in it.
type part struct{ start, length, errors int }

// A choice is a set of parts of which every match holds one, with its predicted cost and hits for each block.
type choice struct {
	parts      []part
	cost, hits float64
	widest     bool // no choice with as many parts has longer ones
}

// Parts up to this length are covered by the prediction.
const phraseLength = 12

// A ladder is the plans worth having, each stricter and dearer than the one before.
type ladder []*plan

// newLadder returns the plans that cost less than reading all the text.
func newLadder(spec *Spec) ladder {
	limit := unsievedCost * float64(1+len(spec.Pattern)/64)
	plans := probeLadder(spec, limit)
	if spec.Rules == nil {
		return plans
	}
	exact := newRulesPlan(spec)
	if exact == nil {
		return plans
	}
	return plans.add(exact, limit)
}

// probeLadder plans for text that is ever less like the prediction: each rung is the best choice
// if a predicted hit has a higher price. The last is one probe for the whole pattern.
func probeLadder(spec *Spec, limit float64) (plans ladder) {
	m := len(spec.Pattern)
	if spec.Errors >= m {
		return nil
	}
	choices := choicesFor(spec)
	var last []part
	for price := float64(checkCost(m, spec.Errors)); price < 1e12 && len(choices) > 0; price *= 40 {
		best := slices.MinFunc(choices, func(a, b choice) int {
			return cmp.Compare(a.cost+price*a.hits, b.cost+price*b.hits)
		})
		if !slices.Equal(best.parts, last) {
			plans = plans.add(newPlan(spec, best.parts, false), limit)
			last = best.parts
		}
	}
	// Text also repeats whole phrases, which no prediction from letters foresees. Against
	// that only longer parts help.
	for _, c := range choices {
		if c.widest && len(last) > 0 && c.parts[0].length > phraseLength && 2*c.parts[0].length > 3*last[0].length {
			plans = plans.add(newPlan(spec, c.parts, false), limit)
			last = c.parts
		}
	}
	if spec.Errors <= kernel.MaxErrors && m-spec.Errors <= kernel.MaxWidth {
		decide := spec.Plain && spec.Mode != kernel.Hamming
		plans = plans.add(newPlan(spec, []part{{0, m, spec.Errors}}, decide), limit)
	}
	return plans
}

// add puts a plan on top, if it costs less than limit and more than the plan below.
func (l ladder) add(p *plan, limit float64) ladder {
	if p.decides { // nothing that costs as much can be better
		l = slices.DeleteFunc(l, func(other *plan) bool { return other.cost >= p.cost })
	}
	if p.cost >= limit || len(l) > 0 && p.cost <= l[len(l)-1].cost {
		return l
	}
	return append(l, p)
}

// choicesFor lists ways to probe: from k+1 parts without errors to one part with k, each in several widths.
// A probe's width is its length less its errors.
func choicesFor(spec *Spec) (choices []choice) {
	odds := make([]float64, len(spec.Pattern))
	for i, p := range spec.Pattern {
		odds[i] = cmp.Or(p.Odds, p.frequency())
	}
	pattern := pieces.Pattern{Length: len(odds), Errors: spec.Errors, Swaps: spec.Mode == kernel.Damerau}
	previous := 0
	for mostErrors := range min(spec.Errors, kernel.MaxErrors) + 1 {
		n := spec.Errors/(mostErrors+1) + 1
		if n == previous {
			continue
		}
		previous = n
		widths := pattern.Room(n) - pattern.Allowed(n) // of all n parts
		for width := 1; width <= min(widths/n, kernel.MaxWidth); width += 1 + width/12 {
			c := choice{parts: placeParts(pattern, n, width, odds)}
			for _, p := range c.parts {
				c.hits += kernel.Block * fireRate(odds[p.start:][:p.length], p.errors, spec.Mode)
			}
			c.cost, _ = byShiftOr(spec.Level, c.parts, planCost(spec.Level, c.parts, distinct(spec.Pattern, c.parts)))
			choices = append(choices, c)
		}
		if widths >= n {
			choices[len(choices)-1].widest = true
		}
	}
	return choices
}

// placeParts returns n parts of one width. They share the characters that are left over,
// and each moves within its share to where the pattern is rarest.
func placeParts(pattern pieces.Pattern, n, width int, odds []float64) []part {
	parts := make([]part, n)
	spare := pattern.Room(n) - pattern.Allowed(n) - n*width
	from := 0
	for i := range parts {
		errors := pattern.Piece(i, n).Errors
		length := errors + width
		room := length + (spare+i)/n
		parts[i] = part{from + rarest(odds[from:][:room], length), length, errors}
		from += room + pattern.Gap()
	}
	return parts
}

// rarest returns the start of the least likely run of the given length.
func rarest(odds []float64, length int) (start int) {
	ratio := 1.0 // of the odds of the run that ends at i, to those of the rarest so far
	for i := length; i < len(odds); i++ {
		ratio = min(ratio*odds[i]/odds[i-length], 1e100)
		if ratio < 1 {
			ratio = 1
			start = i - length + 1
		}
	}
	return start
}

// fireRate bounds the chance that a probe fires at a position of random text,
// by running its automaton on probabilities.
func fireRate(odds []float64, errors int, mode kernel.Mode) float64 {
	width := len(odds) - errors
	var live [kernel.MaxWidth + 2]float64 // by diagonal
	live[0] = 1
	for d := range errors + 1 {
		for i := 1; i <= width; i++ {
			byError := live[i]
			if mode != kernel.Hamming {
				byError += live[i] + live[i+1]
			}
			live[i] = live[i-1]*odds[d+i-1] + byError
		}
	}
	return min(live[width], 1)
}

// distinct estimates the classes that parts need.
func distinct(pattern []Position, parts []part) (n int) {
	var seen [256]bool
	for _, p := range parts {
		for _, position := range pattern[p.start:][:p.length] {
			if len(position.Chars) > 0 && !seen[byte(position.Chars[0])] {
				seen[byte(position.Chars[0])] = true
				n++
			}
		}
	}
	return n
}

// lettersPerMille is how often a to z occur in prose and code.
var lettersPerMille = [26]float64{
	62, 13, 26, 30, 95, 18, 15, 36, 58, 2, 6, 33, 20, 54, 58, 19, 2, 52, 52, 68, 23, 8, 13, 3, 14, 2,
}

// frequency guesses how often the position matches a character of prose or code.
func (p Position) frequency() float64 {
	perMille := 1.0
	for _, r := range p.Chars {
		switch {
		case r == ' ':
			perMille += 200
		case 'a' <= r && r <= 'z':
			perMille += lettersPerMille[r-'a']
		case 'A' <= r && r <= 'Z':
			perMille += 2 + lettersPerMille[r-'A']/10
		case r >= utf8.RuneSelf:
			perMille += 40
		default:
			perMille += 15
		}
	}
	return min(perMille/1000, 1)
}
