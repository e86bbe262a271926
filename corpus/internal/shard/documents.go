package shard

import (
	"bytes"

	"github.com/approx/approx/doccount"
	"github.com/approx/approx/internal/text/chars"
)

// documents collects the text for a counter, which unlike the affix index is exact.
type documents struct {
	byLines bool     // each line is a document, and not each piece
	text    []byte   // with its accents composed, and without CR before LF
	ends    []int    // of each document
	firsts  []uint32 // the first document of each piece
}

// begin starts a piece.
func (d *documents) begin() {
	d.firsts = append(d.firsts, uint32(len(d.ends)))
	if !d.byLines {
		d.ends = append(d.ends, len(d.text))
	}
}

func (d *documents) add(lines []byte) {
	lines, _ = chars.Composed.Apply(lines)
	for line := range bytes.Lines(lines) {
		d.text = append(d.text, chars.TrimEOL(line)...)
		if d.byLines {
			d.ends = append(d.ends, len(d.text))
		} else {
			d.text = append(d.text, '\n')
			d.ends[len(d.ends)-1] = len(d.text)
		}
	}
}

// index builds the counter, and lets the text go.
func (d *documents) index() (*doccount.Index, error) {
	defer func() { *d = documents{} }()
	each := func(yield func([]byte) bool) {
		start := 0
		for _, end := range d.ends {
			if !yield(d.text[start:end]) {
				return
			}
			start = end
		}
	}
	return doccount.New(each, doccount.Options{})
}
