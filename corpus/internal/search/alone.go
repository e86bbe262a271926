package search

import (
	"io"
	"iter"
	"math"
	"slices"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

// A piece is one job within a file that has all the workers to itself.
type piece struct {
	stretch
	finds
	end int64 // of a span
	// The piece of a stream is read before it is handed out.
	block  records.Block
	buffer []byte
}

var piecePool parallel.Pool[piece]

func (s *search) newPiece(entry walk.Entry) *piece {
	p := piecePool.Get()
	p.stretch = s.newStretch(entry)
	p.reset()
	return p
}

// searchAlone searches one file on all cores, and reports it as it goes.
func (s *search) searchAlone(file *batchFile, r *reporter) {
	r.begin(file.Entry)
	if file.advice != nil {
		r.warn(file.warnings)
	}
	r.beforeWaiting()
	report := func(p *piece) bool {
		r.add(&p.stretch, &p.finds)
		piecePool.Put(p)
		r.beforeWaiting()
		return r.wantsMore() && s.ctx.Err() == nil
	}
	search := s.searchRegular
	if file.Stream {
		search = s.searchStream
	}
	err := search(file, report)
	if err != nil {
		r.total.err = err
	}
	r.end()
}

func (s *search) searchRegular(file *batchFile, report func(*piece) bool) error {
	buffer := bufferPool.Get()
	in, err := s.open(new(rawfile.Opener), file.Entry, buffer)
	bufferPool.Put(buffer)
	if err != nil {
		return err
	}
	defer in.Close()
	switch {
	case file.advice != nil && in.Stamp() == file.advice.Stamp:
		s.regionPieces(&in.File, file.Entry, file.advice.Regions)(report)
	case in.Plain && s.Format.IsLines():
		spans := parallel.Spans(int64(in.Mark), in.Size(), s.sizes.Span)
		searchSpan := func(span [2]int64) *piece { return s.searchSpan(&in, file.Entry, span[0], span[1]) }
		parallel.Map(s.Threads, spans, searchSpan)(report)
	case in.Plain && s.Format.HasLines():
		s.searchRecords(&in, file.Entry, report)
	default:
		text, offset, err := in.Text()
		if err != nil {
			return err
		}
		s.piecesInOrder(text, offset, file.Entry)(report)
	}
	return nil
}

func (s *search) searchStream(file *batchFile, report func(*piece) bool) error {
	stream, err := s.Streams.Open(file.Path)
	if err != nil {
		return err
	}
	defer stream.Close()
	text, mark, err := s.Files.Decoder(file.Entry).NewReader(stream)
	if err != nil {
		return err
	}
	s.piecesInOrder(text, int64(mark), file.Entry)(report)
	return nil
}

// searchSpan searches the lines that begin between two offsets.
func (s *search) searchSpan(in *source.File, entry walk.Entry, from, to int64) *piece {
	p := s.newPiece(entry)
	p.binary = in.Binary
	p.end = to
	buffer := bufferPool.Get()
	defer bufferPool.Put(buffer)
	*buffer = slices.Grow((*buffer)[:0], s.sizes.Block+4096)
	scratch := (*buffer)[:cap(*buffer)]

	file := records.File{ReaderAt: in, Start: int64(in.Mark), End: in.Size()}
	from, p.err = file.LineAfter(from, to, scratch)
	if p.err != nil || from == to {
		return p
	}
	to, p.err = file.LineAfter(to, file.End, scratch)
	if p.err == nil {
		s.searchText(io.NewSectionReader(in, from, to-from), from, &p.stretch, &p.finds, buffer, math.MaxInt)
	}
	return p
}

// searchRecords cuts a file into spans at the edges of records, which small reads find. From a record
// on that is too long for that, it reads the file in order.
func (s *search) searchRecords(in *source.File, entry walk.Entry, report func(*piece) bool) {
	file := records.File{ReaderAt: in, Start: int64(in.Mark), End: in.Size()}
	cut := func(yield func([2]int64) bool) {
		var buffer []byte
		for rest := file; rest.Start < rest.End; {
			edge, ok := s.Format.EdgeAfter(rest, rest.Start+int64(s.sizes.Window), s.sizes.Window/2, &buffer)
			if !ok || !yield([2]int64{rest.Start, edge}) {
				return
			}
			rest.Start = edge
		}
	}
	whole := *s
	whole.reading.Window = 0 // no span is very long
	searchSpan := func(span [2]int64) *piece { return whole.searchSpan(in, entry, span[0], span[1]) }

	done := file.Start
	for p := range parallel.Map(s.Threads, cut, searchSpan) {
		done = p.end
		if !report(p) {
			return
		}
	}
	s.piecesInOrder(io.NewSectionReader(in, done, file.End-done), done, entry)(report)
}

// piecesInOrder is for text that has to be read from its start. The workers take turns at reading.
func (s *search) piecesInOrder(text io.Reader, offset int64, entry walk.Entry) iter.Seq[*piece] {
	opt := s.reading
	opt.Live = entry.Stream
	blocks := s.Format.NewReader(text, offset, opt)
	read := func(yield func(*piece) bool) {
		binary := false
		for {
			p := s.newPiece(entry)
			block, err := blocks.Next(&p.buffer)
			binary = binary || s.isBinary(block)
			p.block = block
			p.binary = binary
			p.err = decode.UnlessEOF(err)
			if !yield(p) || err != nil {
				return
			}
		}
	}
	return parallel.Map(s.Threads, read, func(p *piece) *piece {
		s.searchBlock(p.block, &p.stretch, &p.finds)
		return p
	})
}
