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

var neighbours, alike = func() (neighbours, alike relation) {
	rows := []string{"qwertyuiop", "asdfghjkl", "zxcvbnm", ""}
	for y, row := range rows[:3] {
		for x := range len(row) {
			for _, other := range row[min(x+1, len(row)):min(x+2, len(row))] + rows[y+1][min(max(x-1, 0), len(rows[y+1])):min(x+1, len(rows[y+1]))] {
				neighbours.add(row[x], byte(other))
			}
		}
	}
	for pair := range strings.FieldsSeq("cs ck cq kq sz cx sx ct st gj cg fv dt bp mn vw uw lr") {
		alike.add(pair[0], pair[1])
	}
	return neighbours, alike
}()

func at(word []rune, i int) rune {
	if i < 0 || i >= len(word) {
		return 0
	}
	return word[i]
}

func wrong(meant, typed rune) Slip {
	switch vowels := isVowel(meant) && isVowel(typed); {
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
	switch r, before, after := meant[i], at(meant, i-1), at(meant, i+1); {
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
	switch r, before, after := typed[j], at(typed, j-1), at(typed, j+1); {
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
