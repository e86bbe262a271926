package hunspell

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A letterCase says where a word has its capitals.
type letterCase int

const (
	lowerCase   letterCase = iota // nowhere
	capitalised                   // at the start only
	allCapitals                   // wherever it can; ß has no capital
	mixedCase
)

func letterCaseOf(word string) letterCase {
	capitals := 0
	startsWithCapital := false
	hasSmall := false
	for i, c := range word {
		switch {
		case 'a' <= c && c <= 'z':
			hasSmall = true
		case unicode.IsUpper(c):
			capitals++
			startsWithCapital = startsWithCapital || i == 0
		case !hasSmall:
			hasSmall = unicode.ToUpper(c) != c
		}
	}
	switch {
	case capitals == 0:
		return lowerCase
	case capitals == 1 && startsWithCapital:
		return capitalised
	case !hasSmall:
		return allCapitals
	}
	return mixedCase
}

func (d *Dictionary) lower(word string) string {
	if d.casing == nil {
		return strings.ToLower(word)
	}
	return strings.ToLowerSpecial(d.casing, word)
}

// capitalise makes the first letter a capital.
func (d *Dictionary) capitalise(word string) string {
	first := firstCharacter(word)
	return strings.ToUpperSpecial(d.casing, first) + word[len(first):]
}

func firstCharacter(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return text[:size]
}

func lastCharacter(text string) string {
	_, size := utf8.DecodeLastRuneInString(text)
	return text[len(text)-size:]
}

// stored returns text in the form that stems and affixes are kept in.
func (d *Dictionary) stored(text string) string {
	if d.ignored != "" {
		text = strings.Map(func(c rune) rune {
			if strings.ContainsRune(d.ignored, c) {
				return -1
			}
			return c
		}, text)
	}
	return d.unmirrored(text) // mirroring is its own inverse
}

// unmirrored returns stored text in the order in which it is written.
func (d *Dictionary) unmirrored(text string) string {
	if !d.mirrored {
		return text
	}
	characters := []rune(text)
	slices.Reverse(characters)
	return string(characters)
}
