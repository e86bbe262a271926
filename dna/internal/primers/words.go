package primers

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// A role is the part that a sequence has in an assay.
type role uint8

const (
	noRole role = iota
	forward
	reverse
	probe
)

var roleWords = map[string]role{
	"forward": forward, "fwd": forward, "fw": forward, "for": forward, "f": forward, "fp": forward,
	"left": forward, "sense": forward,
	"reverse": reverse, "rev": reverse, "rv": reverse, "r": reverse, "rp": reverse,
	"right": reverse, "antisense": reverse,
	"probe": probe,
}

// words yields the offset of each word of a name or heading, and the word in lower case. A word is a run
// of letters, and a capital after a small letter starts another: "16S_fwdPrimer" has "s", "fwd" and "primer".
func words(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		start := -1
		var before rune
		for at, r := range text + " " {
			parts := !unicode.IsLetter(r) || unicode.IsUpper(r) && unicode.IsLower(before)
			if parts && start >= 0 {
				if !yield(start, strings.ToLower(text[start:at])) {
					return
				}
				start = -1
			}
			if start < 0 && unicode.IsLetter(r) {
				start = at
			}
			before = r
		}
	}
}

// says reports whether text has one of some words.
func says(text string, wanted ...string) bool {
	for _, word := range words(text) {
		if slices.Contains(wanted, word) {
			return true
		}
	}
	return false
}

// roleOf returns the role that the last such word of a name or heading gives, and the stem, which the
// primers of one pair share: "GAPDH" of "GAPDH_F" or "F-GAPDH".
func roleOf(text string) (found role, stem string) {
	const joiners = " \t_-./"
	stem = text
	for at, word := range words(text) {
		if roleWords[word] == noRole {
			continue
		}
		found = roleWords[word]
		stem = strings.Trim(text[:at], joiners)
		if stem == "" {
			stem = strings.Trim(text[at+len(word):], joiners)
		}
	}
	return found, stem
}
