package documents

import (
	"errors"
	"io"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
)

// A textSource reads a file that is one document, a piece at a time.
type textSource struct {
	*textStream
	blocks decode.Blocks
	tail   []byte // what the last piece shares with the next stretch
	own    int    // of the block that was cut last
	pieces int
}

func (r *Reader) startText() error {
	text, end, err := r.stream(firstCut)
	s := &textSource{textStream: text}
	s.blocks = decode.Blocks{Text: text, Size: r.opt.BatchSize, Cut: s}
	if err == nil && end > 0 {
		s.tail, err = r.readUntil(end, func(text []byte) int { return Ahead(text, 0, r.opt.Overlap) })
	}
	if err == nil {
		r.source = s
	}
	return err
}

// firstCut takes text that may start within a character.
func firstCut(text []byte) int {
	start := 0
	for start < len(text) && !utf8.RuneStart(text[start]) {
		start++
	}
	return start + Ahead(text[start:], 0, 0)
}

// Cut implements decode.Cutter.
func (s *textSource) Cut(text []byte, seen int, final bool) (end, next int) {
	if final {
		s.own = len(text)
		return len(text), len(text)
	}
	// Only the fresh text is searched, so that a long stretch without a cut is not gone over again and again.
	fresh := text[seen:]
	end = len(fresh) - 1
	for end > 0 && !isCut(text, seen+end) {
		end--
	}
	if end <= 0 {
		return 0, 0
	}
	end += seen
	s.own = Behind(text, end, s.reader.opt.Overlap)
	if s.own == 0 {
		return 0, 0
	}
	return end, s.own
}

func (s *textSource) next(b *Batch) bool {
	tally := &s.reader.Tally
	isStart := s.pieces == 0 && tally.From == 0
	text, err := s.blocks.Next(&b.buffer)
	isEmptyFile := isStart && errors.Is(err, io.EOF)
	if err != nil && !isEmptyFile {
		s.reader.fail(decode.UnlessEOF(err))
		return false
	}
	own := text[:s.own]
	if s.own == len(text) {
		text = append(text, s.tail...)
	}
	b.pieces = append(b.pieces, Piece{Number: 1, Offset: tally.Characters, Text: text, Own: s.own, Continues: !isStart})
	s.pieces++

	if isStart {
		tally.Documents++
	}
	tally.Characters += int64(chars.Count(own))
	tally.Bytes += int64(len(own))
	tally.checkEncoding(own)
	return true
}
