package documents

import (
	"bytes"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/flow"
	"github.com/approx/approx/passages/internal/jsonfield"
)

// A lineSource reads JSON Lines. It leaves decoding to whoever has the batch.
type lineSource struct {
	*textStream
	blocks decode.Blocks
}

func (r *Reader) startLines() error {
	text, _, err := r.stream(func(text []byte) int { return chars.LineEnd(text, 0) })
	if err == nil {
		r.source = &lineSource{text, decode.Blocks{Text: text, Size: r.opt.BatchSize}}
	}
	return err
}

func (s *lineSource) next(b *Batch) bool {
	lines, err := s.blocks.Next(&b.buffer)
	if err != nil {
		s.reader.fail(decode.UnlessEOF(err))
		return false
	}
	tally := &s.reader.Tally
	b.lines = lines
	b.before = tally.Records
	b.setFields(s.reader.opt)
	tally.Records += int64(bytes.Count(lines, []byte("\n")))
	return true
}

// setFields makes the text the parser's first field, and the names the others.
func (b *Batch) setFields(opt *Options) {
	fields := slices.Grow(b.parser.Fields[:0], 1+len(opt.Names))[:1+len(opt.Names)]
	fields[0].Path = opt.Field
	for i, name := range opt.Names {
		fields[1+i].Path = name
	}
	b.parser.Fields = fields
}

func (b *Batch) decodeLines(yield func(Piece) bool) {
	b.Tally.checkEncoding(b.lines)
	number := b.before
	for line := range bytes.Lines(b.lines) {
		number++
		line = bytes.TrimPrefix(line, []byte("\uFEFF")) // joining files leaves their marks within
		if flow.IsBlank(line) {
			continue
		}
		err := b.parse(line)
		text := &b.parser.Fields[0]
		switch {
		case err != nil:
			b.Tally.addProblem(number, err.Error())
		case !text.Found:
			b.noteLacking(number, line)
		default:
			b.Tally.Documents++
			b.Tally.Bytes += int64(len(text.Text))
			if !yield(Piece{Number: number, Name: nameIn(b.parser.Fields), Text: text.Text, Own: len(text.Text)}) {
				return
			}
		}
	}
}

// parse first makes room for the longest text that a line can hold. Growing to it in steps would leave four
// times as much garbage.
func (b *Batch) parse(line []byte) error {
	text := &b.parser.Fields[0].Text
	if len(line) > cap(*text) {
		err := memory.Check("so long a line", 2*int64(len(line))) // the heap grows by more than it is asked for
		if err != nil {
			return err
		}
		*text = slices.Grow((*text)[:0], len(line))
	}
	return b.parser.Parse(line)
}

func nameIn(fields []jsonfield.Field) []byte {
	for _, name := range fields[1:] {
		if len(name.Text) > 0 {
			return name.Text
		}
	}
	return nil
}

// noteLacking notes a record without text. Its fields matter only if the whole file has no document.
func (b *Batch) noteLacking(number int64, line []byte) {
	b.Tally.addLacking(number)
	if b.Tally.Documents == 0 {
		lister := jsonfield.Parser{Seen: func(path []byte) { b.Tally.addField(string(path)) }}
		_ = lister.Parse(line) // it has been parsed before
	}
}
