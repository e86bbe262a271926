// Package slips is a noisy-channel model of typing: how unlikely it is that someone who meant
// one word wrote another. Costs are negative logarithms of odds, so they add up.
package slips

import (
	"strings"

	"github.com/approx/approx/internal/text/chars"
)

// A Slip is a kind of error, or a circumstance of one.
type Slip uint8

// The slips. Keys, vowels and sounds are those of English on a QWERTY keyboard. In other
// scripts only doubling, swaps, accents and position count.
const (
	none Slip = iota
	WrongLetter
	WrongNeighbour
	WrongVowel
	WrongVowelNeighbour
	WrongSound
	WrongAccent
	Omitted
	OmittedVowel
	OmittedInCluster // a consonant next to another
	OmittedDouble
	Added
	AddedVowel
	AddedNeighbour
	AddedEcho // of a letter two places away
	AddedDouble
	Swapped
	SwappedVowels
	SwappedConsonants
	AtStart
	WrongAtEnd
	OmittedAtEnd
	AddedAtEnd
	SameLetters // all the letters are there, in another order
	Rarity      // for each factor of e by which the word is rarer
	Count
)

// A Model has the cost of each slip.
type Model [Count]float64

func isVowel(r rune) bool { return strings.ContainsRune("aeiouy", r) }

func isConsonant(r rune) bool { return 'a' <= r && r <= 'z' && !isVowel(r) }

// A relation has a bit for each pair of letters from a to z.
type relation [26]uint32

func (rel *relation) add(a, b byte) {
	rel[a-'a'] |= 1 << (b - 'a')
	rel[b-'a'] |= 1 << (a - 'a')
}

func (rel *relation) has(a, b rune) bool {
	return uint(a-'a') < 26 && uint(b-'a') < 26 && rel[a-'a']>>(b-'a')&1 != 0
}

var (
	neighbours = keyboard("qwertyuiop", "asdfghjkl", "zxcvbnm")
	alike      = pairs("cs ck cq kq sz cx sx ct st gj cg fv dt bp mn vw uw lr")
)

// keyboard relates the keys that touch. Each row lies half a key to the right of the one above.
func keyboard(rows ...string) (touching relation) {
	for y, row := range rows {
		for x := range len(row) {
			if x > 0 {
				touching.add(row[x], row[x-1])
			}
			if y > 0 {
				touching.add(row[x], rows[y-1][x])
				touching.add(row[x], rows[y-1][x+1])
			}
		}
	}
	return touching
}

func pairs(list string) (related relation) {
	for pair := range strings.FieldsSeq(list) {
		related.add(pair[0], pair[1])
	}
	return related
}

// at returns a letter of word, or 0 outside it.
func at(word []rune, i int) rune {
	if i < 0 || i >= len(word) {
		return 0
	}
	return word[i]
}

func wrong(meant, typed rune) Slip {
	vowels := isVowel(meant) && isVowel(typed)
	switch {
	case chars.Bare(meant) == chars.Bare(typed):
		return WrongAccent
	case vowels && neighbours.has(meant, typed):
		return WrongVowelNeighbour
	case vowels:
		return WrongVowel
	case alike.has(meant, typed):
		return WrongSound
	case neighbours.has(meant, typed):
		return WrongNeighbour
	}
	return WrongLetter
}

func omitted(meant []rune, i int) Slip {
	r := meant[i]
	before, after := at(meant, i-1), at(meant, i+1)
	switch {
	case r == before || r == after:
		return OmittedDouble
	case isVowel(r):
		return OmittedVowel
	case isConsonant(before) || isConsonant(after):
		return OmittedInCluster
	}
	return Omitted
}

func added(typed []rune, j int) Slip {
	r := typed[j]
	before, after := at(typed, j-1), at(typed, j+1)
	switch {
	case r == before || r == after:
		return AddedDouble
	case r == at(typed, j-2) || r == at(typed, j+2):
		return AddedEcho
	case isVowel(r):
		return AddedVowel
	case neighbours.has(r, before) || neighbours.has(r, after):
		return AddedNeighbour
	}
	return Added
}

func swapped(a, b rune) Slip {
	switch {
	case isVowel(a) && isVowel(b):
		return SwappedVowels
	case isConsonant(a) && isConsonant(b):
		return SwappedConsonants
	}
	return Swapped
}
