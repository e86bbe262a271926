package decode

import (
	"bytes"
	"cmp"
	"io"
	"iter"

	"github.com/approx/approx/internal/text/chars"
)

// A Line is a line of a file without its line end. Its text is valid until the next.
type Line struct {
	Number int
	Text   []byte
	Ended  bool // it had a line end, as all but the last must
	Pause  bool // no more has been read yet, so the next line may be a while
}

// Lines yields the lines of a file, and then the error, if one ends it early.
func (o Options) Lines(path string) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		err := o.Read(path, func(text io.Reader) error {
			return o.EachLine(text, func(line Line) bool { return yield(line, nil) })
		})
		if err != nil {
			yield(Line{}, err)
		}
	}
}

// EachLine is Lines for text that is decoded already.
func (o Options) EachLine(text io.Reader, yield func(Line) bool) error {
	blocks := Blocks{Text: text, Size: 1 << 16, Live: true}
	var buffer []byte
	number := 0
	for {
		block, err := blocks.Next(&buffer)
		if err != nil {
			return UnlessEOF(err)
		}
		if number == 0 {
			block = MendLineEnds(block)
		}
		hasBadLine := o.Check(block) != nil
		for len(block) > 0 {
			whole := block[:chars.LineEnd(block, 0)]
			block = block[len(whole):]
			number++
			if hasBadLine && o.Check(whole) != nil {
				return InLine(number, o.Check(whole))
			}
			ended := whole[len(whole)-1] == '\n'
			if !yield(Line{Number: number, Text: chars.TrimEOL(whole), Ended: ended, Pause: len(block) == 0}) {
				return nil
			}
		}
	}
}

// ParseLines calls parse with each line that is not blank, without the blanks around it. An error
// says which line it was.
func (o Options) ParseLines(text io.Reader, parse func(Line) error) error {
	var parseErr error
	readErr := o.EachLine(text, func(line Line) bool {
		line.Text = bytes.TrimSpace(line.Text)
		if len(line.Text) == 0 {
			return true
		}
		err := parse(line)
		if err != nil {
			parseErr = InLine(line.Number, err)
		}
		return parseErr == nil
	})
	return cmp.Or(parseErr, readErr)
}

// MendLineEnds makes each CR an LF if text has no LF, as in a file from the classic Mac OS.
func MendLineEnds(text []byte) []byte {
	if bytes.IndexByte(text, '\n') >= 0 || bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	return bytes.ReplaceAll(text, []byte{'\r'}, []byte{'\n'})
}
