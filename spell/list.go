package spell

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/approx/approx/internal/text/decode"
)

// readList appends the entries of a word list.
func readList(entries []Entry, path, encoding string) ([]Entry, error) {
	before := len(entries)
	opt := decode.Options{Encoding: encoding, PreferUTF8: true, Strict: true, Held: true}
	err := opt.Read(path, func(text io.Reader) error {
		return opt.ParseLines(text, func(line decode.Line) error {
			e, err := parseEntry(string(line.Text))
			if e.Word != "" {
				entries = append(entries, e)
			}
			return err
		})
	})
	if err == nil && len(entries) == before {
		err = decode.Blame(path, errors.New("it holds no words"))
	}
	return entries, err
}

// parseEntry reads "word" or "word count". Spreadsheets put a tab, a comma or a semicolon
// between the two, and may quote either. Only before a tab may a word hold spaces.
func parseEntry(line string) (Entry, error) {
	line = strings.TrimRight(strings.TrimSpace(line), ",; \t")
	cut := strings.IndexByte(line, '\t')
	if cut < 0 {
		cut = strings.IndexFunc(line, func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) })
	}
	word := line
	count := "1"
	// A comma among digits belongs to the word, as in "1,000".
	if cut >= 0 && (line[cut] != ',' || strings.Trim(line, "0123456789,") != "") {
		word = line[:cut]
		count = strings.TrimLeft(line[cut:], ",; ")
	}
	n, err := strconv.ParseInt(unquote(count), 10, 64)
	if err != nil || n < 0 {
		return Entry{}, fmt.Errorf("want a word, or a word and a whole number below 2⁶³, but %q follows the word",
			strings.TrimSpace(count))
	}
	return Entry{unquote(word), n}, nil
}

func unquote(cell string) string {
	cell = strings.TrimSpace(cell)
	if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
	}
	return cell
}
