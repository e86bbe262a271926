package records

import (
	"io"

	"github.com/approx/approx/internal/text/decode"
)

// A Block is some whole records, or a window on one that is too long to hold.
type Block struct {
	Text   []byte
	Offset int64
	Window *Window // nil for whole records
	IsLast bool    // nothing follows, so its lines need be counted only up to the last match
}

// A Window answers for the part of its block from From to To. What lies around that is in the
// neighbouring windows too, and is there so that a match across the edge is seen whole.
type Window struct {
	From, To    int
	First, Last bool // of its record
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
	// If Window is positive, a line or a paragraph of more bytes comes in windows. Margin is how many
	// characters a window has on each side of its own part.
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
	if records, ok := f.records.(divisible); ok && opt.Window > 0 {
		r.windows = &windowCutter{records: records, form: f.form, size: opt.Window, margin: opt.Margin}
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
