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
	// Cut, if set, says where a block may end, in place of "after any line".
	Cut Cutter

	rest []byte // what has been read beyond the last block
	err  error
}

// A Cutter finds the end of a block in the text that has been read so far.
type Cutter interface {
	// Cut returns the end of the block, or 0 if more must be read first. The next block starts at
	// next, which lies before end if the two overlap. The bytes before seen were there at the last
	// call, and final says that no more will come.
	Cut(text []byte, seen int, final bool) (end, next int)
}

// After cuts after the last of some byte.
type After byte

// Cut implements Cutter.
func (a After) Cut(text []byte, seen int, final bool) (end, next int) {
	if final {
		return len(text), len(text)
	}
	fresh := text[seen:]
	if bytes.IndexByte(fresh, byte(a)) < 0 { // far faster than looking backwards in vain
		return 0, 0
	}
	end = seen + bytes.LastIndexByte(fresh, byte(a)) + 1
	return end, end
}

// Next returns the next block, in the memory of buffer, which it grows as needed. After
// the last block it returns io.EOF or the error that ended the text.
func (b *Blocks) Next(buffer *[]byte) ([]byte, error) {
	cutter := b.Cut
	if cutter == nil {
		cutter = After('\n')
	}
	// The kernel copies fastest to an address that is aligned like its source.
	start := -len(b.rest) & 63
	*buffer = slices.Grow((*buffer)[:0], b.Size+4096)[:start]
	*buffer = append(*buffer, b.rest...)

	for seen := 0; ; {
		b.fill(buffer)
		text := (*buffer)[start:]
		end, next := cutter.Cut(text, seen, errors.Is(b.err, io.EOF))
		if end > 0 {
			b.rest = append(b.rest[:0], text[next:]...)
			return text[:end], nil
		}
		if b.err != nil {
			b.rest = nil
			return nil, b.err
		}
		seen = len(text)
	}
}

// fill appends up to Size bytes of the text to buffer, unless the text has ended.
func (b *Blocks) fill(buffer *[]byte) {
	data := *buffer
	goal := len(data) + b.Size
	if b.err == nil && goal > cap(data) {
		b.err = memory.Check("so long a line", 3*int64(len(data)))
		if b.err == nil {
			data = slices.Grow(data, max(b.Size, len(data)))
		}
	}
	for b.err == nil && len(data) < goal {
		var n int
		n, b.err = b.Text.Read(data[len(data):goal])
		data = data[:len(data)+n]
		if b.Live {
			break
		}
	}
	*buffer = data
}
