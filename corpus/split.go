package corpus

import (
	"io"
	"iter"
	"math"
	"slices"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

// A piece is one job within a file that has all the workers to itself.
type piece struct {
	stretch
	finds
	buffer []byte
	block  []byte // a stream's piece is read before it is handed out
	offset int64
}

var piecePool parallel.Pool[piece]

func newPiece(named bool) *piece {
	p := piecePool.Get()
	p.stretch, p.block = stretch{named: named}, nil
	p.reset()
	return p
}

// searchAlone searches one file on all cores, and reports it as it goes.
func (s *search) searchAlone(file *batchFile, r *reporter) {
	entry := file.Entry
	r.begin(entry)
	if file.regions != nil {
		r.add(&stretch{doubts: file.doubts}, &finds{})
	}
	if entry.Stream {
		r.flush()
	}
	err := s.eachPiece(file, func(p *piece) bool {
		r.add(&p.stretch, &p.finds)
		if piecePool.Put(p); entry.Stream {
			r.flush()
		}
		return r.wantsMore() && s.ctx.Err() == nil
	})
	if err != nil {
		r.add(&stretch{err: err}, &finds{})
	}
	r.end()
}

func (s *search) eachPiece(file *batchFile, yield func(*piece) bool) error {
	entry := file.Entry
	if !entry.Stream {
		buffer := bufferPool.Get()
		in, err := s.open(new(rawfile.Opener), entry, buffer)
		if bufferPool.Put(buffer); err != nil {
			return err
		}
		defer in.Close()
		if file.regions != nil && in.Stamp() == file.stamp {
			s.regionPieces(&in, file.regions)(yield)
			return nil
		}
		if in.plain {
			spans := parallel.Spans(int64(in.mark), in.Size(), s.sizes.Span)
			parallel.Map(s.Threads, spans, func(span [2]int64) *piece { return s.searchSpan(&in, span[0], span[1]) })(yield)
			return nil
		}
	}
	stream, err := s.openStream(entry)
	if err != nil {
		return err
	}
	defer stream.Close()
	text, mark, err := s.decoder(entry).NewReader(stream)
	if err != nil {
		return err
	}
	blocks := &decode.Blocks{Text: text, Size: s.sizes.Block, Live: entry.Stream}
	parallel.Map(s.Threads, s.streamPieces(blocks, int64(mark), entry.Named), func(p *piece) *piece {
		s.searchBlock(p.block, p.offset, &p.stretch, &p.finds)
		return p
	})(yield)
	return nil
}

// searchSpan searches the lines that begin between two offsets.
func (s *search) searchSpan(in *input, from, to int64) *piece {
	p, buffer := newPiece(in.named), bufferPool.Get()
	defer bufferPool.Put(buffer)
	p.binary = in.binary
	*buffer = slices.Grow((*buffer)[:0], s.sizes.Block+4096)
	scratch := (*buffer)[:cap(*buffer)]
	if from, p.err = in.lineAfter(from, to, scratch); p.err != nil || from == to {
		return p
	}
	if to, p.err = in.lineAfter(to, in.Size(), scratch); p.err == nil {
		s.searchText(io.NewSectionReader(in, from, to-from), from, &p.stretch, &p.finds, buffer, math.MaxInt)
	}
	return p
}

func (s *search) streamPieces(blocks *decode.Blocks, offset int64, named bool) iter.Seq[*piece] {
	return func(yield func(*piece) bool) {
		for binary := false; ; {
			p := newPiece(named)
			block, err := blocks.Next(&p.buffer)
			binary = binary || s.isBinary(block, offset)
			p.block, p.offset, p.binary, p.err = block, offset, binary, decode.UnlessEOF(err)
			if offset += int64(len(block)); !yield(p) || err != nil {
				return
			}
		}
	}
}
