// Package printer writes the events of a search the way grep does, or as JSON Lines.
package printer

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"sync"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// A Mode says what is printed.
type Mode int

// The modes.
const (
	Lines Mode = iota
	Matches
	Counts
	FilesWithMatches
	FilesWithoutMatch
	Nothing
)

// Options choose the form of the output.
type Options struct {
	Mode                         Mode
	Path, Number, Offset, Cost   bool // the prefixes
	Separators                   bool // print "--" between lines that are not adjacent
	Null                         bool // end a path with NUL
	JSON, Color, Terminal, Eager bool // Terminal escapes control characters; Eager flushes each line
	// Unbounded gives the patterns without a bound, for the cost of a line that does not match.
	Unbounded func() *editdist.Set
}

// A Printer buffers its output. Flush it at the end.
type Printer struct {
	Options
	w       io.Writer
	buf     []byte
	err     error
	started bool  // a line has been printed
	next    int64 // the offset after the last line printed of this file, or -1
}

// New returns a printer that writes to w.
func New(w io.Writer, opt Options) *Printer {
	opt.Unbounded = sync.OnceValue(opt.Unbounded)
	return &Printer{Options: opt, w: w, next: -1}
}

// Flush writes what is buffered, and returns the first error that writing has met.
func (p *Printer) Flush() error {
	if len(p.buf) > 0 && p.err == nil {
		_, p.err = p.w.Write(p.buf)
	}
	p.buf = p.buf[:0]
	return p.err
}

// Print adds an event to the output.
func (p *Printer) Print(e *corpus.Event) error {
	switch e.Kind {
	case corpus.Waiting:
		return p.Flush()
	case corpus.Explanation, corpus.Warning:
	case corpus.Summary:
		p.summary(e)
	default:
		if err := p.checkMatches(e); err != nil {
			return cmp.Or(p.Flush(), decode.Blame(e.Path, err))
		}
		if p.JSON {
			p.jsonLine(e)
		} else {
			p.line(e)
		}
	}
	if p.Eager || len(p.buf) >= 64<<10 {
		return p.Flush()
	}
	return nil
}

// checkMatches refuses a line that matches in so many places that memory would run out in picking the best.
func (p *Printer) checkMatches(e *corpus.Event) error {
	const job, bytesPerPlace = "picking its matches", 200
	if !p.JSON && !p.Color && p.Mode != Matches || len(e.Text) < 1<<16 || memory.Check(job, int64(len(e.Text))*int64(e.Patterns.Len())*bytesPerPlace) == nil {
		return nil
	}
	var places int64
	for i := range e.Patterns.Len() {
		for range e.Patterns.Pattern(i).Ends(e.Text) {
			places++
		}
	}
	if err := memory.Check(job, places*bytesPerPlace); err != nil {
		return fmt.Errorf("the line at byte %d matches in %d places: %w", e.Offset, places, err)
	}
	return nil
}

func (p *Printer) summary(e *corpus.Event) {
	p.next = -1
	listed := p.Mode == FilesWithMatches && e.Count > 0 || p.Mode == FilesWithoutMatch && e.Count == 0
	switch {
	case p.JSON && (listed || p.Mode == Counts):
		p.jsonSummary(e)
	case listed:
		p.path(e.Path, '\n')
	case p.Mode == Counts:
		if p.Path {
			p.path(e.Path, ':')
		}
		p.buf = append(strconv.AppendInt(p.buf, e.Count, 10), '\n')
	}
}

func (p *Printer) line(e *corpus.Event) {
	if p.Separators && p.started && e.Offset != p.next {
		p.styled(separatorStyle, []byte("--"))
		p.buf = append(p.buf, '\n')
	}
	p.started, p.next = true, e.Offset+int64(len(e.Text))
	text := chars.TrimEOL(e.Text)
	if p.Mode == Matches {
		if e.Kind == corpus.Selected {
			for _, m := range e.Patterns.Matches(e.Text) {
				p.prefixes(e, int64(m.Start), m.Cost)
				p.match(e.Patterns, text, m)
				p.buf = append(p.buf, '\n')
			}
		}
		return
	}
	cost, done := noCost, 0
	if p.Cost {
		cost = p.cost(e)
	}
	p.prefixes(e, 0, cost)
	if p.Color {
		for _, m := range e.Patterns.Matches(e.Text) {
			p.text(text[done:m.Start])
			p.match(e.Patterns, text, m)
			done = m.End
		}
	}
	p.text(text[done:])
	if len(e.Text) == len(text)+2 {
		p.buf = append(p.buf, '\r')
	}
	p.buf = append(p.buf, '\n')
}

// noCost is the cost of a line that no alignment fits, such as a short one under Hamming distance.
const noCost = -1

func (p *Printer) cost(e *corpus.Event) int {
	cost, ok := e.Patterns.Cost(e.Text)
	if !ok {
		cost, ok = p.Unbounded().Cost(e.Text)
	}
	if !ok {
		return noCost
	}
	return cost
}

func (p *Printer) prefixes(e *corpus.Event, column int64, cost int) {
	separator := byte(':')
	if e.Kind == corpus.Context {
		separator = '-'
	}
	if p.Path {
		p.path(e.Path, separator)
	}
	if p.Number {
		p.number(e.Number, separator)
	}
	if p.Offset {
		p.number(e.Offset+column, separator)
	}
	if p.Cost {
		p.number(int64(cost), separator)
	}
}

func (p *Printer) path(path string, separator byte) {
	if p.styled(pathStyle, []byte(path)); p.Null {
		separator = 0
	}
	p.buf = append(p.buf, separator)
}

func (p *Printer) number(n int64, separator byte) {
	if n != noCost {
		var digits [20]byte
		p.styled(numberStyle, strconv.AppendInt(digits[:0], n, 10))
	}
	p.buf = append(p.buf, separator)
}

func (p *Printer) text(s []byte) {
	if p.Terminal {
		p.buf = show.Terminal(p.buf, s)
	} else {
		p.buf = append(p.buf, s...)
	}
}
