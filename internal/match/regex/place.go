package regex

import (
	"regexp/syntax"

	"github.com/approx/approx/internal/text/chars"
)

// A condition is a set of things that are true of a place between two characters of a line.
type condition uint8

const (
	always condition = 1 << iota
	never
	atLineStart
	atLineEnd
	atWordEdge // as in Go, \b knows only the word characters of ASCII
	offWordEdge
	mayStart // the matcher's anchor lets a match start here
	mayEnd
)

// noChar stands before the start of a line, and after its end.
const noChar rune = -1

// between returns what is true of the place between two characters.
func (m *Matcher) between(before, after rune) condition {
	holds := always | offWordEdge
	if syntax.IsWordChar(before) != syntax.IsWordChar(after) {
		holds = always | atWordEdge
	}
	if before == noChar {
		holds |= atLineStart | mayStart
	} else if !m.startsLine && m.mayBorder(before) {
		holds |= mayStart
	}
	if after == noChar {
		holds |= atLineEnd | mayEnd
	} else if m.mayBorder(after) {
		holds |= mayEnd
	}
	return holds
}

// mayBorder reports whether r may stand just before or after a match.
func (m *Matcher) mayBorder(r rune) bool {
	return !m.rules.WholeLine && (!m.rules.WholeWord || !chars.IsWord(r))
}

// charBefore returns the character that ends at an offset of line, and its size.
func charBefore(line []byte, offset int) (r rune, size int) {
	if offset == 0 {
		return noChar, 0
	}
	return chars.Last(line[:offset])
}

// charAt returns the character that starts at an offset of line, and its size.
func charAt(line []byte, offset int) (r rune, size int) {
	if offset == len(line) {
		return noChar, 0
	}
	return chars.First(line[offset:])
}

// at returns what is true at an offset of line.
func (m *Matcher) at(line []byte, offset int) condition {
	before, _ := charBefore(line, offset)
	after, _ := charAt(line, offset)
	return m.between(before, after)
}
