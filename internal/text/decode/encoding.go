package decode

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/approx/approx/internal/text/chars"
)

// respell turns names such as latin-1 and euc_kr into those that the registries know.
var respell = strings.NewReplacer("-", "", "_", "-")

// Named returns the encoding with a WHATWG or IANA name. UTF-8, which "" stands for too, is nil.
func Named(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	for _, spelling := range []string{name, respell.Replace(name)} {
		e, err := htmlindex.Get(spelling)
		if err != nil {
			e, _ = ianaindex.IANA.Encoding(spelling)
		}
		if e == unicode.UTF8 {
			return nil, nil
		}
		if e != nil && e != encoding.Replacement {
			return e, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q: try latin1, windows-1251, shift_jis or utf-16le", name)
}

// lookUpAll returns the encodings of a list of names with commas between them.
func lookUpAll(names string) (all []encoding.Encoding, err error) {
	for name := range strings.SplitSeq(names, ",") {
		e, err := Named(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		all = append(all, e)
	}
	return all, nil
}

// CheckEncoding returns an error unless names is that of an encoding, or a list of them.
func CheckEncoding(names string) error {
	_, err := lookUpAll(names)
	return err
}

// SameEncoding reports whether two names, or lists, mean the same.
func SameEncoding(a, b string) bool {
	if a == "" && b == "" { // a search asks this of every file
		return true
	}
	first, firstErr := lookUpAll(a)
	second, secondErr := lookUpAll(b)
	return firstErr == nil && secondErr == nil && slices.Equal(first, second)
}

const utf8Mark = "\xEF\xBB\xBF"

// UTF-32LE comes before UTF-16LE, whose mark begins its own.
var marks = []signature[encoding.Encoding]{
	{utf8Mark, nil},
	{"\xFF\xFE\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xFE\xFF", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// isWideUTF8 reports whether the start of a file is UTF-8, and more than ASCII.
func isWideUTF8(head []byte) bool {
	if end := bytes.LastIndexByte(head, '\n'); end >= 0 { // the rest may be half a character
		head = head[:end]
	}
	return !chars.IsASCII(head) && utf8.Valid(head)
}
