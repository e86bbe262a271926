// Package flow gives text the form in which it is compared when its layout or its typography does
// not count, and maps offsets in that form back to the original.
//
// In flowed text, a run of white space, line ends included, is one space, and at either end it is
// nothing. A hyphen that is the last character of a line and stands between two letters vanishes,
// with the white space after it. White space is that of ASCII.
package flow

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode"

	"github.com/approx/approx/internal/text/chars"
)

// A Form says what does not count. The zero value leaves text as it is.
type Form struct {
	Flowed     bool // line ends, the amount of white space, and hyphens that break a word
	Typography bool // see Plain
}

// Append appends text in the form to dst, in time linear in its length. If m is not nil, it
// learns how offsets in what was appended map back to text.
func (f Form) Append(dst, text []byte, m *Map) []byte {
	var plainEdits, flowEdits *edits
	if m != nil {
		*m = Map{m.plain[:0], m.flowed[:0]}
		plainEdits = &m.plain
		flowEdits = &m.flowed
	}
	if f.Typography {
		text = f.plain(text, plainEdits)
	}
	if !f.Flowed {
		return append(dst, text...)
	}
	return appendFlowed(dst, text, flowEdits)
}

// Pattern returns a pattern in the form. Blanks at its ends are taken as meant, and become one space.
func (f Form) Pattern(pattern string) string {
	text := Form{Typography: f.Typography}.Append(nil, []byte(pattern), nil)
	inner := f.Append(nil, []byte(pattern), nil)
	if !f.Flowed {
		return string(inner)
	}
	result := string(inner)
	if isBlanks(text[:skipSpace(text, 0)]) {
		result = " " + result
	}
	if len(inner) > 0 && isBlanks(text[skipSpaceBack(text, len(text)):]) {
		result += " "
	}
	return result
}

// isBlanks reports whether a run of white space is there, and has no line end.
func isBlanks(run []byte) bool { return len(run) > 0 && bytes.IndexByte(run, '\n') < 0 }

// IsSpace reports whether b is white space.
func IsSpace(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }

// IsBlank reports whether text is all white space.
func IsBlank(text []byte) bool { return skipSpace(text, 0) == len(text) }

func skipSpace(text []byte, pos int) int {
	for pos < len(text) && IsSpace(text[pos]) {
		pos++
	}
	return pos
}

func skipSpaceBack(text []byte, pos int) int {
	for pos > 0 && IsSpace(text[pos-1]) {
		pos--
	}
	return pos
}

// appendFlowed goes from one run of white space to the next. The text before done has been dealt with.
func appendFlowed(dst, text []byte, log *edits) []byte {
	if log != nil {
		*log = slices.Grow(*log, expectedEdits(text))
	}
	done := skipSpace(text, 0)
	log.add(0, done, 0)
	for pos := skipUsual(text, done); pos < len(text); pos = skipUsual(text, done) {
		end := skipSpace(text, pos)
		start, space := pos, " "
		if hyphen, _, ok := BrokenWord(text, pos); ok {
			start, space = hyphen, ""
		} else if end == len(text) {
			space = ""
		}
		dst = append(dst, text[done:start]...)
		dst = append(dst, space...)
		log.add(start, end, len(space))
		done = end
	}
	return append(dst, text[done:]...)
}

// expectedEdits returns about how many runs of white space flowing changes. In a long text it counts them,
// since a list that grows step by step leaves four times its size behind.
func expectedEdits(text []byte) int {
	const long, spare = 4 << 20, 4
	if len(text) < long {
		return bytes.Count(text, []byte{'\n'}) + spare // most are at the ends of lines
	}
	runs := 0
	for pos := skipUsual(text, 0); pos < len(text); pos = skipUsual(text, skipSpace(text, pos)) {
		runs++
	}
	return runs + spare
}

// skipUsual returns the start of the next run of white space that is not one blank before more text.
func skipUsual(text []byte, pos int) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	// below gives a byte its high bit if it is less than limit.
	below := func(word, limit uint64) uint64 { return ^(word | ((word | highBits) - limit*ones)) & highBits }
	for ; pos < len(text); pos++ {
		for pos+9 <= len(text) {
			word := binary.LittleEndian.Uint64(text[pos:])
			next := binary.LittleEndian.Uint64(text[pos+1:])
			if suspects := below(word, ' ') | below(word, '!')&below(next, '!'); suspects != 0 {
				pos += bits.TrailingZeros64(suspects) / 8
				break
			}
			pos += 8
		}
		if IsSpace(text[pos]) && (text[pos] != ' ' || pos+1 == len(text) || IsSpace(text[pos+1])) {
			break
		}
	}
	return pos
}

const (
	softHyphen    = '\u00AD'
	unicodeHyphen = '\u2010'
)

// BrokenWord reports whether a hyphen breaks a word just before pos, and returns what vanishes if so.
func BrokenWord(text []byte, pos int) (start, end int, ok bool) {
	if pos == 0 || !isLineEnd(text[pos:]) {
		return 0, 0, false
	}
	hyphen, size := chars.Last(text[:pos])
	if hyphen != '-' && hyphen != softHyphen && hyphen != unicodeHyphen {
		return 0, 0, false
	}
	start = pos - size
	end = skipSpace(text, pos)
	if start == 0 || end == len(text) {
		return 0, 0, false
	}
	before, _ := chars.Last(text[:start])
	after, _ := chars.First(text[end:])
	endsInLetter := unicode.IsLetter(before) || unicode.IsMark(before)
	return start, end, endsInLetter && unicode.IsLetter(after) && !chars.Combines(after)
}

func isLineEnd(text []byte) bool {
	return bytes.HasPrefix(text, []byte("\n")) || bytes.HasPrefix(text, []byte("\r\n"))
}

// TrimLineEnds shrinks a stretch of text so that it neither starts nor ends with white space that
// holds a line end. One that is all white space stays as it is.
func TrimLineEnds(text []byte, start, end int) (int, int) {
	first := skipSpace(text[:end], start)
	if first == end {
		return start, end
	}
	last := skipSpaceBack(text, end)
	if !isBlanks(text[start:first]) {
		start = first
	}
	if !isBlanks(text[last:end]) {
		end = last
	}
	return start, end
}
