// Package chars defines what a character and a line are, for every engine.
//
// A character is a Unicode code point in UTF-8. A byte that is not part of a
// valid sequence is a character of its own, equal only to the same byte.
package chars

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode"
	"unicode/utf8"
)

// Invalid bytes stand in the surrogate range, which no valid sequence encodes.
const invalidBase = 0xDC00

// IsInvalid reports whether r stands for an invalid byte.
func IsInvalid(r rune) bool { return r&^0xFF == invalidBase }

// First returns the first character of s, which must not be empty, and its size.
func First(s []byte) (r rune, size int) {
	if s[0] < utf8.RuneSelf {
		return rune(s[0]), 1
	}
	return firstWide(s)
}

func firstWide(s []byte) (rune, int) {
	if lead := s[0]; lead-0xC2 < 0xE0-0xC2 && len(s) > 1 && s[1]&0xC0 == 0x80 {
		return rune(lead&0x1F)<<6 | rune(s[1]&0x3F), 2
	}
	if r, size := utf8.DecodeRune(s); size > 1 {
		return r, size
	}
	return invalidBase + rune(s[0]), 1
}

// Last returns the last character of s, which must not be empty, and its size.
func Last(s []byte) (r rune, size int) {
	r, size = utf8.DecodeLastRune(s)
	if size == 1 && r == utf8.RuneError {
		r = invalidBase + rune(s[len(s)-1])
	}
	return r, size
}

// Decode appends the characters of s to dst.
func Decode(dst []rune, s []byte) []rune {
	for len(s) > 0 {
		r, size := First(s)
		dst, s = append(dst, r), s[size:]
	}
	return dst
}

// Append appends the bytes of r to dst. It undoes First.
func Append(dst []byte, r rune) []byte {
	if IsInvalid(r) {
		return append(dst, byte(r))
	}
	return utf8.AppendRune(dst, r)
}

const highBits = 0x8080808080808080

// Back returns a character boundary at least n characters before pos, or 0.
// It takes O(n) time, and n is positive.
func Back(s []byte, pos, n int) int {
	for n > 8 && pos >= 8 && binary.LittleEndian.Uint64(s[pos-8:])&highBits == 0 {
		pos, n = pos-8, n-8
	}
	for tail := 0; n > 0 && pos > 0; pos-- {
		if tail++; utf8.RuneStart(s[pos-1]) || tail > 3 && isStray(s, pos-1) {
			n, tail = n-1, 0
		}
	}
	return pos
}

// Forward returns a character boundary at least n characters after pos, or len(s).
// It takes O(n) time.
func Forward(s []byte, pos, n int) int {
	for n > 8 && pos+8 <= len(s) && binary.LittleEndian.Uint64(s[pos:])&highBits == 0 {
		pos, n = pos+8, n-8
	}
	for tail := 0; pos < len(s); pos++ {
		if tail++; utf8.RuneStart(s[pos]) || tail > 3 {
			if n, tail = n-1, 0; n < 0 {
				break
			}
		}
	}
	return pos
}

// isStray reports whether no lead byte is near enough to own the continuation byte at pos.
func isStray(s []byte, pos int) bool {
	return !slices.ContainsFunc(s[max(pos-3, 0):pos], utf8.RuneStart)
}

// IsWord reports whether r is a letter, a digit, a combining mark or an underscore.
func IsWord(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// TrimEOL returns line without its final LF or CRLF.
func TrimEOL(line []byte) []byte {
	n := len(line)
	if n == 0 || line[n-1] != '\n' {
		return line
	}
	if n > 1 && line[n-2] == '\r' {
		return line[:n-2]
	}
	return line[:n-1]
}

// LineStart returns the start of the line that holds text[pos].
func LineStart(text []byte, pos int) int {
	return bytes.LastIndexByte(text[:pos], '\n') + 1
}

// LineEnd returns the position after the line that holds text[pos], its LF included.
func LineEnd(text []byte, pos int) int {
	if i := bytes.IndexByte(text[pos:], '\n'); i >= 0 {
		return pos + i + 1
	}
	return len(text)
}

// CountLines returns the number of lines in text. The last needs no line end.
func CountLines(text []byte) int {
	n := bytes.Count(text, []byte{'\n'})
	if len(text) > 0 && text[len(text)-1] != '\n' {
		n++
	}
	return n
}
