package documents

import (
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A column gives the cells of one column of a row group, as text.
type column struct {
	repeated bool
	unsigned bool
	pages    parquet.Pages
	page     parquet.Page
	values   parquet.ValueReader // of that page, until it ends
	store    []parquet.Value
	pending  []parquet.Value // they point into the page
}

func newColumn(chunk parquet.ColumnChunk, leaf *parquet.Column) column {
	return column{
		repeated: leaf.MaxRepetitionLevel() > 0,
		unsigned: isUnsigned(leaf.Type().LogicalType()),
		pages:    chunk.Pages(),
		store:    make([]parquet.Value, 256),
	}
}

func isUnsigned(logical *format.LogicalType) bool {
	if logical == nil {
		return false
	}
	integer, isInteger := logical.Value.(*format.IntType)
	return isInteger && !integer.IsSigned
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
		*text = c.appendValue(*text, value)
		found = true
	}
	return found, nil
}

// fill makes sure that a value is pending.
func (c *column) fill() (err error) {
	for len(c.pending) == 0 {
		if c.values == nil {
			parquet.Release(c.page)
			c.page, err = c.pages.ReadPage()
			if err != nil {
				return err
			}
			c.values = c.page.Values()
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

func (c *column) appendValue(text []byte, value parquet.Value) []byte {
	switch kind := value.Kind(); {
	case kind == parquet.ByteArray:
		return append(text, value.ByteArray()...)
	case kind == parquet.FixedLenByteArray: // such as a UUID
		return fmt.Appendf(text, "%x", value.ByteArray())
	case kind == parquet.Int64 && c.unsigned:
		return strconv.AppendUint(text, value.Uint64(), 10)
	case kind == parquet.Int32 && c.unsigned:
		return strconv.AppendUint(text, uint64(value.Uint32()), 10)
	case kind == parquet.Double:
		return strconv.AppendFloat(text, value.Double(), 'f', -1, 64)
	}
	return append(text, value.String()...)
}

func (c *column) close() {
	parquet.Release(c.page)
	_ = c.pages.Close()
}
