// Package table writes rows as tab-separated text or as JSON Lines.
package table

import (
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/show"
)

// Rows are formatted rows. A row ends with its last column.
type Rows struct {
	JSON    bool
	Columns []string
	Bytes   []byte
	column  int
}

// open starts the next cell.
func (r *Rows) open() {
	if r.JSON {
		r.appendKey()
	}
}

func (r *Rows) appendKey() {
	before := byte(',')
	if r.column == 0 {
		before = '{'
	}
	row := r.Bytes
	row = append(row, before, '"')
	row = append(row, r.Columns[r.column]...)
	row = append(row, '"', ':')
	r.Bytes = row
}

// close takes the bytes with the cell's value appended, and ends the cell.
func (r *Rows) close(cell []byte) *Rows {
	r.column++
	switch {
	case r.column == len(r.Columns):
		if r.JSON {
			cell = append(cell, '}')
		}
		cell = append(cell, '\n')
		r.column = 0
	case !r.JSON:
		cell = append(cell, '\t')
	}
	r.Bytes = cell
	return r
}

// Text adds a cell of users' text.
func (r *Rows) Text(s string) *Rows { return r.Data(memory.Bytes(s)) }

// Data is Text for bytes, which it only reads.
func (r *Rows) Data(text []byte) *Rows {
	r.open()
	if r.JSON {
		return r.close(show.JSON(r.Bytes, text))
	}
	return r.close(show.Field(r.Bytes, text))
}

// List adds a cell with several texts: an array in JSON, and otherwise parted by commas.
func (r *Rows) List(items []string) *Rows {
	if !r.JSON {
		return r.Text(strings.Join(items, ","))
	}
	r.open()
	cell := r.Bytes
	cell = append(cell, '[')
	for i, item := range items {
		if i > 0 {
			cell = append(cell, ',')
		}
		cell = show.JSON(cell, []byte(item))
	}
	return r.close(append(cell, ']'))
}

// Int adds a whole number.
func (r *Rows) Int(n int) *Rows { return r.Int64(int64(n)) }

// Int64 adds a whole number.
func (r *Rows) Int64(n int64) *Rows {
	r.open()
	if uint64(n) < 10 {
		return r.close(append(r.Bytes, '0'+byte(n)))
	}
	return r.close(strconv.AppendInt(r.Bytes, n, 10))
}

// Float adds a number, formatted as by strconv.FormatFloat. One that is not finite is empty.
func (r *Rows) Float(x float64, format byte, precision int) *Rows {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return r.Empty()
	}
	r.open()
	return r.close(strconv.AppendFloat(r.Bytes, x, format, precision, 64))
}

// Share adds a fraction from 0 to 1, with six decimals.
func (r *Rows) Share(part, whole int) *Rows {
	r.open()
	r.Bytes = append(r.Bytes, "0.000000"...)
	millionths := uint32((2e6*int64(part)/int64(whole) + 1) / 2) // rounded
	digits := r.Bytes[len(r.Bytes)-8:]
	for _, i := range [...]int{7, 6, 5, 4, 3, 2, 0} { // 1 is the point
		digits[i] = '0' + byte(millionths%10)
		millionths /= 10
	}
	return r.close(r.Bytes)
}

// Empty adds a cell without a value.
func (r *Rows) Empty() *Rows {
	r.open()
	if r.JSON {
		r.Bytes = append(r.Bytes, "null"...)
	}
	return r.close(r.Bytes)
}

// Header adds the row of column names, which JSON does not need.
func (r *Rows) Header() {
	for _, name := range r.Columns {
		if !r.JSON {
			r.Text(name)
		}
	}
}

// A Writer passes rows on in blocks. Flush it at the end.
type Writer struct {
	Rows
	Out io.Writer
	err error
}

// Spill writes the rows if there are enough, and returns the first error that writing has met.
func (w *Writer) Spill() error {
	if len(w.Bytes) < 64<<10 {
		return w.err
	}
	return w.Flush()
}

// Add takes over rows that were formatted elsewhere, and flushes if now is set.
func (w *Writer) Add(rows *Rows, now bool) error {
	if len(w.Bytes) == 0 {
		w.Bytes, rows.Bytes = rows.Bytes, w.Bytes
	}
	w.Bytes = append(w.Bytes, rows.Bytes...)
	if now {
		return w.Flush()
	}
	return w.Spill()
}

// Flush is Spill for any number of rows.
func (w *Writer) Flush() error {
	if len(w.Bytes) > 0 && w.err == nil {
		_, w.err = w.Out.Write(w.Bytes)
	}
	w.Bytes = w.Bytes[:0]
	return w.err
}
