package sieve

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
)

// Costs in processor cycles for each kernel.Block of text, and for each candidate.
// Only their ratios matter.
var (
	groupCost = [...]float64{kernel.Portable: 900, kernel.AVX2: 130, kernel.AVX512: 22}
	stateCost = [...]float64{kernel.Portable: 22, kernel.AVX2: 5, kernel.AVX512: 1.5}
)

const (
	candidateCost = 300
	unsievedCost  = 8 * kernel.Block // for each 64 characters of the pattern
	maxGroups     = 4
)

// A part is a stretch of the pattern and the errors allowed in it.
type part struct{ start, length, errors int }

// A plan is a set of probes and the classes that they read.
type plan struct {
	probes          []kernel.Probe
	ascii, squeezed []kernel.Classes // eight classes to a group
	decides         bool             // in ASCII text, a hit is a match; class 0 is the line end
	owners          *kernel.Owners   // if set, it also decides simple UTF-8
	cost            float64
}

// ladder returns the plans worth having, cheapest first.
func ladder(spec *Spec) []*plan {
	m := len(spec.Pattern)
	if spec.Errors >= m {
		return nil
	}
	odds := make([]float64, m)
	for i, p := range spec.Pattern {
		odds[i] = cmp.Or(p.Odds, p.frequency())
	}
	choices := partitions(spec, odds)
	var plans []*plan
	add := func(parts []part, decide bool) {
		p := newPlan(spec, parts, decide)
		if decide && p.decides {
			plans = slices.DeleteFunc(plans, func(q *plan) bool { return q.cost >= p.cost })
		}
		if p.cost < unsievedCost*float64(1+m/64) && (len(plans) == 0 || p.cost > plans[len(plans)-1].cost) {
			plans = append(plans, p)
		}
	}
	var last []part
	// Each rung supposes that the text fires far more often than predicted.
	for price := float64(candidateCost); price < 1e12 && len(choices) > 0; price *= 40 {
		total := func(c choice) float64 { return c.cost + price*c.hits }
		best := choices[0]
		for _, c := range choices {
			if total(c) < total(best) {
				best = c
			}
		}
		if !slices.Equal(best.parts, last) {
			last = best.parts
			add(last, false)
		}
	}
	if spec.Errors <= kernel.MaxErrors && m-spec.Errors <= kernel.MaxWidth {
		add([]part{{0, m, spec.Errors}}, spec.Plain && spec.Mode != kernel.Hamming)
	}
	return plans
}

// A choice is a set of parts with its predicted cost and hits for each block.
type choice struct {
	parts      []part
	cost, hits float64
}

// partitions lists ways to probe. If the allowances of n parts add up to
// k+1−n, no match with k errors exceeds them all.
func partitions(spec *Spec, odds []float64) []choice {
	var choices []choice
	shares, gap := spec.Errors+1, 0
	if spec.Mode == kernel.Damerau {
		gap = 1 // so that no swap touches two parts
	}
	for most, before := 1, 0; most <= min(shares, kernel.MaxErrors+1); most++ {
		n := (shares + most - 1) / most
		if n == before {
			continue
		}
		before = n
		room := len(odds) - (n-1)*gap
		widest := min((room-shares+n)/n, kernel.MaxWidth)
		for width := 1; width <= widest; width += 1 + width/12 {
			var c choice
			spare, from := room-(shares-n)-n*width, 0
			for i := range n {
				errors := (shares+i)/n - 1
				length, slack := errors+width, (spare+i)/n
				start := from + rarest(odds[from:from+length+slack], length)
				c.parts = append(c.parts, part{start, length, errors})
				c.hits += kernel.Block * fireRate(odds[start:start+length], errors, spec.Mode)
				from += length + slack + gap
			}
			c.cost = planCost(spec.Level, c.parts, distinct(spec.Pattern, c.parts))
			choices = append(choices, c)
		}
	}
	return choices
}

// rarest returns the start of the least likely run of the given length.
func rarest(odds []float64, length int) (start int) {
	change, least := 1.0, 1.0
	for i := length; i < len(odds); i++ {
		if change = min(change*odds[i]/odds[i-length], 1e100); change < least {
			change, start = 1, i-length+1
		}
	}
	return start
}

// fireRate bounds the chance that a probe fires at a position of random text,
// by running its automaton on probabilities.
func fireRate(odds []float64, errors int, mode kernel.Mode) float64 {
	width := len(odds) - errors
	var live [kernel.MaxWidth + 2]float64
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

func planCost(level kernel.Level, parts []part, classes int) float64 {
	states := 0
	for _, p := range parts {
		states += (p.errors+1)*(p.length-p.errors) + 2 // the 2 is for setting out and reporting
	}
	groups := min(math.Ceil(float64(classes)/8), maxGroups)
	return groups*groupCost[level.Resolve()] + float64(states)*stateCost[level.Resolve()]
}

func newPlan(spec *Spec, parts []part, decide bool) *plan {
	p := &plan{decides: decide}
	owners, owned := new(kernel.Owners), decide
	classOf := map[string]int{}
	class := func(position Position) uint8 {
		ascii, squeezed := position.symbols(false), position.symbols(true)
		key := string(ascii) + "\xff" + string(squeezed)
		number, known := classOf[key]
		if !known {
			number = len(classOf)
			classOf[key] = number
			if number/8 == len(p.ascii) && len(p.ascii) < maxGroups {
				p.ascii, p.squeezed = append(p.ascii, kernel.Classes{}), append(p.squeezed, kernel.Classes{})
			}
			// Past the last group, characters share a class.
			owned = p.squeezed[number/8%maxGroups].Add(number%8, squeezed) && owned && position.claim(owners)
			exact := p.ascii[number/8%maxGroups].Add(number%8, ascii)
			p.decides = p.decides && exact && number < 8*maxGroups
		}
		return uint8(number % (8 * maxGroups))
	}
	if decide {
		class(Position{Chars: []rune{'\n'}})
	}
	for _, part := range parts {
		probe := kernel.Probe{Errors: part.errors}
		for _, position := range spec.Pattern[part.start:][:part.length] {
			probe.Classes = append(probe.Classes, class(position))
			if slices.Contains(position.Chars, '\n') || slices.Contains(position.Chars, '\r') {
				p.decides = false // the streams hold line ends, which are not text
			}
		}
		p.probes = append(p.probes, probe)
	}
	if owned && p.decides {
		p.owners = owners
	}
	p.cost = planCost(spec.Level, parts, len(classOf))
	return p
}

// frequency guesses how often the position matches a character of prose or code.
func (p Position) frequency() float64 {
	// Per mille, a to z.
	letters := [26]float64{62, 13, 26, 30, 95, 18, 15, 36, 58, 2, 6, 33, 20, 54, 58, 19, 2, 52, 52, 68, 23, 8, 13, 3, 14, 2}
	sum := 1.0
	for _, r := range p.Chars {
		switch {
		case r == ' ':
			sum += 200
		case 'a' <= r && r <= 'z':
			sum += letters[r-'a']
		case 'A' <= r && r <= 'Z':
			sum += 2 + letters[r-'A']/10
		case r >= utf8.RuneSelf:
			sum += 40
		default:
			sum += 15
		}
	}
	return min(sum/1000, 1)
}
