// Package show prepares text for people to read. It makes users' text safe to put in a table, in
// JSON or on a terminal, and words the numbers in messages.
package show

import (
	"encoding/binary"
	"math/bits"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

const hex = "0123456789abcdef"

// Terminal appends s with control characters other than tabs, and invalid bytes, as \xNN.
func Terminal(dst, s []byte) []byte { return escape(dst, s, false) }

// Field appends s as a cell of a tab-separated table. It is Terminal with \t, \n, \r
// and \\ added, so it can be undone.
func Field(dst, s []byte) []byte { return escape(dst, s, true) }

var short = [utf8.RuneSelf]byte{'\t': 't', '\n': 'n', '\r': 'r', '\\': '\\'}

// printable returns how many bytes at the start of s are printable ASCII, but no backslash or quote.
func printable(s []byte) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	n := 0
	for ; n+8 <= len(s); n += 8 {
		// In each of these words, a byte gets its high bit if it is one of the others.
		word := binary.LittleEndian.Uint64(s[n:])
		outside := word | (word - ' '*ones) | (word + ones)
		special := ((word ^ '"'*ones) - ones) | ((word ^ '\\'*ones) - ones)
		if found := (outside | special) & highBits; found != 0 {
			return n + bits.TrailingZeros64(found)/8
		}
	}
	for n < len(s) && ' ' <= s[n] && s[n] <= '~' && s[n] != '"' && s[n] != '\\' {
		n++
	}
	return n
}

func escape(dst, s []byte, field bool) []byte {
	for {
		plain := printable(s)
		dst = append(dst, s[:plain]...)
		s = s[plain:]
		if len(s) == 0 {
			return dst
		}
		r, size := chars.First(s)
		switch {
		case field && r < utf8.RuneSelf && short[r] != 0:
			dst = append(dst, '\\', short[r])
		case r != '\t' && unicode.IsControl(r) || chars.IsInvalid(r):
			for _, b := range s[:size] {
				dst = append(dst, '\\', 'x', hex[b>>4], hex[b&15])
			}
		default:
			dst = append(dst, s[:size]...)
		}
		s = s[size:]
	}
}

// JSON appends s as a JSON string. An invalid byte becomes U+FFFD.
func JSON(dst, s []byte) []byte {
	dst = append(dst, '"')
	for {
		plain := printable(s)
		dst = append(dst, s[:plain]...)
		s = s[plain:]
		if len(s) == 0 {
			return append(dst, '"')
		}
		r, size := chars.First(s)
		switch {
		case r == '"':
			dst = append(dst, '\\', '"')
		case r < utf8.RuneSelf && short[r] != 0:
			dst = append(dst, '\\', short[r])
		case chars.IsInvalid(r):
			dst = utf8.AppendRune(dst, utf8.RuneError)
		case unicode.IsControl(r) || r == '\u2028' || r == '\u2029':
			dst = append(dst, '\\', 'u', hex[r>>12], hex[r>>8&15], hex[r>>4&15], hex[r&15])
		default:
			dst = append(dst, s[:size]...)
		}
		s = s[size:]
	}
}
