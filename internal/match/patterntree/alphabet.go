package patterntree

import (
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// An Alphabet gives each character of some patterns a symbol of one byte. Characters that can match
// have the same one, and past 255 so do others. All characters that no pattern has are foreign.
type Alphabet struct {
	symbols []byte // by character
}

// foreign is the symbol that matches nothing.
const foreign = 0

// NewAlphabet returns the alphabet of the patterns. If any of them ignores case, it does for all.
func NewAlphabet(patterns []Pattern) *Alphabet {
	ignoreCase := slices.ContainsFunc(patterns, func(p Pattern) bool { return p.IgnoreCase })
	a := &Alphabet{symbols: make([]byte, utf8.RuneSelf)}
	distinct := 0
	for _, p := range patterns {
		for _, r := range p.Chars {
			if a.symbol(r) != foreign {
				continue
			}
			same := []rune{r}
			if ignoreCase {
				same = chars.Cases(nil, r)
			}
			for _, c := range same {
				a.set(c, byte(1+distinct%255))
			}
			distinct++
		}
	}
	return a
}

func (a *Alphabet) set(r rune, symbol byte) {
	missing := int(r) + 1 - len(a.symbols)
	if missing > 0 {
		a.symbols = append(a.symbols, make([]byte, missing)...)
	}
	a.symbols[r] = symbol
}

func (a *Alphabet) symbol(r rune) byte {
	if uint(r) < uint(len(a.symbols)) {
		return a.symbols[r]
	}
	return foreign
}

// Symbols returns the symbols of each pattern. They lie in one array, for the sake of the cache.
func (a *Alphabet) Symbols(patterns []Pattern) [][]byte {
	total := 0
	for _, p := range patterns {
		total += len(p.Chars)
	}
	memory := make([]byte, 0, total)
	all := make([][]byte, len(patterns))
	for i, p := range patterns {
		start := len(memory)
		for _, r := range p.Chars {
			memory = append(memory, a.symbol(r))
		}
		all[i] = memory[start:]
	}
	return all
}

// Odds estimates the chance that two characters of a text are equal, from a sample of the patterns.
// It tells DNA, at a quarter, from prose, at about 0.07.
func Odds(patterns []Pattern) float64 {
	var counts [256]float64
	var total, equalPairs float64
	for i := 0; i < len(patterns); i += 1 + len(patterns)/100 {
		some := patterns[i].Chars
		for _, r := range some[:min(len(some), 200)] {
			equalPairs += counts[byte(r)]
			counts[byte(r)]++
			total++
		}
	}
	// Few characters say little, so the estimate starts from a hundred pairs of prose.
	return (equalPairs + 7) / (total*(total-1)/2 + 100)
}
