package decode

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// Fit returns the options with only the first of their encodings that fits all of a file. The last
// one is taken untried.
func (o Options) Fit(file io.ReaderAt) Options {
	for {
		first, others, several := strings.Cut(o.Encoding, ",")
		o.Encoding = strings.TrimSpace(first)
		if !several || o.fits(file) {
			return o
		}
		o.Encoding = others
	}
}

// HasChoice reports whether the options name several encodings.
func (o Options) HasChoice() bool { return strings.Contains(o.Encoding, ",") }

// fits reports whether a file is valid in the one encoding of the options. A file that cannot be read
// fits, since its reader will meet the same error.
func (o Options) fits(file io.ReaderAt) bool {
	text, _, err := o.NewReader(bufio.NewReader(io.NewSectionReader(file, 0, math.MaxInt64)))
	if err != nil {
		return true
	}
	e, _ := Named(o.Encoding)
	blocks := Blocks{Text: text, Size: 1 << 16}
	var buffer []byte
	for {
		block, err := blocks.Next(&buffer)
		if err != nil {
			return true
		}
		if !isValid(block, e) {
			return false
		}
	}
}

// isValid reports whether decoding from e, which is nil for UTF-8, met only valid bytes.
func isValid(decoded []byte, e encoding.Encoding) bool {
	if e == nil {
		return utf8.Valid(decoded)
	}
	return !bytes.Contains(decoded, []byte(string(utf8.RuneError)))
}

// rereadable returns r as a file that can be read again from its start, if it is one.
func rereadable(r io.Reader) (file io.ReaderAt, ok bool) {
	switch r := r.(type) {
	case *io.SectionReader:
		return r, true
	case *os.File:
		info, err := r.Stat()
		return r, err == nil && info.Mode().IsRegular()
	}
	return nil, false
}

// A lineDecoder decodes each line by the first encoding that fits it.
type lineDecoder struct {
	lines     *bufio.Reader
	encodings []encoding.Encoding
	decoded   bytes.Buffer
	err       error
}

func (d *lineDecoder) Read(p []byte) (int, error) {
	// A pipe is waited for only when there is nothing to hand over.
	for d.err == nil && (d.decoded.Len() == 0 || d.decoded.Len() < len(p) && d.hasWholeLine()) {
		var line []byte
		line, d.err = d.lines.ReadBytes('\n')
		d.decoded.Write(d.decode(line))
	}
	if d.decoded.Len() == 0 {
		return 0, d.err
	}
	return d.decoded.Read(p)
}

func (d *lineDecoder) hasWholeLine() bool {
	arrived, _ := d.lines.Peek(d.lines.Buffered())
	return bytes.IndexByte(arrived, '\n') >= 0
}

func (d *lineDecoder) decode(line []byte) (decoded []byte) {
	for _, e := range d.encodings {
		decoded = line
		if e != nil {
			decoded, _ = e.NewDecoder().Bytes(line) // it replaces what it cannot decode
		}
		if isValid(decoded, e) {
			break
		}
	}
	return decoded
}
