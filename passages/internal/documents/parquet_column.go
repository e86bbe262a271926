package documents

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A column gives the cells of one column of a row group, as text.
type column struct {
	repeated bool
	logical  format.LogicalTypeValue // nil if it has none
	check    *pageCheck
	pages    parquet.Pages
	page     parquet.Page
	values   parquet.ValueReader // of that page, until it ends
	store    []parquet.Value
	pending  []parquet.Value // they point into the page
}

func newColumn(file io.ReaderAt, group rowGroup, leaf *parquet.Column) column {
	c := column{
		repeated: leaf.MaxRepetitionLevel() > 0,
		check:    newPageCheck(file, &group.chunks[leaf.Index()].MetaData),
		pages:    group.ColumnChunks()[leaf.Index()].Pages(),
		store:    make([]parquet.Value, 256),
	}
	logical := leaf.Type().LogicalType()
	if logical != nil {
		c.logical = logical.Value
	}
	return c
}

// appendRow appends the values of the next row, with a line feed between them, and reports whether it had any.
func (c *column) appendRow(text *[]byte) (found bool, err error) {
	for first := true; first || c.repeated; first = false {
		err := c.fill()
		switch {
		case errors.Is(err, io.EOF) && first:
			return false, errors.New("the column ends early")
		case errors.Is(err, io.EOF):
			return found, nil
		case err != nil:
			return false, err
		}
		value := c.pending[0]
		if !first && value.RepetitionLevel() == 0 { // it starts the next row
			break
		}
		c.pending = c.pending[1:]
		if value.IsNull() {
			continue
		}
		if found {
			*text = append(*text, '\n')
		}
		*text = appendValue(*text, value, c.logical)
		found = true
	}
	return found, nil
}

// fill makes sure that a value is pending.
func (c *column) fill() error {
	for len(c.pending) == 0 {
		if c.values == nil {
			err := c.turnPage()
			if err != nil {
				return err
			}
		}
		n, err := c.values.ReadValues(c.store)
		c.pending = c.store[:n]
		switch {
		case errors.Is(err, io.EOF):
			c.values = nil
		case err != nil:
			return err
		case n == 0:
			return io.ErrNoProgress
		}
	}
	return nil
}

func (c *column) turnPage() error {
	err := c.check.checkNext()
	if err != nil {
		return err
	}
	parquet.Release(c.page)
	c.page, err = c.pages.ReadPage()
	if err != nil {
		return err
	}
	c.values = c.page.Values()
	return nil
}

func (c *column) close() {
	parquet.Release(c.page)
	_ = c.pages.Close()
}
