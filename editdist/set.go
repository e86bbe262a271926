package editdist

import (
	"iter"
	"sync"
	"sync/atomic"

	"github.com/approx/approx/internal/text/chars"
)

// A Set searches lines of text for any of its patterns. A line ends with LF or CRLF,
// which no match includes. A Set is safe for concurrent use. A nil or zero Set has no patterns.
//
// Many patterns share one pass over the text, through error trees over their pieces.
type Set struct {
	patterns []*Pattern
	form     chars.Form
	division func() *division
	searched atomic.Int64 // bytes, until the division is needed
}

// NewSet returns the set of the given patterns. Without any it matches nothing, and so does
// a nil pattern. They all get the first one's treatment of accents.
func NewSet(patterns ...*Pattern) *Set {
	s := &Set{patterns: make([]*Pattern, len(patterns))}
	var first *Pattern
	for i, p := range patterns {
		if p.orNothing() == nothing() {
			s.patterns[i] = nothing()
			continue
		}
		if first == nil {
			first = p
			s.form = chars.Form(first.opt.Accents)
		}
		s.patterns[i] = p.withAccents(first.opt.Accents)
	}
	s.division = sync.OnceValue(func() *division { return divide(s.patterns) })
	return s
}

// Len returns the number of patterns.
func (s *Set) Len() int {
	if s == nil {
		return 0
	}
	return len(s.patterns)
}

// Pattern returns the pattern at index i of the arguments to NewSet.
func (s *Set) Pattern(i int) *Pattern { return s.patterns[i] }

// Limit returns the set of the same patterns, with no bound above k.
func (s *Set) Limit(k int) *Set {
	patterns := make([]*Pattern, s.Len())
	for i := range patterns {
		patterns[i] = s.patterns[i].limit(max(k, 0))
	}
	return NewSet(patterns...)
}

// ScanCost predicts the nanoseconds of one core that Lines takes for each byte of text in which
// matches are rare. It grows with the number of patterns and with their errors, and is meant for
// choosing between a scan and an index: it can be out by a factor of two or three.
func (s *Set) ScanCost() float64 {
	if s.Len() == 0 {
		return 0
	}
	return s.division().cost
}

// Lines yields the start and end of each line of text that matches, in order.
// The span includes the line end.
func (s *Set) Lines(text []byte) iter.Seq2[int, int] {
	if s.Len() == 0 {
		return func(func(start, end int) bool) {}
	}
	return linesInForm(s.form, text, s.lines)
}

// linesInForm lets search find lines in a form of text, and yields where they are in text itself.
func linesInForm(form chars.Form, text []byte, search func([]byte) iter.Seq2[int, int]) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		normal, shifts := form.ApplyToLines(text)
		if shifts == nil {
			search(text)(yield)
			return
		}
		for _, end := range search(normal) {
			// A line's last byte is its LF, which no form touches.
			last := shifts.Source(end - 1)
			if !yield(chars.LineStart(text, last), chars.LineEnd(text, last)) {
				return
			}
		}
	}
}

// lines is Lines for text that is in the set's form.
func (s *Set) lines(text []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		if len(s.patterns) == 1 {
			s.patterns[0].lines(text, yield)
			return
		}
		for start := range s.lineStarts(text).EachSet() {
			if !yield(int(start), chars.LineEnd(text, int(start))) {
				return
			}
		}
	}
}

// Count returns the number of lines that Lines yields, in less time.
func (s *Set) Count(text []byte) int {
	if s.Len() == 0 {
		return 0
	}
	text, _ = s.form.ApplyToLines(text)
	if len(s.patterns) == 1 {
		return s.patterns[0].lines(text, nil)
	}
	return int(s.lineStarts(text).Count())
}

// Cost returns the least cost of a match in one line, if there is a match.
func (s *Set) Cost(line []byte) (cost int, ok bool) {
	if s.Len() == 0 {
		return 0, false
	}
	line, _ = s.form.Apply(chars.TrimEOL(line))
	for _, i := range s.candidates(line) {
		p := s.patterns[i]
		lowest, found := p.lowest(line, 0, len(line), p.opt.Anchor, 0)
		if found && (!ok || lowest < cost) {
			cost = lowest
			ok = true
		}
	}
	return cost, ok
}
