package flow

import (
	"encoding/binary"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/approx/approx/internal/text/chars"
)

// Plain returns what people type for a character that only typesetters use, and false for any other.
// Ligatures, full-width forms, curly quotes, dashes and special spaces have plain forms. That of a soft
// hyphen or a zero-width character is empty.
//
// A saved index depends on this list, so a change to it needs a new version of the text shard.
func Plain(r rune) (plain string, ok bool) {
	between := func(first, last rune) bool { return first <= r && r <= last }
	switch r {
	case '\u00A0', '\u1680', '\u202F', '\u205F', '\u3000':
		return " ", true
	case softHyphen, '\u180E', '\u2060', '\uFEFF':
		return "", true
	case '‘', '’', '‚', '‛', '′', 'ʼ':
		return "'", true
	case '“', '”', '„', '‟', '″':
		return `"`, true
	case '−', '\uFE58', '\uFE63':
		return "-", true
	case 'æ':
		return "ae", true
	case 'Æ':
		return "AE", true
	case 'œ':
		return "oe", true
	case 'Œ':
		return "OE", true
	}
	switch {
	case between('\u2000', '\u200A'):
		return " ", true
	case between('\u200B', '\u200F'), between('\u202A', '\u202E'), between('\u2066', '\u2069'):
		return "", true
	case between('\u2010', '\u2015'):
		return "-", true
	case between('！', '～'): // full-width ASCII
		return string(r - '！' + '!'), true
	case between('ﬀ', 'ﬆ'), between('ﬓ', 'ﬗ'), between('Ĳ', 'ĳ'), between('Ǆ', 'ǌ'), between('Ǳ', 'ǳ'), r == '…':
		return norm.NFKC.String(string(r)), true
	}
	return "", false
}

// leads marks the first bytes of the characters that have a plain form.
var leads = [256]bool{
	0xC2: true, 0xC3: true, 0xC4: true, 0xC5: true, 0xC7: true, 0xCA: true,
	0xE1: true, 0xE2: true, 0xE3: true, 0xEF: true,
}

// nextTypographic returns the offset of the first character from pos on that has a plain form, or -1.
func nextTypographic(text []byte, pos int) int {
	const highBits = 0x8080808080808080
	for pos < len(text) {
		if pos+8 <= len(text) && binary.LittleEndian.Uint64(text[pos:])&highBits == 0 {
			pos += 8
			continue
		}
		for end := min(pos+8, len(text)); pos < end; pos++ {
			if !leads[text[pos]] {
				continue
			}
			r, _ := utf8.DecodeRune(text[pos:])
			if _, ok := Plain(r); ok {
				return pos
			}
		}
	}
	return -1
}

// IsPlain reports whether no character of text has another plain form.
func IsPlain(text []byte) bool { return nextTypographic(text, 0) < 0 }

// plain returns text with each character in its plain form. That is text itself if nothing changes.
func (f Form) plain(text []byte, log *edits) []byte {
	var changed []byte
	done := 0
	for pos := nextTypographic(text, 0); pos >= 0; pos = nextTypographic(text, done) {
		r, size := chars.First(text[pos:])
		plain, _ := Plain(r)
		if r == softHyphen && f.Flowed {
			if _, _, breaksWord := BrokenWord(text, pos+size); breaksWord {
				plain = "-" // so that the line end vanishes with it
			}
		}
		changed = append(changed, text[done:pos]...)
		changed = append(changed, plain...)
		done = pos + size
		log.add(pos, done, len(plain))
	}
	if done == 0 {
		return text
	}
	return append(changed, text[done:]...)
}
