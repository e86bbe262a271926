// Package sieve finds, on the vector path, the places where a pattern may match
// with k errors. It never misses one.
//
// Text is handled in chunks. A chunk becomes one bit stream for each class of
// characters in the pattern, after squeezing UTF-8 to a byte a character if it is
// not ASCII. Probes then run over the streams: automata for parts of the pattern
// whose error allowances add up so that every match fires at least one. The plans
// range from k+1 exact pieces to one probe for the whole pattern. The latter
// decides ASCII and most two-byte text by itself, so lines that match often need no second look.
// With weights or word anchors, a circuit that follows them takes that place.
// Portable code finds exact pieces without streams (shiftor.go).
//
// A sieve starts with the plan that letter frequencies predict to be cheapest,
// and moves to a stricter one while the text fires it too often.
package sieve

import (
	"slices"
	"sync/atomic"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/text/chars"
)

// A Position is the set of characters that one character of the pattern matches.
type Position struct {
	Chars []rune
	Wide  bool    // it may also match any character beyond ASCII
	Odds  float64 // that it matches a character of the text; 0 guesses for prose and code
}

// A Spec describes what to look for.
type Spec struct {
	Pattern []Position
	Errors  int
	Mode    kernel.Mode
	// Plain says that any substring within Errors is a match: there are no
	// weights or anchors that the sieve does not know of.
	Plain bool
	Rules *Rules       // if it is not plain, and they can say why
	Level kernel.Level // the zero value is the best that the processor has
}

// A Sieve is safe for concurrent use.
type Sieve struct {
	level     kernel.Level
	mode      kernel.Mode
	validOnly bool // Squeeze could drop an invalid byte that the pattern matches
	plans     ladder
	checkCost int // of a candidate, if that is more than candidateCost
	// What scans have learnt about the text. It affects speed only.
	rung, loss atomic.Int64
}

// New returns a sieve, or nil if none would be cheaper than reading all the text.
func New(spec Spec) *Sieve {
	s := &Sieve{level: spec.Level.Resolve(), mode: spec.Mode, plans: newLadder(&spec)}
	if len(s.plans) == 0 {
		return nil
	}
	s.checkCost = checkCost(len(spec.Pattern), spec.Errors)
	s.validOnly = slices.ContainsFunc(spec.Pattern, Position.matchesInvalid)
	return s
}

// hitCost predicts the cycles that the check of a hit takes.
func (s *Sieve) hitCost() int { return max(candidateCost, s.checkCost) }

func (p Position) matchesInvalid() bool {
	return p.Wide || slices.ContainsFunc(p.Chars, chars.IsInvalid)
}

// beyondASCII reports whether the position is for text that has to be squeezed.
func (p Position) beyondASCII() bool { return len(p.Chars) > 0 && slices.Min(p.Chars) >= utf8.RuneSelf }

func (p Position) matchesLineEnd() bool { return slices.ContainsFunc(p.Chars, chars.InLineEnd) }

// claim reports whether the position's characters, and they alone, can have their symbols.
func (p Position) claim(owners *kernel.Owners) bool {
	return !p.Wide && !slices.ContainsFunc(p.Chars, func(r rune) bool { return !owners.Claim(r) })
}

// symbols returns the position's class, sorted: in ASCII text, or in squeezed text.
func (p Position) symbols(squeezed bool) []byte {
	var set []byte
	for _, r := range p.Chars {
		if r < utf8.RuneSelf || squeezed {
			set = append(set, kernel.Symbol(r))
		}
	}
	if squeezed && p.Wide {
		for r := range rune(64) {
			set = append(set, kernel.Symbol(utf8.RuneSelf+r))
		}
	}
	slices.Sort(set)
	return slices.Compact(set)
}
