package records

import (
	"bytes"
	"io"
	"slices"

	"github.com/approx/approx/internal/text/decode"
)

// A File is text that can be read at any offset.
type File struct {
	io.ReaderAt
	Start, End int64 // of the text: it starts after a byte-order mark
}

// LineAfter returns the start of the first line that begins in [from, to), or to. It reads into scratch.
func (f File) LineAfter(from, to int64, scratch []byte) (int64, error) {
	if from <= f.Start {
		return f.Start, nil
	}
	// Most lines are short, so the reads start small.
	for size := min(512, len(scratch)); from < to; size = min(2*size, len(scratch)) {
		n, err := f.ReadAt(scratch[:size], from-1)
		if i := bytes.IndexByte(scratch[:n], '\n'); i >= 0 {
			return min(from+int64(i), to), nil
		}
		if err != nil {
			return to, decode.UnlessEOF(err)
		}
		from += int64(n)
	}
	return to, nil
}

// Widen reads the records of a file that its lines from one offset to another lie in. It gives up if
// that takes more than limit further bytes on a side, or if the file cannot be read.
func (f *Format) Widen(file File, from, to int64, limit int, buffer *[]byte) (records Block, ok bool) {
	for margin := int64(min(512, limit)); 0 < margin && margin <= int64(limit); margin *= 2 {
		low := max(from-margin, file.Start)
		high := min(to+margin, file.End)
		*buffer = slices.Grow((*buffer)[:0], int(high-low))
		text := (*buffer)[:high-low]
		if n, _ := file.ReadAt(text, low); n < len(text) {
			return Block{}, false
		}

		// A line that was read in part could pass for a blank one, or for a heading.
		if high < file.End {
			text = text[:lines.start(text, len(text))]
		}
		skipped := 0
		if low > file.Start {
			skipped = lines.end(text, 0)
		}
		text = text[skipped:]
		offset := low + int64(skipped)
		if to-offset > int64(len(text)) {
			continue
		}

		start := f.records.start(text, int(from-offset))
		end := f.records.end(text, int(max(to-1, from)-offset))
		if (start > 0 || low == file.Start) && (end < len(text) || high == file.End) {
			return Block{Text: text[start:end], Offset: offset + int64(start)}, true
		}
	}
	return Block{}, false
}

// EdgeAfter returns the end of a record at or soon after an offset. It gives up where Widen would.
func (f *Format) EdgeAfter(file File, offset int64, limit int, buffer *[]byte) (edge int64, ok bool) {
	if offset >= file.End {
		return file.End, true
	}
	*buffer = slices.Grow((*buffer)[:0], 4096)
	farthest := min(offset+int64(limit), file.End)
	line, err := file.LineAfter(offset, farthest, (*buffer)[:cap(*buffer)])
	if err != nil || line == farthest {
		return file.End, line == file.End
	}
	block, ok := f.Widen(file, line, line, limit, buffer)
	return block.Offset + int64(len(block.Text)), ok
}
