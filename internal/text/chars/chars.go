// Package chars defines what a character and a line are, for every engine.
//
// A character is a Unicode code point in UTF-8. A byte that is not part of a
// valid sequence is a character of its own, equal only to the same byte.
package chars

import (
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
	lead := s[0]
	if 0xC2 <= lead && lead < 0xE0 && len(s) > 1 && !utf8.RuneStart(s[1]) {
		return rune(lead&0x1F)<<6 | rune(s[1]&0x3F), 2
	}
	r, size := utf8.DecodeRune(s)
	if size > 1 {
		return r, size
	}
	return invalidBase + rune(lead), 1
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
		dst = append(dst, r)
		s = s[size:]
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

// IsASCII reports whether s has no byte above 127.
func IsASCII[S ~string | ~[]byte](s S) bool {
	for ; len(s) >= 16; s = s[16:] {
		if (wordOf(s[:8])|wordOf(s[8:16]))&0x8080808080808080 != 0 {
			return false
		}
	}
	var seen byte
	for i := range len(s) {
		seen |= s[i]
	}
	return seen < utf8.RuneSelf
}

// wordOf compiles to one load of eight bytes.
func wordOf[S ~string | ~[]byte](s S) uint64 { return binary.LittleEndian.Uint64([]byte(s)) }

// eightASCII reports whether the first eight bytes of s are ASCII.
func eightASCII(s []byte) bool { return binary.LittleEndian.Uint64(s)&0x8080808080808080 == 0 }

// Back returns a character boundary at least n characters before pos, or 0.
// It takes O(n) time, and n is positive.
func Back(s []byte, pos, n int) int {
	for n > 8 && pos >= 8 && eightASCII(s[pos-8:]) {
		pos -= 8
		n -= 8
	}
	passed := 0 // bytes since the last boundary
	for n > 0 && pos > 0 {
		pos--
		passed++
		if utf8.RuneStart(s[pos]) || passed >= utf8.UTFMax && isStray(s, pos) {
			n--
			passed = 0
		}
	}
	return pos
}

// Forward returns a character boundary at least n characters after pos, or len(s).
// It takes O(n) time.
func Forward(s []byte, pos, n int) int {
	for n > 8 && pos+8 <= len(s) && eightASCII(s[pos:]) {
		pos += 8
		n -= 8
	}
	passed := 0 // bytes since the last boundary
	for ; pos < len(s); pos++ {
		passed++
		if utf8.RuneStart(s[pos]) || passed >= utf8.UTFMax {
			if n <= 0 {
				break
			}
			n--
			passed = 0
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
	if r < utf8.RuneSelf {
		return isWordByte(byte(r))
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// isWordByte is IsWord for ASCII, without a branch.
func isWordByte(b byte) bool {
	return wordBits[b>>6&1]>>(b&63)&1 != 0
}

var wordBits = [2]uint64{
	(1<<10 - 1) << '0',
	(1<<26-1)<<('A'-64) | 1<<('_'-64) | (1<<26-1)<<('a'-64),
}

// StartsWithWord reports whether the first character of s, which must not be empty, is a word character.
func StartsWithWord(s []byte) bool {
	r, _ := First(s)
	return IsWord(r)
}

// EndsWithWord reports whether the last character of s, which must not be empty, is a word character.
func EndsWithWord(s []byte) bool {
	last := s[len(s)-1]
	if last < utf8.RuneSelf {
		return isWordByte(last)
	}
	r, _ := Last(s)
	return IsWord(r)
}

// Count returns the number of characters in s.
func Count(s []byte) (count int) {
	for len(s) > 0 {
		if len(s) >= 8 && eightASCII(s) {
			s = s[8:]
			count += 8
			continue
		}
		_, size := First(s)
		s = s[size:]
		count++
	}
	return count
}
