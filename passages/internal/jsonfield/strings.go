package jsonfield

import (
	"bytes"
	"unicode/utf16"
	"unicode/utf8"
)

// quoted reads what follows an opening quote, and appends the string to dst unless that is nil.
func (p *Parser) quoted(dst *[]byte) error {
	quote := -1 // the next one, which may turn out to be escaped
	for {
		if quote < p.pos {
			distance := bytes.IndexByte(p.text[p.pos:], '"')
			if distance < 0 {
				return errCutOff
			}
			quote = p.pos + distance
		}
		if p.text[p.pos] != '\\' { // in some scripts, one escape follows another
			plain := p.text[p.pos:quote]
			backslash := bytes.IndexByte(plain, '\\')
			if backslash >= 0 {
				plain = plain[:backslash]
			}
			if dst != nil {
				*dst = append(*dst, plain...)
			}
			p.pos += len(plain)
		}
		if p.pos == quote {
			p.pos++
			return nil
		}
		r, size := escape(p.text[p.pos:])
		if size == 0 {
			return p.want(`an escape such as \n or \u00e9`)
		}
		if dst != nil {
			*dst = utf8.AppendRune(*dst, r)
		}
		p.pos += size
	}
}

var shortEscapes = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// escape decodes the escape at the start of text, which has at least two bytes. The size is 0 if it is none.
// Half a surrogate pair is U+FFFD.
func escape(text []byte) (r rune, size int) {
	short := shortEscapes[text[1]]
	if short != 0 {
		return rune(short), 2
	}
	r = codeUnit(text)
	if r < 0 {
		return 0, 0
	}
	if !utf16.IsSurrogate(r) {
		return r, unitSize
	}
	r = utf16.DecodeRune(r, codeUnit(text[unitSize:]))
	if r == utf8.RuneError {
		return r, unitSize
	}
	return r, 2 * unitSize
}

const unitSize = len(`\u0000`)

// codeUnit returns the number of the \u escape at the start of text, or a negative one if there is none.
func codeUnit(text []byte) rune {
	if len(text) < unitSize || text[0] != '\\' || text[1] != 'u' {
		return -1
	}
	return hexDigit(text[2])<<12 | hexDigit(text[3])<<8 | hexDigit(text[4])<<4 | hexDigit(text[5])
}

// hexValues has each digit's value plus one.
var hexValues = [256]uint8{
	'0': 1, '1': 2, '2': 3, '3': 4, '4': 5, '5': 6, '6': 7, '7': 8, '8': 9, '9': 10,
	'a': 11, 'b': 12, 'c': 13, 'd': 14, 'e': 15, 'f': 16,
	'A': 11, 'B': 12, 'C': 13, 'D': 14, 'E': 15, 'F': 16,
}

// hexDigit returns -1 for what is no digit.
func hexDigit(b byte) rune { return rune(hexValues[b]) - 1 }
