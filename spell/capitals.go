package spell

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

func isCapitalised(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(first) || unicode.IsTitle(first)
}

// isShouted reports whether word is all in capitals, and more than one.
func isShouted(word string) bool {
	return isCapitalised(word) && utf8.RuneCountInString(word) > 1 && !strings.ContainsFunc(word, unicode.IsLower)
}

// recase gives the suggestions the capitals of word, and reports whether it starts with one.
func recase(found []Suggestion, word string) bool {
	if !isCapitalised(word) {
		return false
	}
	change := capitalise
	if isShouted(word) {
		change = shout
	}
	for i := range found {
		found[i].Word = change(found[i].Word)
	}
	return true
}

func capitalise(word string) string {
	first, size := utf8.DecodeRuneInString(word)
	if !unicode.IsLower(first) {
		return word
	}
	return string(unicode.ToTitle(first)) + word[size:]
}

func shout(word string) string {
	upper := strings.ToUpper(word)
	if strings.ContainsFunc(upper, unicode.IsLower) { // the capital of ß or ﬁ is two letters
		return cases.Upper(language.Und).String(word)
	}
	return upper
}
