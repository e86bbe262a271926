package records

import (
	"bytes"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
)

// A divisible record can be cut into windows. In these methods, text starts within one.
type divisible interface {
	splitter
	// cutBefore returns the last place, at or before pos, where the record may be cut.
	cutBefore(text []byte, pos int) int
	// lastCut returns the last such place in all of text. It may return 0 if that lies in text[:seen],
	// so that a very long line is not gone over again after each read.
	lastCut(text []byte, seen int) int
	// firstEnd returns where the record ends, or false if that has not arrived. It was not in text[:seen].
	firstEnd(text []byte, seen int, final bool) (end int, ok bool)
}

func (paragraphs) cutBefore(text []byte, pos int) int { return lines.start(text, pos) }

func (paragraphs) lastCut(text []byte, seen int) int { return wholeLines(text, seen, false) }

func (paragraphs) firstEnd(text []byte, seen int, final bool) (end int, ok bool) {
	whole := text[:wholeLines(text, seen, final)]
	if len(whole) == 0 {
		return 0, false
	}
	end = firstLine(whole, lines.start(whole, seen), flow.IsBlank)
	return end, end < len(whole) || final
}

// cutBefore parts no character from its marks, and no CR from what may be its LF. The last character
// may not have all arrived.
func (terminated) cutBefore(text []byte, pos int) int {
	for pos = min(pos, len(text)-utf8.UTFMax); pos > 0; pos-- {
		r, _ := utf8.DecodeRune(text[pos:])
		_, hasPlainForm := flow.Plain(r) // it may vanish, and a mark after it join the letter before
		if utf8.RuneStart(text[pos]) && !chars.Combines(r) && !hasPlainForm && r != '\n' && r != '\r' {
			return pos
		}
	}
	return 0
}

func (t terminated) lastCut(text []byte, _ int) int { return t.cutBefore(text, len(text)) }

func (t terminated) firstEnd(text []byte, seen int, final bool) (end int, ok bool) {
	if i := bytes.IndexByte(text[seen:], byte(t)); i >= 0 {
		return seen + i + 1, true
	}
	return len(text), final
}

// A windowCutter cuts between records where it can, and otherwise into windows.
type windowCutter struct {
	records      divisible
	form         flow.Form
	size, margin int

	inside bool    // the text starts within a record
	from   int     // where its own part starts
	last   *Window // that of the last cut, or nil
}

func (c *windowCutter) Cut(text []byte, seen int, final bool) (end, next int) {
	c.last = nil
	if !c.inside {
		if end, next := c.records.Cut(text, seen, final); end > 0 || final {
			return end, next
		}
		return c.cutWindow(text, seen)
	}
	end, ended := c.records.firstEnd(text, seen, final)
	if !ended {
		return c.cutWindow(text, seen)
	}
	c.last = &Window{From: c.from, To: end, Last: true}
	c.inside = false
	c.from = 0
	return end, end
}

// cutWindow makes a window of the start of a record, if there is enough of it.
func (c *windowCutter) cutWindow(text []byte, seen int) (end, next int) {
	if len(text)-c.from < c.size {
		return 0, 0
	}
	end = c.records.lastCut(text, seen)
	to := c.marginBefore(text, end)
	if to <= c.from {
		return 0, 0
	}
	next = c.marginBefore(text, to)
	c.last = &Window{From: c.from, To: to, First: !c.inside}
	c.inside = true
	c.from = to - next
	return end, next
}

// marginBefore returns a place to cut that has a margin's characters between it and pos, or 0.
func (c *windowCutter) marginBefore(text []byte, pos int) int {
	for counted := 0; counted < c.margin && pos > 0; {
		r, size := chars.Last(text[:pos])
		pos -= size
		if !c.mayVanish(r) {
			counted++
		}
	}
	return c.records.cutBefore(text, pos)
}

// mayVanish reports whether comparing may leave a character out.
func (c *windowCutter) mayVanish(r rune) bool {
	if r < utf8.RuneSelf {
		return c.form.Flowed && (r <= ' ' || r == '-')
	}
	_, hasPlainForm := flow.Plain(r)
	return hasPlainForm || chars.Combines(r)
}
