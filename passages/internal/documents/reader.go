package documents

import (
	"bytes"
	"errors"
	"io"
	"iter"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/passages/internal/jsonfield"
)

// A Reader reads one stretch. What goes wrong is noted in its Tally, and it reads on where it can.
type Reader struct {
	// Tally is complete after the last batch, and once the tallies of all batches have been added to it.
	Tally Tally

	opt     *Options
	stretch Stretch
	in      *input // nil before the first batch
	source  source
	done    int64 // bytes of the stretch
}

// A source reads one format.
type source interface {
	// next fills the batch, or returns false at the end.
	next(b *Batch) bool
	// progress returns how many bytes of the file it has dealt with.
	progress() int64
	close()
}

// A Batch is some pieces. It can be decoded while the reader fills another, and be used again.
type Batch struct {
	Tally  Tally // what decoding finds
	Stored int64 // its share of the bytes of the file

	buffer []byte
	pieces []Piece
	lines  []byte // JSON Lines that are still to be decoded
	before int64  // the lines of the stretch before those
	parser jsonfield.Parser
}

// NewReader opens nothing yet. Read to the end, or Close it.
func (o *Options) NewReader(stretch Stretch) *Reader {
	return &Reader{opt: o, stretch: stretch, Tally: Tally{Path: stretch.Path, Counts: Counts{From: stretch.From}}}
}

// Next fills the batch, or returns false at the end.
func (r *Reader) Next(b *Batch) bool {
	b.Tally = Tally{}
	b.pieces = b.pieces[:0]
	b.lines = nil
	if r.in == nil {
		r.fail(r.start())
	}
	size := r.stretch.To - r.stretch.From
	more := r.source != nil && r.source.next(b)
	done := size
	if more && r.stretch.Stream {
		done = r.source.progress()
	} else if more {
		done = min(r.source.progress(), size)
	}
	b.Stored = max(done-r.done, 0)
	r.done += b.Stored
	if !more {
		r.Close()
	}
	return more
}

// Close may be called more than once.
func (r *Reader) Close() {
	if r.source != nil {
		r.source.close()
		r.source = nil
	}
	if r.in != nil {
		r.in.close()
	}
}

var errBinary = errors.New("this is binary, and no Parquet file; unpack it if it is an archive, or give --text")

func (r *Reader) start() (err error) {
	r.in, err = r.opt.open(r.stretch.File)
	if err != nil {
		return err
	}
	isCut := r.stretch.From > 0 || r.stretch.To < r.stretch.Size
	switch {
	case isCut && !r.in.seekable:
		return errors.New("it has changed since it was listed")
	case r.in.format == binary && r.stretch.Named:
		return errBinary
	case r.in.format == binary:
		r.Tally.remarks().Binary = true
		return nil
	case r.in.format == parquetFile:
		return r.startParquet()
	case r.in.format == jsonLines:
		return r.startLines()
	case r.in.format == otherJSON, r.mayHoldRecords():
		r.Tally.remarks().OtherJSON = true
	}
	return r.startText()
}

// mayHoldRecords reports whether plain text has the field as a key of JSON. Manuals and programs that only
// quote one are told by their names and first characters.
func (r *Reader) mayHoldRecords() bool {
	head := bytes.TrimSpace(r.in.head)
	startsAsJSON := bytes.HasPrefix(head, []byte("{")) || bytes.HasPrefix(head, []byte("["))
	if extension(r.stretch.Path) != "" && !startsAsJSON {
		return false
	}
	return bytes.Contains(head, []byte(`"`+r.opt.Field+`":`))
}

// fail notes an error that is not that of one record.
func (r *Reader) fail(err error) {
	if err != nil {
		r.Tally.fail(r.stretch.Path, err)
	}
}

// A textStream is the text of a stretch. It ends at an error, and notes it, so that all before is searched.
type textStream struct {
	reader *Reader
	text   io.Reader
	stored *counter
}

func (s *textStream) Read(p []byte) (int, error) {
	n, err := s.text.Read(p)
	if err != nil {
		s.reader.fail(decode.UnlessEOF(err))
		return n, io.EOF
	}
	return n, nil
}

func (s *textStream) progress() int64 { return s.stored.bytes }
func (s *textStream) close()          {}

// stream returns the text of the stretch, and the offset in the file at which it ends, or 0 for the end.
// Boundary is given the bytes from one end of the stretch on, and returns where in them the stretch
// really ends, or their length if it needs more.
func (r *Reader) stream(boundary func(text []byte) int) (s *textStream, end int64, err error) {
	s = &textStream{reader: r, text: r.in.text, stored: r.in.stored}
	if r.stretch.From == 0 && r.stretch.To == r.stretch.Size {
		return s, 0, nil
	}
	// locate looks from the byte before an offset, since a line starts after a line feed.
	locate := func(offset int64) int64 {
		if offset == 0 || err != nil {
			return r.in.mark
		}
		offset = max(offset-1, r.in.mark)
		var passed []byte
		passed, err = r.readUntil(offset, boundary)
		return offset + int64(len(passed))
	}
	start := locate(r.stretch.From)
	end = r.stretch.Size
	if r.stretch.To < end {
		end = locate(r.stretch.To)
	}
	s.stored = &counter{Reader: io.NewSectionReader(r.in.file, start, max(end-start, 0))}
	s.text = s.stored
	return s, end, err
}

// readUntil returns the bytes of the file from an offset up to a boundary, or to the end.
func (r *Reader) readUntil(offset int64, boundary func(text []byte) int) ([]byte, error) {
	for size := 4096; ; size *= 2 {
		text := make([]byte, size)
		n, err := r.in.file.ReadAt(text, offset)
		end := boundary(text[:n])
		if end < n || err != nil {
			return text[:end], decode.UnlessEOF(err)
		}
	}
}

// Pieces decodes the batch, and so completes its Tally. A piece is valid until the next.
func (b *Batch) Pieces() iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for _, piece := range b.pieces {
			if !yield(piece) {
				return
			}
		}
		b.decodeLines(yield)
	}
}
