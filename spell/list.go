package spell

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
)

// readList appends the entries of a word list.
func readList(entries []Entry, path string, opt Options) ([]Entry, error) {
	input := decode.Options{Encoding: opt.Encoding, PreferUTF8: true, Strict: true, Held: true}
	var lines []string
	err := input.Read(path, func(text io.Reader) error {
		return input.EachLine(text, func(line decode.Line) bool {
			lines = append(lines, string(line.Text))
			return true
		})
	})
	if err != nil {
		return nil, err
	}
	if lacksAffixFile(path, lines) {
		return nil, decode.Blame(path, errors.New("this is a Hunspell dictionary, and its .aff file is not beside it"))
	}
	before := len(entries)
	entries, err = parseList(entries, lines, func(message string) {
		opt.note("%s: %s", decode.Name(path), message)
	})
	if err == nil && len(entries) == before {
		err = errors.New("it holds no words")
	}
	return entries, decode.Blame(path, err)
}

// lacksAffixFile tells a Hunspell dictionary from the plain lists that are also called .dic.
func lacksAffixFile(path string, lines []string) bool {
	return strings.Contains(strings.ToLower(filepath.Base(path)), ".dic") &&
		len(lines) > 0 && isWhole(strings.TrimSpace(lines[0])) &&
		slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, "/") })
}

// parseList appends the entries of a list. If each line is a word, or a word and its count, it means
// just that. Any other list has its layout worked out from all its lines.
func parseList(entries []Entry, lines []string, warn func(string)) ([]Entry, error) {
	blankComments(lines)
	err := memory.Check("listing its words", int64(len(entries)+len(lines))*memory.SizeOf[Entry]())
	if err != nil {
		return nil, err
	}
	all := slices.Grow(entries, len(lines))
	for _, line := range lines {
		e, ok := parseEntry(line)
		if !ok {
			return parseTable(entries, lines, warn)
		}
		if e.Word != "" {
			all = append(all, e)
		}
	}
	return all, nil
}

// blankComments empties the lines that start with # and are no entry, as "#hashtag 12" is. It also
// empties the line with which aspell starts a personal list.
func blankComments(lines []string) {
	var rules []int // lines of nothing but #, which are words unless there are comments
	hasComments := false
	for i, line := range lines {
		line = strings.TrimSpace(line)
		if !strings.HasPrefix(line, "#") {
			continue
		}
		if _, isEntry := parseEntry(line); !isEntry {
			lines[i] = ""
			hasComments = true
		} else if strings.Trim(line, "#-=") == "" {
			rules = append(rules, i)
		}
	}
	for _, i := range rules {
		if hasComments {
			lines[i] = ""
		}
	}
	if len(lines) > 0 && strings.HasPrefix(lines[0], "personal_ws-") {
		lines[0] = ""
	}
}

// parseEntry reads "word" or "word count". Spreadsheets put a tab, a comma or a semicolon
// between the two, and may quote either. Only before a tab may a word hold spaces.
func parseEntry(line string) (_ Entry, ok bool) {
	line = trimLine(line)
	cut := strings.IndexByte(line, '\t')
	if cut < 0 {
		cut = strings.IndexFunc(line, isSeparator)
	}
	// A comma among digits belongs to the word, as in "1,000".
	if cut < 0 || line[cut] == ',' && strings.Trim(line, "0123456789,") == "" {
		return Entry{unquote(line), 1}, true
	}
	count, ok := parseCount(unquote(strings.TrimLeft(line[cut:], ",; ")))
	return Entry{unquote(line[:cut]), count}, ok
}

// trimLine drops blanks, and the empty cells that a spreadsheet leaves at the end of a row.
func trimLine(line string) string { return strings.TrimRight(strings.TrimSpace(line), ",; \t") }

func isSeparator(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }

func parseCount(cell string) (_ int64, ok bool) {
	n, err := strconv.ParseInt(cell, 10, 64)
	return n, err == nil && n >= 0
}

func unquote(cell string) string {
	cell = strings.TrimSpace(cell)
	if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
	}
	return cell
}
