package sieve

import (
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/text/chars"
)

// Costs in processor cycles for each kernel.Block of text, and for each candidate.
// Only their ratios matter. Those of NEON are not measured, but scaled from counts of instructions.
var (
	groupCost = [...]float64{kernel.Portable: 480, kernel.AVX2: 70, kernel.AVX512: 22, kernel.NEON: 180}
	stateCost = [...]float64{kernel.Portable: 15, kernel.AVX2: 4.5, kernel.AVX512: 1.5, kernel.NEON: 11}
	// What squeezing costs more with owners. With AVX-512 that is less than a few hits.
	ownersCost = [...]float64{kernel.Portable: 1000, kernel.AVX2: 190, kernel.AVX512: 0, kernel.NEON: 250}
)

const (
	candidateCost      = 300
	checkCyclesPerByte = 6
	unsievedCost       = 12 * kernel.Block // for each 64 characters of the pattern

	// Classes come in groups of eight. Past the last group, positions share a class.
	maxGroups  = 4
	maxClasses = 8 * maxGroups
)

// checkWords returns how many words the bit-parallel check of a pattern steps, on most text.
func checkWords(length, errors int) int { return 1 + min(errors/40, length/64) }

// checkCost predicts the cycles that a candidate takes. The check reads twice the pattern's length.
func checkCost(length, errors int) int {
	return max(candidateCost, 20*length*checkWords(length, errors))
}

// A plan is a set of probes and the classes that they read.
type plan struct {
	probes          []kernel.Probe
	circuits        *circuits        // in place of probes
	shiftOr         *shiftOr         // in place of streams, in the chunks that it applies to
	ascii, squeezed []kernel.Classes // by group, for the two kinds of chunk
	history         int              // a probe must read so many characters before its hits are right
	decides         bool             // in ASCII text, a hit is a match; class 0 is the line end
	owners          *kernel.Owners   // if set, it also decides simple UTF-8
	cost            float64
}

// planCost predicts the cycles for each block.
func planCost(level kernel.Level, parts []part, classes int) float64 {
	states := 0
	for _, p := range parts {
		states += (p.errors+1)*(p.length-p.errors) + 2 // the 2 is for setting out and reporting
	}
	groups := min((classes+7)/8, maxGroups)
	level = level.Resolve()
	return float64(groups)*groupCost[level] + float64(states)*stateCost[level]
}

// newPlan returns the plan with a probe for each part. If decide is set, a hit of a probe
// is a match, provided that its classes turn out to be exact.
func newPlan(spec *Spec, parts []part, decide bool) *plan {
	p := new(plan)
	classes := newClassTable()
	if decide {
		classes.number(Position{Chars: []rune{chars.LineFeed}})
	}
	for _, part := range parts {
		probe := kernel.Probe{Errors: part.errors}
		for _, position := range spec.Pattern[part.start:][:part.length] {
			probe.Classes = append(probe.Classes, classes.number(position))
			if position.matchesLineEnd() {
				decide = false // the streams hold line ends, which are not text
			}
		}
		p.probes = append(p.probes, probe)
		p.history = max(p.history, part.length+part.errors+1)
	}
	p.ascii = classes.ascii
	p.squeezed = classes.squeezed
	p.decides = decide && classes.exactInASCII
	if p.decides && classes.exactIfOwned {
		p.owners = &classes.owners
	}
	p.cost = planCost(spec.Level, parts, len(classes.numbers))
	if p.owners != nil && slices.ContainsFunc(spec.Pattern, Position.beyondASCII) {
		p.cost += ownersCost[spec.Level.Resolve()]
	}
	cost, better := byShiftOr(spec.Level, parts, p.cost)
	if better && !p.decides {
		p.cost = cost
		p.shiftOr = newShiftOr(spec.Pattern, parts)
	}
	return p
}

// A classTable gives each distinct position a class.
type classTable struct {
	numbers         map[string]int
	ascii, squeezed []kernel.Classes
	owners          kernel.Owners
	// A class is exact if it holds no character that its position lacks. These are of all classes:
	// in ASCII text, and in text that was squeezed with the owners.
	exactInASCII, exactIfOwned bool
}

func newClassTable() *classTable {
	return &classTable{numbers: map[string]int{}, exactInASCII: true, exactIfOwned: true}
}

// number returns the position's class, and adds it if it is new.
func (t *classTable) number(position Position) uint8 {
	ascii := position.symbols(false)
	squeezed := position.symbols(true)
	// Two characters may have one symbol, so a position claims its own even if its class is known.
	if !position.claim(&t.owners) {
		t.exactIfOwned = false
	}
	key := string(ascii) + "\xff" + string(squeezed)
	number, known := t.numbers[key]
	if !known {
		number = len(t.numbers)
		t.numbers[key] = number
		t.add(number, ascii, squeezed)
	}
	return uint8(number % maxClasses)
}

func (t *classTable) add(number int, ascii, squeezed []byte) {
	group := number % maxClasses / 8
	if group == len(t.ascii) {
		t.ascii = append(t.ascii, kernel.Classes{})
		t.squeezed = append(t.squeezed, kernel.Classes{})
	}
	exact := t.ascii[group].Add(number%8, ascii)
	t.exactInASCII = t.exactInASCII && exact && number < maxClasses
	exact = t.squeezed[group].Add(number%8, squeezed)
	t.exactIfOwned = t.exactIfOwned && exact
}
