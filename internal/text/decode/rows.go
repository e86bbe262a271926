package decode

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
)

// ParseRows calls parse with the cells of each row of a table as spreadsheets save it. It leaves out
// empty rows, and the quotes and blanks around a cell. An error says which line it was.
//
// The cells are parted by whichever of separators is commonest outside quotes, or else by the first.
// The slice is valid until the next row.
func (o Options) ParseRows(text io.Reader, separators string, parse func(line int, cells []string) error) error {
	buffered := bufio.NewReaderSize(text, 1<<16)
	head, _ := buffered.Peek(1 << 16) // an error comes again on reading
	comma := commonest(separators, head)
	first, err := buffered.ReadBytes('\n') // all of the text, if its lines end in CR
	if UnlessEOF(err) != nil {
		return err
	}
	rows := csv.NewReader(io.MultiReader(bytes.NewReader(MendLineEnds(first)), buffered))
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes, rows.ReuseRecord = comma, -1, true, true
	for {
		cells, err := rows.Read()
		if err != nil {
			return UnlessEOF(err)
		}
		empty := true
		for i, cell := range cells {
			if len(cell) > 1 || cell != "" && cell[0]-'!' > '~'-'!' { // most cells of a large table are one digit
				cells[i] = strings.TrimSpace(cell)
				err = cmp.Or(err, o.Check([]byte(cell)))
			}
			empty = empty && cells[i] == ""
		}
		line, _ := rows.FieldPos(0)
		if err == nil && !empty {
			err = parse(line, cells)
		}
		if err != nil {
			return InLine(line, err)
		}
	}
}

// OneLine refuses a row that goes on over a line end. Where cells are not expected to, a stray quote
// has swallowed the rows after it.
func OneLine(cells []string) error {
	if slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
		return errors.New("a quote is not closed on its line")
	}
	return nil
}

func commonest(separators string, head []byte) rune {
	var counts [256]int
	quoted := false
	for _, b := range head {
		if quoted = quoted != (b == '"') && b != '\n'; !quoted {
			counts[b]++
		}
	}
	return slices.MaxFunc([]rune(separators), func(a, b rune) int { return counts[a] - counts[b] })
}
