package sieve

import (
	"bytes"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/text/chars"
)

// wordClasses hold the word characters of ASCII between them. Each is a product of nibbles, and so
// exact. In a plan for whole words they are classes 1 to 4.
var wordClasses = [...]string{"0123456789", "ABCDEFGHIJKLMNOabcdefghijklmno", "PQRSTUVWXYZpqrstuvwxyz", "_"}

const (
	// gapStream follows the streams of the classes, and has the positions that are not in a word.
	gapStream = maxClasses

	statesPerGate = 2  // a gate costs as much as so many states of a probe
	gapCost       = 30 // cycles for each block, to find the gaps and test the hits against them
)

// circuits take the place of a plan's probes, and follow weights and anchors.
type circuits struct {
	rules   Rules
	exact   kernel.Circuit
	lenient kernel.Circuit // for squeezed text that the exact one could misread; if nil, all of it is passed
}

// newRulesPlan returns the plan that decides matches under the spec's rules, or nil if there is none.
func newRulesPlan(spec *Spec) *plan {
	rules := *spec.Rules
	table := newClassTable()
	table.number(Position{Chars: []rune{chars.LineFeed}})
	if rules.WholeWords {
		for _, members := range wordClasses {
			table.number(Position{Chars: []rune(members)})
		}
	}
	if len(spec.Pattern) > kernel.MaxGates {
		return nil
	}
	var classes []uint8
	for _, position := range spec.Pattern {
		classes = append(classes, table.number(position))
	}
	swaps := spec.Mode == kernel.Damerau
	exact := newCircuit(classes, rules, swaps)
	if exact == nil || len(table.numbers) > maxClasses {
		return nil
	}

	p := &plan{ascii: table.ascii, squeezed: table.squeezed}
	p.circuits = &circuits{rules, exact, newCircuit(classes, rules.lenient(), swaps)}
	p.history = len(classes) + rules.Bound/rules.Insert + 2
	p.decides = table.exactInASCII && !slices.ContainsFunc(spec.Pattern, Position.matchesLineEnd)
	if p.decides && table.exactIfOwned && !rules.WholeWords {
		p.owners = &table.owners
	}
	p.cost = planCost(spec.Level, nil, len(table.numbers))
	p.cost += float64(statesPerGate*len(exact)) * stateCost[spec.Level.Resolve()]
	if rules.WholeWords {
		p.cost += gapCost
	}
	return p
}

// runCircuits sets the hits of the chunk.
func (s *Scan) runCircuits(c *circuits, tiles int) {
	// The CR of a CRLF is not text. Taking it for a substitute matters if a deletion costs more.
	if c.rules.Substitute < c.rules.Delete && bytes.IndexByte(s.text[s.start:s.end], '\r') >= 0 {
		s.decided = false
	}
	run := func(circuit kernel.Circuit) {
		s.fired = circuit.Run(s.sieve.level, s.streams[:], s.breaks(), &s.hits, tiles, &s.work)
	}
	misread := s.squeezed && !s.decided
	switch {
	case misread && c.lenient == nil:
		s.squeezed = false
		s.positions = s.end - s.start
		s.passAll()
	case misread:
		run(c.lenient)
	case c.rules.WholeWords:
		s.findGaps()
		run(c.exact)
		s.keepHitsBeforeGaps()
	default:
		run(c.exact)
	}
}

// findGaps fills the gapStream, in ASCII text.
func (s *Scan) findGaps() {
	words := (*[len(wordClasses)]kernel.Stream)(s.streams[1:])
	gaps := &s.streams[gapStream]
	for w := range gaps[:(s.positions+63)/64] {
		gaps[w] = ^(words[0][w] | words[1][w] | words[2][w] | words[3][w])
	}
}

// keepHitsBeforeGaps removes the hits that a word character follows. What pads the text is a gap.
func (s *Scan) keepHitsBeforeGaps() {
	gaps := &s.streams[gapStream]
	var next uint64 // its lowest bit is for the position after word w
	if s.end == len(s.text) || !chars.IsWord(rune(s.text[s.end])) {
		next = 1
	}
	for w := (s.positions - 1) / 64; w >= 0; w-- {
		s.hits[w] &= gaps[w]>>1 | next<<63
		next = gaps[w]
	}
}
