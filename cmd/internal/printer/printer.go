// Package printer writes the events of a search the way grep does, or as JSON Lines.
package printer

import (
	"cmp"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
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
	Mode Mode
	JSON bool

	Path, Number, Column, Offset, Cost bool // the prefixes, in their order

	Heading    bool // print the path above a file's lines, and not before each
	PerMatch   bool // print a line once for each match that starts in it
	MaxColumns int  // if positive, cut a longer line to so many characters
	Separators bool // print "--" between lines that are not adjacent
	Null       bool // end a path with NUL
	NullData   bool // records end with NUL, and not with a line end
	ByCost     bool // hold all lines until Close, and print the closest first

	Color    bool
	Terminal bool // escape control characters
	Eager    bool // flush after each line

	// Unbounded gives the patterns without a bound, for the cost of a line that does not match.
	Unbounded func() corpus.Matcher
}

// A Printer buffers its output. Close it at the end.
type Printer struct {
	Options
	w   io.Writer
	buf []byte
	err error

	started   bool  // a line has been printed
	inFile    bool  // a line of the current file has been printed
	next      int64 // the offset after that line
	held      map[int][]byte
	unchecked int // bytes held since memory was last looked at
	growth    memory.Growth
}

// New returns a printer that writes to w.
func New(w io.Writer, opt Options) *Printer {
	opt.Unbounded = sync.OnceValue(opt.Unbounded)
	return &Printer{Options: opt, w: w, held: map[int][]byte{}}
}

// Flush writes what is buffered, and returns the first error that printing has met.
func (p *Printer) Flush() error {
	if len(p.buf) > 0 && p.err == nil {
		_, p.err = p.w.Write(p.buf)
	}
	p.buf = p.buf[:0]
	return p.err
}

// Close writes all that is left.
func (p *Printer) Close() error {
	for _, cost := range slices.Sorted(maps.Keys(p.held)) {
		p.buf = p.held[cost]
		_ = p.Flush() // it keeps its error
	}
	return p.Flush()
}

// Print adds an event to the output.
func (p *Printer) Print(e *corpus.Event) error {
	switch e.Kind {
	case corpus.Waiting:
		return p.Flush()
	case corpus.Summary:
		p.summary(e)
	case corpus.Selected, corpus.Context:
		err := p.checkMatches(e)
		if err != nil {
			return cmp.Or(p.Flush(), decode.Blame(e.Path, err))
		}
		if p.JSON {
			p.jsonLine(e)
		} else {
			p.lines(e)
		}
	}
	if p.Eager {
		return p.Flush()
	}
	p.spill()
	return p.err
}

const bufferSize = 64 << 10

// spill writes the buffer once it is full, unless it holds a row that has to be sorted. The output of one
// event can be many times the size of its text.
func (p *Printer) spill() {
	if len(p.buf) >= bufferSize && !p.ByCost {
		_ = p.Flush() // it keeps its error
	}
}

// finishRow ends the output for a line of some cost. For sorting, it moves out of the buffer.
func (p *Printer) finishRow(cost int) {
	if !p.ByCost {
		p.spill()
		return
	}
	if cost == noCost {
		cost = math.MaxInt
	}
	p.held[cost] = append(p.held[cost], p.buf...)
	p.unchecked += len(p.buf)
	p.buf = p.buf[:0]
	if p.unchecked >= 1<<20 {
		p.unchecked = 0
		p.err = cmp.Or(p.err, p.growth.Check("holding the lines to sort them"))
	}
}

func (p *Printer) needsMatches() bool {
	return p.JSON || p.Color || p.Column || p.PerMatch || p.Mode == Matches
}

// checkMatches refuses a line whose matches are needed, and too many for the memory.
func (p *Printer) checkMatches(e *corpus.Event) error {
	if !p.needsMatches() && p.MaxColumns == 0 {
		return nil
	}
	return e.CheckMatches()
}

func (p *Printer) summary(e *corpus.Event) {
	p.inFile = false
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
		p.buf = strconv.AppendInt(p.buf, e.Count, 10)
		p.buf = append(p.buf, '\n')
	}
}

// noCost is the cost of a line that no alignment fits, such as a short one under Hamming distance.
const noCost = -1

func (p *Printer) cost(e *corpus.Event) int {
	cost, ok := e.Cost()
	if !ok {
		cost, ok = p.Unbounded().Cost(e)
	}
	if !ok {
		return noCost
	}
	return cost
}
