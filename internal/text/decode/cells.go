package decode

import (
	"bufio"
	"cmp"
	"errors"
	"strings"
)

// ErrOpenQuote is the error for a cell whose quote would swallow the rows after it.
var ErrOpenQuote = errors.New("a quote is not closed")

// A cellReader cuts the rows of a table into cells. It takes all of RFC 4180, and two things that
// people type, on which encoding/csv either fails or runs on into the next rows:
//
//   - blanks outside the quotes of a cell, as in: 1, "Dover" ,DE
//   - a cell that only starts with a quotation, as in: "Weird Al" Yankovic
type cellReader struct {
	text      *bufio.Reader
	separator string // one byte
	lines     int    // that have been read
	rest      string // of the last of them, without its line end
	cells     []string
}

// row returns the cells of the next row, which are valid until the next call, or io.EOF.
func (r *cellReader) row() ([]string, error) {
	err := r.readLine()
	if err != nil {
		return nil, err
	}
	r.cells = r.cells[:0]
	hasQuotes := strings.Contains(r.rest, `"`)
	for more := true; more; {
		var cell string
		if hasQuotes && strings.HasPrefix(r.skipBlanks(r.rest), `"`) {
			cell, err = r.quotedCell()
		} else {
			cell = r.take(r.cellEnd(0))
		}
		if err != nil {
			return nil, err
		}
		r.cells = append(r.cells, cell)
		r.rest, more = strings.CutPrefix(r.rest, r.separator)
	}
	return r.cells, nil
}

func (r *cellReader) readLine() error {
	line, err := r.text.ReadString('\n')
	if line == "" || UnlessEOF(err) != nil {
		return err
	}
	r.lines++
	line = strings.TrimSuffix(line, "\n")
	r.rest = strings.TrimSuffix(line, "\r")
	return nil
}

// take removes so many bytes from the rest of the line, and returns them.
func (r *cellReader) take(size int) string {
	taken := r.rest[:size]
	r.rest = r.rest[size:]
	return taken
}

// cellEnd returns where the first separator from an offset on is, or else the end of the line.
func (r *cellReader) cellEnd(from int) int {
	size := strings.IndexByte(r.rest[from:], r.separator[0])
	if size < 0 {
		return len(r.rest)
	}
	return from + size
}

func (r *cellReader) skipBlanks(s string) string {
	if r.separator == " " {
		return s
	}
	return strings.TrimLeft(s, " ")
}

// quotedCell takes a cell that starts with a quote.
func (r *cellReader) quotedCell() (string, error) {
	r.rest = r.skipBlanks(r.rest)
	closing := closingQuote(r.rest, 1)
	if closing < 0 {
		return r.cellOfSeveralLines()
	}
	cell := strings.TrimSpace(r.take(r.cellEnd(closing)))
	inner, isEnclosed := strings.CutSuffix(cell[1:], `"`) // also if its writer has not doubled the quotes inside
	if !isEnclosed {
		return cell, nil
	}
	return undouble(inner), nil
}

// cellOfSeveralLines takes a cell whose quote is still open at the end of the line. Only if it is
// properly closed is it one cell, such as an address, and not rows that follow a stray quote.
func (r *cellReader) cellOfSeveralLines() (string, error) {
	firstLine := r.lines
	var cell strings.Builder
	r.take(1)
	closing := -1
	for closing < 0 {
		cell.WriteString(r.rest)
		cell.WriteByte('\n')
		err := r.readLine()
		if err != nil {
			return "", cmp.Or(UnlessEOF(err), InLine(firstLine, ErrOpenQuote))
		}
		closing = closingQuote(r.rest, 0)
	}
	cell.WriteString(r.take(closing))
	if strings.TrimSpace(r.take(r.cellEnd(0))) != `"` {
		return "", InLine(firstLine, ErrOpenQuote)
	}
	return undouble(cell.String()), nil
}

// closingQuote returns the offset of the first quote from some offset on that is not doubled, or −1.
func closingQuote(line string, from int) int {
	for {
		distance := strings.IndexByte(line[from:], '"')
		if distance < 0 {
			return -1
		}
		from += distance
		if !strings.HasPrefix(line[from:], `""`) {
			return from
		}
		from += 2
	}
}

func undouble(quoted string) string { return strings.ReplaceAll(quoted, `""`, `"`) }
