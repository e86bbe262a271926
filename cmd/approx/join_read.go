package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
)

// keyedRows are the rows of a list or table that have a key.
type keyedRows struct {
	keys    []string
	numbers []int // of the rows, from 1

	otherColumns []string // their names, if they are to be printed
	cells        []string // of those columns, row by row
}

func (r *keyedRows) otherCells(row int) []string {
	width := len(r.otherColumns)
	return r.cells[row*width:][:width]
}

// readKeyList reads a key from each line. A row's number is that of its line.
func readKeyList(path string, input decode.Options) (*keyedRows, error) {
	rows := new(keyedRows)
	input.Held = true
	return rows, input.Read(path, func(text io.Reader) error {
		return input.ParseLines(text, func(line decode.Line) error {
			rows.keys = append(rows.keys, string(line.Text))
			rows.numbers = append(rows.numbers, line.Number)
			return nil
		})
	})
}

// A tableHeader is the row that names a table's columns.
type tableHeader struct {
	separator string
	line      int
	names     []string
	key       int // the key's column
}

const (
	tableSeparators = "\t,;|"
	noSeparator     = "\x1f" // for a table of one column, whose cells may hold any of the others
	// The header is looked for in so many rows, since a title may stand above it.
	headerRows = 10
	// What a table's text and its cells take for each byte.
	tableMemory = 6
)

// readKeyedTable reads the keys in a column, and with others the remaining cells.
func readKeyedTable(path string, input decode.Options, column string, others bool) (*keyedRows, error) {
	text, err := input.ReadAll(path, "joining it", tableMemory)
	if err != nil {
		return nil, err
	}
	rows, err := parseKeyedTable(text, input, column, others)
	return rows, decode.Blame(path, err)
}

func parseKeyedTable(text []byte, input decode.Options, column string, others bool) (*keyedRows, error) {
	header, err := findHeader(text, input, column)
	if err != nil {
		return nil, err
	}
	reader := tableReader{tableHeader: header, others: others}
	if others {
		reader.rows.otherColumns = slices.Delete(slices.Clone(header.names), header.key, header.key+1)
	}
	err = input.ParseRows(bytes.NewReader(text), header.separator, reader.addRow)
	return &reader.rows, err
}

var errEnoughRows = errors.New("enough rows")

// topRows returns the rows in which the header is looked for, as each separator would cut them.
// They are in the order of their lines, and for one line the widest comes first.
func topRows(text []byte, input decode.Options) (rows []tableHeader, err error) {
	var openQuote error
	for _, separator := range strings.Split(noSeparator+tableSeparators, "") {
		enough := len(rows) + headerRows
		err := input.ParseRows(bytes.NewReader(text), separator, func(line int, cells []string) error {
			rows = append(rows, tableHeader{separator: separator, line: line, names: slices.Clone(cells)})
			if len(rows) == enough {
				return errEnoughRows
			}
			return nil
		})
		switch {
		case errors.Is(err, decode.ErrOpenQuote): // with the right separator it may be closed
			openQuote = err
		case err != nil && !errors.Is(err, errEnoughRows):
			return nil, err
		}
	}
	if len(rows) == 0 {
		return nil, cmp.Or(openQuote, errors.New("the table is empty, and has no header"))
	}
	slices.SortStableFunc(rows, func(a, b tableHeader) int { return cmp.Or(a.line-b.line, len(b.names)-len(a.names)) })
	return rows, nil
}

// findHeader returns the first row that has the column. The header decides what separates the
// cells, since the rows below it may hold more commas than tabs. Where two separators give the
// column in one row, the one that gives more columns wins.
func findHeader(text []byte, input decode.Options, column string) (tableHeader, error) {
	rows, err := topRows(text, input)
	if err != nil {
		return tableHeader{}, err
	}
	for _, row := range rows {
		row.key = columnIndex(row.names, column)
		if row.key < 0 {
			continue
		}
		if slices.Contains(row.names[row.key+1:], row.names[row.key]) {
			return row, decode.InLine(row.line, fmt.Errorf("two columns are named %q", column))
		}
		return row, nil
	}
	isNoTitle := func(row tableHeader) bool { return len(row.names) > 1 && row.names[1] != "" }
	likeliest := rows[max(slices.IndexFunc(rows, isNoTitle), 0)]
	names := likeliest.names[:min(len(likeliest.names), 20)]
	return tableHeader{}, fmt.Errorf("no column is named %q; line %d has %q", column, likeliest.line, names)
}

// columnIndex finds a name as it is written, or else in any case. It returns −1 if it is not there.
func columnIndex(names []string, column string) int {
	exact := slices.Index(names, column)
	if exact >= 0 {
		return exact
	}
	column = chars.Compose(column)
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(chars.Compose(name), column) })
}

// A tableReader collects the rows below a header.
type tableReader struct {
	tableHeader
	others   bool
	rows     keyedRows
	dataRows int
}

func (r *tableReader) addRow(line int, cells []string) error {
	if line <= r.line {
		return nil
	}
	r.dataRows++
	width := len(r.names)
	if len(cells) > width && strings.Join(cells[width:], "") != "" {
		return fmt.Errorf("the row has %d cells and the header %d; a cell that holds %q needs quotes",
			len(cells), width, r.separator)
	}
	if r.key >= len(cells) || cells[r.key] == "" {
		return nil
	}
	r.rows.keys = append(r.rows.keys, strings.Clone(cells[r.key])) // or it would keep its whole row in memory
	r.rows.numbers = append(r.rows.numbers, r.dataRows)
	for i := 0; r.others && i < width; i++ {
		switch {
		case i == r.key:
		case i < len(cells):
			r.rows.cells = append(r.rows.cells, cells[i])
		default: // spreadsheets may leave out the empty cells at the end
			r.rows.cells = append(r.rows.cells, "")
		}
	}
	return nil
}
