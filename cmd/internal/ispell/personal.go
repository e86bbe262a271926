package ispell

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

// ReadWords returns the words of a personal list, which need not exist. It may be one that ispell,
// aspell or Hunspell keeps: their header, flags and forbidden words are passed over, as are comments.
// A line that is not UTF-8 is read as Latin-1, in which those programs keep their lists by default.
func ReadWords(path string) ([]string, error) {
	var words []string
	for line, err := range (decode.Options{Held: true}).Lines(path) {
		if errors.Is(err, fs.ErrNotExist) {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		text := string(line.Text)
		if !utf8.ValidString(text) {
			text, _ = charmap.Windows1252.NewDecoder().String(text) // every byte has a meaning
		}
		text, _, _ = strings.Cut(text, "#")
		if strings.HasPrefix(text, "*") || strings.HasPrefix(text, "personal_ws-") {
			continue
		}
		text, _, _ = strings.Cut(text, "/")
		words = slices.AppendSeq(words, strings.FieldsSeq(text))
	}
	return words, nil
}

// Entries returns each word once, with the count 1.
func Entries(words []string) []spell.Entry {
	var entries []spell.Entry
	for _, word := range slices.Compact(slices.Sorted(slices.Values(words))) {
		entries = append(entries, spell.Entry{Word: word, Count: 1})
	}
	return entries
}

// appendWords only appends, so that two editors lose none of each other's words.
func appendWords(path string, words []string) error {
	if len(words) == 0 {
		return nil
	}
	added, err := continuation(path, strings.Join(words, "\n")+"\n")
	if err != nil {
		return decode.Blame(path, err)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return decode.Blame(path, err)
	}
	_, err = file.Write(added)
	return decode.Blame(path, errors.Join(err, file.Close()))
}

// continuation returns the bytes that add lines to a file: in its encoding, and after a line end.
func continuation(path, lines string) ([]byte, error) {
	old, err := decode.Options{}.ReadWhole(path, "adding to it", 1)
	if errors.Is(err, fs.ErrNotExist) {
		return []byte(lines), nil
	}
	if err != nil {
		return nil, err
	}
	err = old.CheckRoundTrip()
	if err != nil {
		return nil, err
	}
	if len(old.Text) > 0 && !bytes.HasSuffix(old.Text, []byte("\n")) {
		lines = "\n" + lines
	}
	whole, err := old.Encode(append(old.Text, lines...))
	if err != nil {
		return nil, err
	}
	return whole[len(old.Stored):], nil
}
