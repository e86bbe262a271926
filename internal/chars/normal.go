package chars

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// IsASCII reports whether s has no byte above 127.
func IsASCII[S ~string | ~[]byte](s S) bool {
	var seen byte
	for i := range len(s) {
		seen |= s[i]
	}
	return seen < utf8.RuneSelf
}

// Compose returns s in Unicode's composed normal form, NFC.
func Compose(s string) string {
	if IsASCII(s) {
		return s
	}
	return norm.NFC.String(s)
}

// IsAccent reports whether r is a mark that sits on the character before it.
func IsAccent(r rune) bool { return r >= 0x300 && unicode.Is(unicode.Mn, r) }

// Bare returns r without its accents.
func Bare(r rune) rune {
	if r < 0xC0 || IsInvalid(r) {
		return r
	}
	var buffer [utf8.UTFMax]byte
	parts := norm.NFD.Properties(utf8.AppendRune(buffer[:0], r)).Decomposition()
	if len(parts) == 0 {
		return r
	}
	base, size := utf8.DecodeRune(parts)
	for _, mark := range string(parts[size:]) {
		if !IsAccent(mark) {
			return r
		}
	}
	return base
}
