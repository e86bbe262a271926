package decode

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
)

// Blocks cuts text into blocks of whole lines.
type Blocks struct {
	Text io.Reader
	Size int  // how much to read for a block; a longer line makes a longer block
	Live bool // hand over whatever lines have arrived, without waiting for Size

	partial []byte // the start of a line that the last block had no room for
	err     error
}

// Next returns the next block, in the memory of buffer, which it grows as needed. After
// the last block it returns io.EOF or the error that ended the text.
func (b *Blocks) Next(buffer *[]byte) ([]byte, error) {
	if b.err != nil {
		return nil, b.err
	}
	// The kernel copies fastest to an address that is aligned like its source.
	start := -len(b.partial) & 63
	data := slices.Grow((*buffer)[:0], b.Size+4096)[:start]
	data = append(data, b.partial...)
	end := start
	for goal := len(data) + b.Size; b.err == nil && (end == start || !b.Live && len(data) < goal); {
		if len(data) == goal {
			goal += b.Size
		}
		if goal > cap(data) {
			if b.err = memory.Check("so long a line", 3*int64(len(data))); b.err != nil {
				return nil, b.err
			}
			data = slices.Grow(data, max(goal-len(data), len(data)))
		}
		var n int
		n, b.err = b.Text.Read(data[len(data):goal])
		fresh := data[len(data):][:n]
		if bytes.IndexByte(fresh, '\n') >= 0 { // far faster than looking backwards in vain
			end = len(data) + bytes.LastIndexByte(fresh, '\n') + 1
		}
		data = data[:len(data)+n]
	}
	if *buffer = data; errors.Is(b.err, io.EOF) {
		end = len(data)
	}
	if b.partial = append(b.partial[:0], data[end:]...); end == start {
		return nil, b.err
	}
	return data[start:end], nil
}
