package chars

import (
	"sync"
	"unicode"
	"unicode/utf8"
)

// Cases appends to dst the characters that equal r under Unicode simple case
// folding, r first.
func Cases(dst []rune, r rune) []rune {
	dst = append(dst, r)
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		dst = append(dst, other)
	}
	return dst
}

// Fold maps all of r's cases to one of them: the lower-case letter for ASCII.
func Fold(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		if 'A' <= r && r <= 'Z' {
			r += 'a' - 'A'
		}
		return r
	case r < tabulated:
		return foldTable()[r]
	}
	return fold(r)
}

// The table reaches from Latin to Armenian; unicode.SimpleFold is a binary search.
const tabulated = 0x590

var foldTable = sync.OnceValue(func() *[tabulated]rune {
	var table [tabulated]rune
	for r := range table {
		table[r] = fold(rune(r))
	}
	return &table
})

// fold picks the least lower-case letter among r's cases, or else the least case.
func fold(r rune) rune {
	best := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		lower := unicode.IsLower(other)
		if lower == unicode.IsLower(best) {
			best = min(best, other)
		} else if lower {
			best = other
		}
	}
	return best
}
