package regex

import (
	"slices"
	"unicode"

	"github.com/approx/approx/internal/text/chars"
)

// A word is a string of symbols, each of which stands for a character or for a set of them.
type word = []rune

// A speller writes out the strings of parts of an expression, as long as they are few and short.
// A list of words is sorted and has no duplicates; nil means that there are too many.
type speller struct {
	symbols   func(*charSet) []rune // those that together stand for the set, or nil
	maxWords  int
	maxLength int
	effort    int // the symbols that may yet be written; without any, all lists are too long
}

// onlyEmpty is the list that has just the empty word.
func onlyEmpty() []word { return []word{{}} }

// tidy sorts words and drops the duplicates. It returns nil if too many are left.
func (s *speller) tidy(words []word) []word {
	slices.SortFunc(words, slices.Compare)
	words = slices.CompactFunc(words, slices.Equal)
	if len(words) > s.maxWords {
		return nil
	}
	return words
}

// product returns each of heads followed by each of tails.
func (s *speller) product(heads, tails []word) []word {
	if len(heads)*len(tails) > 2*s.maxWords {
		return nil
	}
	var words []word
	for _, head := range heads {
		for _, tail := range tails {
			s.effort -= len(head) + len(tail) + 1
			if len(head)+len(tail) > s.maxLength || s.effort < 0 {
				return nil
			}
			words = append(words, slices.Concat(head, tail))
		}
	}
	return s.tidy(words)
}

// union returns the words of all lists.
func (s *speller) union(lists ...[]word) []word {
	if slices.ContainsFunc(lists, func(words []word) bool { return words == nil }) {
		return nil
	}
	return s.tidy(slices.Concat(lists...))
}

// powers returns the words that are from least to most of the given ones in a row.
func (s *speller) powers(words []word, least, most int) []word {
	if most == unlimited {
		return nil
	}
	factor := words
	result := onlyEmpty()
	for i := 0; i < most && result != nil; i++ {
		if i == least {
			factor = s.union(words, onlyEmpty())
		}
		result = s.product(result, factor)
	}
	return result
}

// spell returns all strings of n. It takes every assertion to hold.
func (s *speller) spell(n *node) []word {
	switch n.kind {
	case character:
		var words []word
		for _, symbol := range s.symbols(n.set) {
			words = append(words, word{symbol})
		}
		return s.tidy(words)
	case choice:
		var lists [][]word
		for _, child := range n.children {
			lists = append(lists, s.spell(child))
		}
		return s.union(lists...)
	case repeat:
		return s.powers(s.spell(n.children[0]), n.min, n.max)
	}
	return s.spellAll(n.children)
}

// spellAll returns all strings of some nodes in a row. Halving keeps the copying to O(n log n).
func (s *speller) spellAll(nodes []*node) []word {
	switch len(nodes) {
	case 0:
		return onlyEmpty()
	case 1:
		return s.spell(nodes[0])
	}
	half := len(nodes) / 2
	return s.product(s.spellAll(nodes[:half]), s.spellAll(nodes[half:]))
}

// maxLiteralClass is the most characters in a class that is written out as literals.
const maxLiteralClass = 26

// asWritten returns the members of a small set.
func asWritten(set *charSet) []rune {
	members, _ := set.members(unicode.MaxRune, maxLiteralClass)
	return members
}

// folded returns one case of each member of a small set.
func folded(set *charSet) []rune {
	members := asWritten(set)
	for i, r := range members {
		members[i] = chars.Fold(r)
	}
	slices.Sort(members)
	return slices.Compact(members)
}

// inAllCases is folded for a set that has each of its members in every case, and nil for another.
func inAllCases(set *charSet) []rune {
	for _, r := range asWritten(set) {
		if !set.has(unicode.SimpleFold(r)) {
			return nil
		}
	}
	return folded(set)
}

// Literals returns the strings of an expression that is no more than a list of them, and says
// whether they match in any case. It returns nil for other expressions.
func (e *Expr) Literals() (literals []string, ignoreCase bool) {
	isSpecial := func(s state) bool { return s.exact || s.needs&^always != 0 }
	if slices.ContainsFunc(e.forward, isSpecial) {
		return nil, false
	}
	// A list has no more strings than states, unlike a product of choices such as \d{9}.
	spell := func(symbols func(*charSet) []rune) []word {
		size := len(e.forward)
		s := speller{symbols: symbols, maxWords: size, maxLength: size, effort: 64 * size}
		return s.spell(e.root)
	}
	hasCases := func(set *charSet) bool { return len(folded(set)) < len(asWritten(set)) }
	if slices.ContainsFunc(e.sets, hasCases) {
		if words := spell(inAllCases); words != nil {
			return e.asStrings(words), true
		}
	}
	return e.asStrings(spell(asWritten)), false
}

// asStrings returns words of characters as strings. It returns nil if one would not be read back as
// the same characters, as happens when an accent joins a letter or stray bytes form a sequence.
func (e *Expr) asStrings(words []word) []string {
	var encoded []string
	for _, w := range words {
		text := encode(w)
		normal, _ := e.form.Apply(text)
		if !slices.Equal(chars.Decode(nil, normal), w) {
			return nil
		}
		encoded = append(encoded, string(text))
	}
	return encoded
}
