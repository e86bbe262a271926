package records

import (
	"io"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/flow"
)

// A Block is some whole records, or a window on a paragraph that is too long to hold.
type Block struct {
	Text   []byte
	Offset int64
	Window *Window // nil for whole records
}

// A Window answers for the lines of its block from From to To. Those around them are in the
// neighbouring windows too, and are there so that a match across the edge is seen whole.
type Window struct {
	From, To    int
	First, Last bool // of its paragraph
}

// Own returns the part of the block that no other block answers for.
func (b *Block) Own() (from, to int) {
	if b.Window != nil {
		return b.Window.From, b.Window.To
	}
	return 0, len(b.Text)
}

// ReadOptions say how text is cut into blocks.
type ReadOptions struct {
	Size int  // how much to read for a block
	Live bool // hand over the records that have arrived, without waiting for Size
	// If Window is positive, a paragraph of more bytes comes in windows. Margin is how many visible
	// characters a window has on each side of its own lines.
	Window, Margin int
}

// A Reader cuts text into blocks.
type Reader struct {
	blocks  decode.Blocks
	windows *windowCutter // nil if all records come whole
	offset  int64         // the end of the last block's own part
}

// NewReader returns a reader of text, which lies at offset.
func (f *Format) NewReader(text io.Reader, offset int64, opt ReadOptions) *Reader {
	r := &Reader{blocks: decode.Blocks{Text: text, Size: opt.Size, Live: opt.Live, Cut: f.records}, offset: offset}
	if f.IsParagraphs() && opt.Window > 0 {
		r.windows = &windowCutter{size: opt.Window, margin: opt.Margin}
		r.blocks.Cut = r.windows
	}
	return r
}

// Next returns the next block, in the memory of buffer, which it grows as needed. After the last
// block it returns io.EOF, or the error that ended the text.
func (r *Reader) Next(buffer *[]byte) (Block, error) {
	text, err := r.blocks.Next(buffer)
	block := Block{Text: text}
	if r.windows != nil && err == nil {
		block.Window = r.windows.last
	}
	from, to := block.Own()
	block.Offset = r.offset - int64(from)
	r.offset += int64(to - from)
	return block, err
}

// A windowCutter cuts between paragraphs where it can, and otherwise into windows.
type windowCutter struct {
	size, margin int

	inside bool    // the text starts within a paragraph
	from   int     // where its own lines start
	last   *Window // that of the last cut, or nil
}

func (c *windowCutter) Cut(text []byte, seen int, final bool) (end, next int) {
	c.last = nil
	whole := text[:wholeLines(text, seen, final)]
	if !c.inside {
		if end, next := (paragraphs{}).Cut(text, seen, final); end > 0 || final {
			return end, next
		}
		return c.cutWindow(whole)
	}
	if len(whole) == 0 {
		return 0, 0
	}
	end = firstLine(whole, lines.start(whole, seen), flow.IsBlank)
	if end == len(whole) && !final {
		return c.cutWindow(whole)
	}
	c.last = &Window{From: c.from, To: end, Last: true}
	c.inside = false
	c.from = 0
	return end, end
}

// cutWindow makes a window of some lines of one paragraph, if there are enough of them.
func (c *windowCutter) cutWindow(text []byte) (end, next int) {
	if len(text)-c.from < c.size {
		return 0, 0
	}
	to := c.marginBefore(text, len(text))
	if to <= c.from {
		return 0, 0
	}
	next = c.marginBefore(text, to)
	c.last = &Window{From: c.from, To: to, First: !c.inside}
	c.inside = true
	c.from = to - next
	return len(text), next
}

// marginBefore returns the start of a line that has a margin's characters between it and pos, or 0.
// It counts none that comparing may take away.
func (c *windowCutter) marginBefore(text []byte, pos int) int {
	for visible := 0; visible < c.margin && pos > 0; {
		r, size := chars.Last(text[:pos])
		pos -= size
		_, hasPlainForm := flow.Plain(r)
		if r > ' ' && r != '-' && !hasPlainForm && !chars.IsAccent(r) && !flow.Joins(r) {
			visible++
		}
	}
	return lines.start(text, pos)
}
