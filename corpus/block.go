package corpus

import (
	"bytes"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
)

// finds holds copies of the lines that a job has to report.
type finds struct {
	text []byte
	runs []run
}

// A run is adjacent lines of one kind.
type run struct {
	offset   int64
	line     int64 // how many lines of the stretch precede it
	from, to int   // in finds.text
	selected bool
}

func (f *finds) reset() { f.text, f.runs = f.text[:0], f.runs[:0] }

func (f *finds) size() int { return len(f.text) + 40*len(f.runs) }

// A stretch sums up the search of consecutive lines of one file.
type stretch struct {
	count, lines, bytes int64
	firstRun, endRun    int  // in the job's finds
	named, binary       bool // a binary file is searched only if it was named
	doubts              decode.Doubts
	err                 error
}

// searchBlock adds to st a block of whole lines that lies at offset.
func (s *search) searchBlock(block []byte, offset int64, st *stretch, f *finds) {
	if st.bytes += int64(len(block)); st.binary && !st.named {
		return
	}
	if offset == 0 {
		st.doubts |= decode.DoubtStart(block)
	}
	if s.beyondASCII && !st.binary {
		st.doubts |= decode.DoubtEncoding(block)
	}
	switch {
	case s.best != nil:
		s.best.searchBlock(block)
	case (s.CountOnly || st.binary) && s.Invert:
		st.count += int64(chars.CountLines(block) - s.patterns.Count(block))
	case s.CountOnly || st.binary:
		st.count += int64(s.patterns.Count(block))
	default:
		c := collector{search: s, block: block, offset: offset, stretch: st, finds: f}
		c.collect()
	}
}

// A collector copies a block's selected lines and all that could be their context. That
// includes the block's first and last lines, since its neighbours are searched elsewhere.
type collector struct {
	*search
	*stretch
	*finds
	block    []byte
	offset   int64
	kept     int // the block is dealt with up to here
	numbered int // stretch.lines counts up to here
}

func (c *collector) collect() {
	if c.firstRun == c.endRun {
		c.firstRun, c.endRun = len(c.runs), len(c.runs)
	}
	after := 0 // the end of the last matching line
	for start, end := range c.patterns.Lines(c.block) {
		if c.Invert {
			c.selectLines(after, start)
		} else {
			c.selectLines(start, end)
		}
		after = end
	}
	if c.Invert {
		c.selectLines(after, len(c.block))
	}
	c.keepContext(len(c.block))
	c.number(len(c.block))
}

func (c *collector) selectLines(start, end int) {
	if start < end {
		c.keepContext(start)
		c.keep(start, end, true)
		if c.count++; c.Invert {
			c.count += int64(chars.CountLines(c.block[start:end]) - 1)
		}
	}
}

// keepContext keeps the first After and the last Before lines of the gap that ends at end.
func (c *collector) keepContext(end int) {
	head, tail := c.kept, end
	for n := 0; n < c.After && head < end; n++ {
		head = chars.LineEnd(c.block, head)
	}
	for n := 0; n < c.Before && tail > head; n++ {
		tail = chars.LineStart(c.block, tail-1)
	}
	c.keep(c.kept, head, false)
	c.keep(tail, end, false)
}

func (c *collector) keep(start, end int, selected bool) {
	if start == end {
		return
	}
	if c.endRun == c.firstRun || start == 0 || start != c.kept || c.runs[c.endRun-1].selected != selected {
		c.number(start)
		c.runs = append(c.runs, run{offset: c.offset + int64(start), line: c.lines, from: len(c.text), selected: selected})
		c.endRun++
	}
	c.text = append(c.text, c.block[start:end]...)
	c.runs[c.endRun-1].to, c.kept = len(c.text), end
}

func (c *collector) number(to int) {
	if c.LineNumbers {
		c.lines += int64(bytes.Count(c.block[c.numbered:to], []byte{'\n'}))
		c.numbered = to
	}
}
