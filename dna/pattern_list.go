package dna

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/approx/approx/internal/text/decode"
)

// A listReader takes a pattern from each row.
type listReader struct {
	patterns       []Pattern
	name, sequence int   // columns, or both 0 unless a header has several
	title          error // what is wrong with the first rows, unless a header follows
	headed         bool
}

func readList(text io.Reader, input decode.Options) ([]Pattern, error) {
	var r listReader
	err := input.ParseRows(text, "\t;,", r.row)
	return r.patterns, cmp.Or(r.title, err)
}

func (r *listReader) row(line int, cells []string) error {
	if strings.HasPrefix(cells[0], "#") || len(r.patterns) == 0 && r.takeHeader(cells) {
		return nil
	}
	p, err := r.pattern(cells)
	if err == nil {
		r.patterns = append(r.patterns, p)
	} else if !r.headed && len(r.patterns) == 0 && line <= 10 {
		r.title, err = cmp.Or(r.title, decode.InLine(line, err)), nil
	}
	return err
}

// takeHeader reports whether a row names a column "seq", "Sequence (5'-3')" or the like, and holds no sequence.
func (r *listReader) takeHeader(cells []string) bool {
	says := func(cell string, words ...string) bool {
		return slices.ContainsFunc(strings.Fields(strings.ToLower(cell)), func(word string) bool { return slices.Contains(words, word) })
	}
	isName := func(cell string) bool { return len(cells) > 1 && says(cell, "name", "id") }
	sequence := slices.IndexFunc(cells, func(cell string) bool { return says(cell, "sequence", "seq") && !isName(cell) })
	if sequence < 0 || slices.ContainsFunc(strings.Fields(strings.Join(cells, " ")), looksLikeBases) {
		return false
	}
	if *r = (listReader{headed: true, sequence: sequence, name: slices.IndexFunc(cells, isName)}); r.name < 0 {
		r.name = min(1-min(sequence, 1), len(cells)-1) // the first other column
	}
	return true
}

// looksLikeBases reports whether a word is mostly A, C, G, T and U, which allows for a slip in it.
func looksLikeBases(word string) bool {
	bases := 0
	for _, letter := range []byte(word) {
		bases += min(int(baseOf[letter]), 1)
	}
	return 4*bases >= 3*len(word)
}

const separators = "\t ,;\""

func (r *listReader) pattern(cells []string) (p Pattern, err error) {
	switch {
	case r.name == r.sequence:
		if err := decode.OneLine(cells); err != nil {
			return p, err
		}
		p = splitPattern(strings.Trim(strings.Join(cells, "\t"), separators))
	case max(r.name, r.sequence) < len(cells):
		p = Pattern{cells[r.name], cells[r.sequence]}
	}
	if p.Bases = strings.ReplaceAll(p.Bases, " ", ""); p.Bases == "" {
		return p, errors.New("the row has no sequence, or too few cells")
	}
	if err := checkCodes(p.Bases); err != nil {
		return p, fmt.Errorf("%w; want a sequence, a name and a sequence, or a comment after #", err)
	}
	return p, nil
}

// splitPattern takes the last word of a row as the sequence, or its last words if they are triplets,
// as suppliers print them.
func splitPattern(row string) Pattern {
	cut := strings.LastIndexAny(row, separators) + 1
	tripletBefore := func(end int) bool {
		return end >= 4 && row[end-1] == ' ' && (end == 4 || strings.IndexByte(separators, row[end-5]) >= 0) &&
			strings.Trim(row[end-4:end-1], codeLetters[1:]+"U") == ""
	}
	for short := len(row)-cut <= 3; short && tripletBefore(cut); {
		cut -= 4
	}
	return Pattern{strings.Trim(row[:cut], separators), row[cut:]}
}
