package genofile

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/internal/decode"
)

// separator returns what parts the cells: the commonest of the usual three outside quotes.
func separator(head []byte) rune {
	var counts [256]int
	quoted := false
	for _, b := range head {
		if quoted = quoted != (b == '"') && b != '\n'; !quoted {
			counts[b]++
		}
	}
	return slices.MaxFunc([]rune{'\t', ';', ','}, func(a, b rune) int { return counts[a] - counts[b] })
}

// A tableReader takes a sample from each row and a site from each column.
type tableReader struct {
	*Data
	header  []string
	numeric bool // a call has been a number
	spelt   bool // a call has been letters
}

func (d *Data) readTable(text *bufio.Reader, head []byte) error {
	comma, source := separator(head), io.Reader(text)
	if bytes.IndexByte(head, '\n') < 0 { // the lines end in CR, if at all
		all, err := io.ReadAll(text)
		if source = bytes.NewReader(bytes.ReplaceAll(all, []byte{'\r'}, []byte{'\n'})); err != nil {
			return err
		}
	}
	rows := csv.NewReader(source)
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes, rows.ReuseRecord = comma, -1, true, true
	t := tableReader{Data: d}
	for {
		cells, err := rows.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if err := t.row(cells); err != nil {
			line, _ := rows.FieldPos(0)
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	if t.numeric {
		d.Coding = Dosages
	}
	for i := range d.Sites {
		if t.numeric {
			d.Sites[i].Alleles = []string{"0", "1"}
		} else if slices.Contains(d.Sites[i].Alleles, "B") {
			d.Coding = Letters
		}
	}
	return nil
}

func (t *tableReader) row(cells []string) error {
	used := 0
	for i, cell := range cells {
		if len(cell) != 1 || cell == " " {
			cells[i] = strings.TrimSpace(cell)
		}
		if cells[i] != "" {
			used = i + 1
		}
	}
	switch {
	case used == 0, t.header == nil && used == 1: // an empty row, or a title
		return nil
	case !utf8.ValidString(cells[0]) || t.header == nil && !utf8.ValidString(strings.Join(cells, "")):
		return decode.ErrNotUTF8
	case t.header == nil:
		t.header = slices.Clone(cells[:used])
		return nil
	case t.Sites == nil:
		if err := t.nameSites(used); err != nil {
			return err
		}
	}
	if len(cells) <= len(t.Sites) || used > len(t.Sites)+1 {
		return fmt.Errorf("the row has %d cells, and the header has %d sites after the sample's name; the file may be cut off", len(cells), len(t.Sites))
	}
	for i := range t.Sites {
		call, err := t.parseCell(&t.Sites[i], cells[i+1])
		if err != nil {
			return fmt.Errorf("site %s: %w", t.Sites[i].Name, err)
		}
		t.Rows[i].Append(len(t.Samples), call)
	}
	t.Samples = append(t.Samples, strings.Clone(cells[0]))
	return nil
}

// nameSites reads the header, once the first row has shown whether it has a cell above the names. R leaves that out.
func (t *tableReader) nameSites(cells int) error {
	names, seen := t.header[1:], map[string]bool{}
	if cells == len(t.header)+1 {
		names = t.header
	}
	for _, name := range names {
		if key := strings.ToUpper(name); name == "" || seen[key] {
			return fmt.Errorf("in the header above, the name of a site is empty or there twice: %q", name)
		}
		seen[strings.ToUpper(name)], t.Sites = true, append(t.Sites, Site{Name: name})
	}
	t.Rows = make([]Row, len(t.Sites))
	return nil
}

var dosages = [3]Call{{0, 0}, {0, 1}, {1, 1}}

func (t *tableReader) parseCell(site *Site, cell string) (Call, error) {
	if len(cell) == 1 && cell[0]-'0' < 3 && !t.spelt {
		t.numeric = true
		return dosages[cell[0]-'0'], nil
	}
	text, numeric := strings.ToUpper(cell), true
	var call Call
	switch text {
	case "", "NA", "N/A", "#N/A", "NAN", "NULL", "-", "--", "-/-", "00", "0 0", ".", "./.", "?", "??", "N", "NN", "N/N", "NC", "NOCALL", "-1", "-9":
		return Missing, nil
	case "0", "0.0", "0,0", "0/0", "0|0":
	case "1", "1.0", "1,0", "0/1", "1/0", "0|1", "1|0":
		call = dosages[1]
	case "2", "2.0", "2,0", "1/1", "1|1":
		call = dosages[2]
	default:
		a, b := text[:1], text[len(text)-1:]
		if numeric = false; strings.Trim(a+b, "ABCDGIT") != "" || len(text) > 3 || len(text) == 3 && !strings.ContainsAny(text[1:2], "/|: ") {
			return call, fmt.Errorf("%q is no genotype; want 0, 1 or 2, two letters such as AG or A/G, or NA", cell)
		}
		call, _ = site.call(a, b) // there are only seven letters
	}
	if t.numeric, t.spelt = t.numeric || numeric, t.spelt || !numeric; t.numeric && t.spelt {
		return call, fmt.Errorf("%q mixes numbers and letters in one table", cell)
	}
	return call, nil
}
