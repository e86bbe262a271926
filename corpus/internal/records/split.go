package records

import (
	"bytes"
	"regexp"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/flow"
)

// A splitter finds the edges of records. A new kind of record needs only one of these.
type splitter interface {
	// start and end return the edges of the record that holds the byte at pos. The ends of text are edges.
	start(text []byte, pos int) int
	end(text []byte, pos int) int
	// skip goes from the end of a record to the start of the next.
	skip(text []byte, pos int) int
	// Cut ends a block after its last whole record.
	decode.Cutter
}

// terminated records end with one byte.
type terminated byte

const lines = terminated('\n')

func (t terminated) start(text []byte, pos int) int {
	return bytes.LastIndexByte(text[:pos], byte(t)) + 1
}

func (t terminated) end(text []byte, pos int) int {
	if i := bytes.IndexByte(text[pos:], byte(t)); i >= 0 {
		return pos + i + 1
	}
	return len(text)
}

func (terminated) skip(_ []byte, pos int) int { return pos }

func (t terminated) Cut(text []byte, seen int, final bool) (end, next int) {
	return decode.After(t).Cut(text, seen, final)
}

// firstLine returns the start of the first line from pos on for which is holds, or the end of text.
func firstLine(text []byte, pos int, is func(line []byte) bool) int {
	for pos < len(text) {
		end := lines.end(text, pos)
		if is(text[pos:end]) {
			break
		}
		pos = end
	}
	return pos
}

// lastLine returns the last line that ends after floor and by pos for which is holds, or two zeros.
// Pos is the end of a line.
func lastLine(text []byte, floor, pos int, is func(line []byte) bool) (start, end int) {
	for end = pos; end > floor; end = start {
		start = lines.start(text, end-1)
		if is(text[start:end]) {
			return start, end
		}
	}
	return 0, 0
}

// wholeLines returns the end of the last line that has all arrived, or 0 if none has since seen.
func wholeLines(text []byte, seen int, final bool) int {
	end, _ := lines.Cut(text, seen, final)
	return end
}

// paragraphs are the lines between blank ones. Blank lines belong to none.
type paragraphs struct{}

func (paragraphs) start(text []byte, pos int) int {
	_, afterBlank := lastLine(text, 0, lines.start(text, pos), flow.IsBlank)
	return afterBlank
}

func (paragraphs) end(text []byte, pos int) int {
	return firstLine(text, lines.end(text, pos), flow.IsBlank)
}

func (paragraphs) skip(text []byte, pos int) int {
	return firstLine(text, pos, func(line []byte) bool { return !flow.IsBlank(line) })
}

func (paragraphs) Cut(text []byte, seen int, final bool) (end, next int) {
	if final {
		return len(text), len(text)
	}
	_, end = lastLine(text, seen, wholeLines(text, seen, false), flow.IsBlank)
	return end, end
}

// headed records start at each line that an expression matches. The lines before the first are one too.
type headed struct{ heading *regexp.Regexp }

func (h headed) isHeading(line []byte) bool { return h.heading.Match(chars.TrimEOL(line)) }

func (h headed) start(text []byte, pos int) int {
	start, _ := lastLine(text, 0, lines.end(text, pos), h.isHeading)
	return start
}

func (h headed) end(text []byte, pos int) int {
	return firstLine(text, lines.end(text, pos), h.isHeading)
}

func (headed) skip(_ []byte, pos int) int { return pos }

func (h headed) Cut(text []byte, seen int, final bool) (end, next int) {
	if final {
		return len(text), len(text)
	}
	end, _ = lastLine(text, seen, wholeLines(text, seen, false), h.isHeading)
	return end, end
}
