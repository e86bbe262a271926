package spool

import (
	"bytes"
	"encoding/base64"
	"strings"
	"unicode/utf8"
)

// A Text is a string that survives JSON even if it is not UTF-8. Such a one is written as a prefix and base 64.
type Text string

const encoded = "base64:"

// MarshalText implements encoding.TextMarshaler.
func (t Text) MarshalText() ([]byte, error) {
	if utf8.ValidString(string(t)) && !strings.HasPrefix(string(t), encoded) {
		return []byte(t), nil
	}
	return base64.StdEncoding.AppendEncode([]byte(encoded), []byte(t)), nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (t *Text) UnmarshalText(text []byte) (err error) {
	text, isEncoded := bytes.CutPrefix(text, []byte(encoded))
	if isEncoded {
		text, err = base64.StdEncoding.AppendDecode(nil, text)
	}
	*t = Text(text)
	return err
}
