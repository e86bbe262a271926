// Package slips is a noisy-channel model of typing: how unlikely it is that someone who meant
// one word wrote another. Costs are negative logarithms of odds, so they add up.
package slips

import (
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/spell/internal/english"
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
	WrongWeakVowel // a, e or i for another of them, or y for i
	WrongSound
	WrongAccent
	Omitted
	OmittedVowel
	OmittedE
	OmittedInDiphthong // a vowel next to another
	OmittedInCluster   // a consonant next to another
	OmittedEcho        // a consonant that stands two places away too
	OmittedDouble
	OmittedApostrophe
	OmittedSpace
	Added
	AddedVowel
	AddedE
	AddedNeighbour
	AddedEcho // of a letter two places away
	AddedDouble
	Swapped
	SwappedVowels
	SwappedConsonants

	// Where a slip is.
	AtStart
	WrongAtEnd
	OmittedAtEnd
	AddedAtEnd
	OmittedInRun // right after another omission
	AddedInRun

	// How the two words compare as wholes.
	SameLetters  // all the letters are there, in another order
	OtherSound   // their sound keys differ
	FurtherSound // for each error between the keys after the first
	OtherEnding  // beside another slip, the last letter is missing or added: people seldom get both wrong

	// What kind of word was meant.
	Rarity     // for each factor of e by which the word is rarer
	CommonWord // these three stand in where a dictionary has no counts
	InflectedWord
	RareWord
	Name // someone who meant one would most likely have given it its capital
	Possessive
	CountedPair // two words, which are rarer than the rarer of them
	Fragment    // of two words, a short and rare one
	Count
)

// A Model has the cost of each slip.
type Model [Count]float64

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
	weakVowels = pairs("ae ai ei iy")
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
	vowels := english.IsVowel(meant) && english.IsVowel(typed)
	switch {
	case max(meant, typed) >= utf8.RuneSelf && bare(meant) == bare(typed):
		return WrongAccent
	case weakVowels.has(meant, typed):
		return WrongWeakVowel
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

// bare returns the letter that is typed for r where a keyboard lacks it.
func bare(r rune) rune {
	if r == 'ß' {
		return 's'
	}
	return chars.Bare(r)
}

func omitted(meant []rune, i int) Slip {
	r := meant[i]
	before, after := at(meant, i-1), at(meant, i+1)
	switch {
	case r == before || r == after:
		return OmittedDouble
	case r == '\'':
		return OmittedApostrophe
	case r == ' ':
		return OmittedSpace
	case english.IsVowel(r) && (english.IsVowel(before) || english.IsVowel(after)):
		return OmittedInDiphthong
	case r == 'e':
		return OmittedE
	case english.IsVowel(r):
		return OmittedVowel
	case r == at(meant, i-2) || r == at(meant, i+2):
		return OmittedEcho
	case english.IsConsonant(before) || english.IsConsonant(after):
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
	case r == 'e':
		return AddedE
	case english.IsVowel(r):
		return AddedVowel
	case neighbours.has(r, before) || neighbours.has(r, after):
		return AddedNeighbour
	}
	return Added
}

func swapped(a, b rune) Slip {
	switch {
	case english.IsVowel(a) && english.IsVowel(b):
		return SwappedVowels
	case english.IsConsonant(a) && english.IsConsonant(b):
		return SwappedConsonants
	}
	return Swapped
}
