package decode

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// Warnings are signs that a file is not being read as its author meant. A command that takes any
// bytes cannot refuse such a file, so it says what it saw. An index saves these bits.
type Warnings uint8

// The warnings.
const (
	NotUTF8 Warnings = 1 << iota
	LoneCR
	UnmarkedUTF16
)

// About explains the gravest of the warnings about a file.
func (w Warnings) About(path string) string { return Name(path) + ": " + w.gravest() }

func (w Warnings) gravest() string {
	switch {
	case w&UnmarkedUTF16 != 0:
		return "this looks like UTF-16 without a byte-order mark; read it with --encoding utf-16le or utf-16be"
	case w&NotUTF8 != 0:
		return errNotUTF8.Error()
	}
	return `its lines end in CR alone, so it counts as one line; tr '\r' '\n' converts it`
}

// StartWarnings looks at the first block of a file's lines.
func StartWarnings(block []byte) Warnings {
	if looksLikeUTF16(block) {
		return UnmarkedUTF16
	}
	if bytes.IndexByte(block, '\n') >= 0 {
		return 0
	}
	if bytes.IndexByte(bytes.TrimSuffix(block, []byte{'\r'}), '\r') >= 0 {
		return LoneCR
	}
	return 0
}

// looksLikeUTF16 reports whether exactly one byte of each of the first pairs is NUL, the same in all.
func looksLikeUTF16(head []byte) bool {
	const sample = 8
	if len(head) < sample {
		return false
	}
	for i, b := range head[:sample] {
		if (b == 0) != (head[i%2] == 0) {
			return false
		}
	}
	return (head[0] == 0) != (head[1] == 0)
}

// EncodingWarnings looks at a block of lines, but only at its first stretch that is not ASCII.
// Validating all of a Cyrillic text would take longer than searching it.
func EncodingWarnings(block []byte) Warnings {
	for len(block) > 0 {
		end := min(len(block), 512)
		for n := 1; n < utf8.UTFMax && end < len(block) && !utf8.RuneStart(block[end]); n++ {
			end++
		}
		stretch := block[:end]
		if chars.IsASCII(stretch) {
			block = block[end:]
			continue
		}
		if !utf8.Valid(stretch) {
			return NotUTF8
		}
		break
	}
	return 0
}

var errNotUTF8 = errors.New("this is not UTF-8; name the file's encoding with --encoding, such as windows-1252")

var errNUL = errors.New("this has a NUL byte, so the file is binary, " +
	"or UTF-16 without a byte-order mark, which --encoding utf-16le reads")

// Check returns why strict options refuse some text, or nil.
func (o Options) Check(text []byte) error {
	switch {
	case !o.Strict:
	case bytes.IndexByte(text, 0) >= 0:
		return errNUL
	case !utf8.Valid(text):
		return errNotUTF8
	}
	return nil
}
