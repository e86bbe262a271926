package decode

import (
	"bufio"
	"bytes"
	"cmp"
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
	mended := io.MultiReader(bytes.NewReader(MendLineEnds(first)), buffered)
	reader := cellReader{text: bufio.NewReader(mended), separator: string(comma)}
	for {
		line := reader.lines + 1
		cells, err := reader.row()
		if err != nil {
			return UnlessEOF(err)
		}
		isEmpty, err := o.trim(cells)
		if err == nil && !isEmpty {
			err = parse(line, cells)
		}
		if err != nil {
			return InLine(line, err)
		}
	}
}

// trim takes the blanks off each cell, and checks its text.
func (o Options) trim(cells []string) (allEmpty bool, err error) {
	allEmpty = true
	for i, cell := range cells {
		if len(cell) == 1 && '!' <= cell[0] && cell[0] <= '~' { // most cells of a large table are one digit
			allEmpty = false
			continue
		}
		cells[i] = strings.TrimSpace(cell)
		allEmpty = allEmpty && cells[i] == ""
		err = cmp.Or(err, o.Check([]byte(cell)))
	}
	return allEmpty, err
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
		switch {
		case b == '"':
			quoted = !quoted
		case b == '\n':
			quoted = false
		case !quoted:
			counts[b]++
		}
	}
	return slices.MaxFunc([]rune(separators), func(a, b rune) int { return counts[a] - counts[b] })
}
