package regex

import (
	"math"

	"github.com/approx/approx/internal/machine/kernel"
)

// A Needle is a literal to look up in an index, in any case and with at most so many errors.
type Needle struct {
	Text   string
	Errors int
}

// Needles returns literals of which every match holds one, or nil if there are none that say much.
func (m *Matcher) Needles() []Needle {
	p := planner{
		speller:  speller{symbols: folded, maxWords: 100, maxLength: 32}, // two digits can be written out
		estimate: estimateLookUp,
		swaps:    m.rules.mode() == kernel.Damerau,
	}
	const textSize = 1e8 // about that of a shard
	probes := p.plan(m.expr.root, m.rules.errors()).cheapest(textSize)

	var words []word
	for _, probe := range probes {
		if indexedLength(probe.word)-probe.errors < 2 {
			return nil
		}
		words = append(words, probe.word)
	}
	var needles []Needle
	for i, text := range m.expr.asStrings(words) {
		needles = append(needles, Needle{text, probes[i].errors})
	}
	return needles
}

// estimateLookUp guesses the steps that an index takes to find a literal, and its share of the text.
// A hit costs about as much as a step.
func estimateLookUp(p probe) (steps, hits float64) {
	// What people search for is far more common than a random string, so a character is taken to
	// rule out only half of the places. That favours long needles.
	const narrowing = 0.5
	length := indexedLength(p.word)
	if length <= p.errors {
		return 0, math.Inf(1)
	}
	hits = math.Pow(narrowing, float64(length-p.errors))
	for i := range p.errors {
		hits *= float64(length-i) / float64(i+1) // the places of the errors
	}
	return float64(length * (p.errors + 1) * (p.errors + 1)), hits
}

// indexedLength counts the characters that a text index knows: all but white space and hyphens.
func indexedLength(w word) (length int) {
	for _, r := range w {
		if r > ' ' && r != '-' {
			length++
		}
	}
	return length
}
