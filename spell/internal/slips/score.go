package slips

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/spell/internal/english"
)

// A Guess is a word that may have been meant.
type Guess struct {
	Word   string // in lower case; two words have a space between them
	Count  int64
	IsName bool // it has a capital, and the typed word has none
}

// A Scorer weighs the guesses for one typed word. It is not safe for concurrent use.
type Scorer struct {
	aligner      Aligner
	word         string
	typed, meant []rune
	typedSound   []byte
	meantSound   []byte
	row          []int
}

// Reset starts on another typed word, in lower case.
func (s *Scorer) Reset(model *Model, typed string) {
	s.aligner.Model = model
	s.word = typed
	s.typed = appendRunes(s.typed[:0], typed)
	s.typedSound = english.Sound(s.typedSound[:0], typed)
}

func appendRunes(dst []rune, word string) []rune {
	for _, r := range word {
		dst = append(dst, r)
	}
	return dst
}

// Cost returns how unlikely it is that g is typed so, and that g is meant at all.
func (s *Scorer) Cost(g Guess) (slips, rarity float64) {
	for slip, amount := range s.Features(g) {
		if Slip(slip) < Rarity {
			slips += amount * s.aligner.Model[slip]
		} else {
			rarity += amount * s.aligner.Model[slip]
		}
	}
	return slips, rarity
}

// Features returns how much of each slip and circumstance it takes to explain the typed word by g.
func (s *Scorer) Features(g Guess) (amounts Model) {
	s.meant = appendRunes(s.meant[:0], g.Word)
	found, _ := s.aligner.Explain(s.meant, s.typed)
	errors := 0
	for _, slip := range found {
		amounts[slip]++
		if slip < AtStart {
			errors++
		}
	}
	if errors > 1 {
		amounts[OtherEnding] = amounts[OmittedAtEnd] + amounts[AddedAtEnd]
	}
	s.meantSound = english.Sound(s.meantSound[:0], g.Word)
	if len(s.typedSound) > 0 && len(s.meantSound) > 0 {
		distance := s.soundDistance()
		amounts[OtherSound] = float64(min(distance, 1))
		amounts[FurtherSound] = float64(max(distance-1, 0))
	}
	if g.IsName {
		amounts[Name] = 1
	}
	if strings.HasSuffix(g.Word, "'s") && !strings.Contains(s.word, "'") {
		amounts[Possessive] = 1
	}
	addRarity(&amounts, g)
	return amounts
}

// addRarity goes by the dictionary's count if there is one. In a list without counts, a word has 1,
// or 2 if it is there in two cases.
func addRarity(amounts *Model, g Guess) {
	hasCount := g.Count > 2
	amounts[Rarity] = -math.Log1p(float64(g.Count))
	if hasCount && strings.Contains(g.Word, " ") {
		amounts[CountedPair] = 1
	}
	for word := range strings.SplitSeq(g.Word, " ") {
		if len(word) < len(g.Word) && IsFragment(word) {
			amounts[Fragment]++
		}
		if !hasCount {
			amounts[rarities[english.FrequencyOf(word)]]++
		}
	}
	amounts[none] = 0
}

// IsFragment reports whether word is so short and rare that it is in the dictionary by chance.
func IsFragment(word string) bool {
	return utf8.RuneCountInString(word) <= 3 && english.FrequencyOf(word) == english.Rare
}

var rarities = [...]Slip{
	english.Basic: none, english.Common: CommonWord, english.Inflected: InflectedWord, english.Rare: RareWord,
}

// soundDistance returns the edit distance of the two sound keys.
func (s *Scorer) soundDistance() int {
	row := slices.Grow(s.row[:0], len(s.typedSound)+1)[:len(s.typedSound)+1]
	s.row = row
	for j := range row {
		row[j] = j
	}
	for _, meant := range s.meantSound {
		diagonal := row[0]
		row[0]++
		for j, typed := range s.typedSound {
			if meant != typed {
				diagonal++
			}
			best := min(diagonal, row[j]+1, row[j+1]+1)
			diagonal = row[j+1]
			row[j+1] = best
		}
	}
	return row[len(row)-1]
}
