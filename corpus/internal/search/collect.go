package search

import (
	"cmp"

	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/text/decode"
)

// finds holds copies of the text that a job has to report.
type finds struct {
	text []byte
	runs []run
}

// A run is adjacent units of one kind.
type run struct {
	offset   int64
	line     int64 // how many lines of the stretch precede it
	from, to int   // in finds.text
	kind     runKind
	excerpt  *records.Excerpt
}

type runKind uint8

const (
	contextUnits    runKind = iota // that are near a selected one, or may be
	selectedUnits                  // each is a record
	paragraphStart                 // the first lines that are printed of a selected paragraph, in one piece
	paragraphSequel                // more lines of it
)

func (f *finds) reset() {
	clear(f.runs) // let go of the excerpts
	f.text = f.text[:0]
	f.runs = f.runs[:0]
}

// size returns about the bytes that the finds take.
func (f *finds) size() int { return len(f.text) + 48*len(f.runs) }

// A stretch sums up the search of consecutive lines of one file.
type stretch struct {
	count, lines, bytes int64
	firstRun, endRun    int // in the job's finds

	// If the stretch is a window on a record, count is 1 for a match in it, even in an inverted search.
	window *records.Window

	binary, searchIfBinary bool
	warnings               decode.Warnings
	err                    error
}

func (s *search) newStretch(entry walk.Entry) stretch {
	return stretch{searchIfBinary: entry.Named || s.ReportBinary}
}

func (st *stretch) isSkipped() bool { return st.binary && !st.searchIfBinary }

// fail notes an error, if there is one. The first ends the search of the file.
func (st *stretch) fail(err error) { st.err = cmp.Or(st.err, err) }

// searchBlock adds a block to a stretch.
func (s *search) searchBlock(block records.Block, st *stretch, f *finds) {
	from, to := block.Own()
	st.bytes += int64(to - from)
	st.window = block.Window
	if st.isSkipped() {
		return
	}
	if block.Offset == 0 && s.Format.HasLines() {
		st.warnings |= decode.StartWarnings(block.Text)
	}
	if s.encodingMatters && !st.binary {
		st.warnings |= decode.EncodingWarnings(block.Text)
	}
	st.fail(s.Format.CheckBlock(block))
	switch {
	case st.err != nil:
	case s.best != nil:
		s.lowerBest(block)
	case !s.CountOnly && !st.binary:
		c := collector{search: s, stretch: st, finds: f, block: block}
		c.collect()
	case block.Window != nil:
		s.noteMatchIn(block, st)
	default:
		st.count += int64(s.count(block))
	}
}

// count returns how many records of a block are selected.
func (s *search) count(block records.Block) int {
	matching := s.Format.CountMatching(s.matcher, block.Text)
	if s.Invert {
		return s.Format.Count(block.Text) - matching
	}
	return matching
}

// A collector copies a block's selected units and all that could be their context. That
// includes the block's first and last units, since its neighbours are searched elsewhere.
type collector struct {
	*search
	*stretch
	*finds
	block    records.Block
	kept     int // the block is dealt with up to here
	numbered int // stretch.lines counts up to here
}

func (c *collector) collect() {
	if c.firstRun == c.endRun {
		c.firstRun = len(c.runs)
		c.endRun = len(c.runs)
	}
	from, to := c.block.Own()
	c.kept = from
	c.numbered = from
	switch {
	case c.block.Window != nil:
		excerpts, err := c.Format.TouchedInWindow(c.matcher, c.block)
		c.fail(err)
		c.selectExcerpts(0, excerpts)
	case c.Invert:
		c.selectOthers()
	default:
		c.selectMatching()
	}
	c.keepContext(to)
	if !c.block.IsLast {
		c.number(to)
	}
}

func (c *collector) selectMatching() {
	byLines := c.Format.IsParagraphs()
	for start, end := range c.Format.Matching(c.matcher, c.block.Text) {
		if !byLines {
			c.selectRun(start, end, selectedUnits)
			c.stretch.count++
			continue
		}
		paragraph := records.Block{Text: c.block.Text[start:end], Offset: c.block.Offset + int64(start)}
		excerpts, err := c.Format.Touched(c.matcher, paragraph)
		if err != nil {
			c.fail(err)
			return
		}
		c.selectExcerpts(start, excerpts)
	}
}

// selectExcerpts selects some lines of the paragraph that starts at an offset.
func (c *collector) selectExcerpts(offset int, excerpts []records.Excerpt) {
	kind := paragraphStart
	for i := range excerpts {
		c.selectRun(offset+excerpts[i].Start, offset+excerpts[i].End, kind)
		if c.err != nil {
			return
		}
		c.runs[c.endRun-1].excerpt = &excerpts[i]
		kind = paragraphSequel
	}
	c.stretch.count += int64(min(len(excerpts), 1))
}

// selectOthers selects the records that do not match.
func (c *collector) selectOthers() {
	afterMatch := 0
	for start, end := range c.Format.Matching(c.matcher, c.block.Text) {
		c.selectAll(afterMatch, start)
		afterMatch = end
	}
	c.selectAll(afterMatch, len(c.block.Text))
}

// selectAll selects every record between two offsets.
func (c *collector) selectAll(from, to int) {
	if from == to {
		return
	}
	text := c.block.Text[from:to]
	c.stretch.count += int64(c.Format.Count(text))
	if !c.Format.IsParagraphs() {
		c.selectRun(from, to, selectedUnits)
		return
	}
	for start, end := range c.Format.All(text) {
		c.selectRun(from+start, from+end, paragraphStart)
	}
}

func (c *collector) selectRun(start, end int, kind runKind) {
	c.keepContext(start)
	c.keep(start, end, kind)
}

// keepContext keeps the first After and the last Before units of the gap that ends at end.
func (c *collector) keepContext(end int) {
	head := c.kept
	for n := 0; n < c.After && head < end; n++ {
		head = c.Format.UnitEnd(c.block.Text, head)
	}
	tail := end
	for n := 0; n < c.Before && tail > head; n++ {
		tail = c.Format.UnitStart(c.block.Text, tail-1)
	}
	c.keep(c.kept, head, contextUnits)
	c.keep(tail, end, contextUnits)
}

// keep copies some units, unless the stretch has failed. They lengthen the last run if they follow it in
// the block and are of its kind.
func (c *collector) keep(start, end int, kind runKind) {
	if start == end {
		return
	}
	if end-start > c.sizes.Block { // short lines come too often to be asked about
		c.fail(c.Format.CheckCopies(c.block.Text[start:end], c.block.Offset+int64(start), 1))
	}
	if c.err != nil {
		return
	}
	follows := start == c.kept && start > 0 && c.endRun > c.firstRun
	if !follows || kind != c.runs[c.endRun-1].kind || kind >= paragraphStart {
		c.number(start)
		c.runs = append(c.runs, run{offset: c.block.Offset + int64(start), line: c.lines, from: len(c.text), kind: kind})
		c.endRun++
	}
	c.text = append(c.text, c.block.Text[start:end]...)
	c.runs[c.endRun-1].to = len(c.text)
	c.kept = end
}

func (c *collector) number(to int) {
	if c.LineNumbers {
		c.lines += c.Format.LineEnds(c.block.Text[c.numbered:to])
		c.numbered = to
	}
}
