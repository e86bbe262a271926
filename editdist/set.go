package editdist

import (
	"iter"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/text/chars"
)

// A Set searches lines of text for any of its patterns. A line ends with LF or CRLF,
// which no match includes. A Set is safe for concurrent use.
type Set struct {
	patterns []*Pattern
	form     chars.Form
	alone    []int // the patterns that go through their own sieve
	indexes  []*pieceIndex
}

// NewSet returns the set of the given patterns. Without any it matches nothing.
// They all get the first one's treatment of accents.
func NewSet(patterns ...*Pattern) *Set {
	s := &Set{patterns: slices.Clone(patterns)}
	// Long pieces have a pass of their own, lest short ones make them common.
	var long, short []int
	for i, p := range patterns {
		s.form = chars.Form(patterns[0].opt.Accents)
		if chars.Form(p.opt.Accents) != s.form {
			opt := p.opt
			opt.Accents = Accents(s.form)
			p, _ = Compile(p.source, p.k, opt) // both options have passed before
			s.patterns[i] = p
		}
		switch room, _ := p.pieceRoom(); {
		case room >= 6:
			long = append(long, i)
		case room >= 4:
			short = append(short, i)
		default:
			s.alone = append(s.alone, i)
		}
	}
	if len(long) < sievesPerPass {
		long, short = nil, append(short, long...)
	}
	for _, members := range [][]int{long, short} {
		if len(members) < sievesPerPass {
			s.alone = append(s.alone, members...)
		} else {
			s.indexes = append(s.indexes, newPieceIndex(s.patterns, members))
		}
	}
	return s
}

// Len returns the number of patterns.
func (s *Set) Len() int { return len(s.patterns) }

// Pattern returns the pattern at index i of the arguments to NewSet.
func (s *Set) Pattern(i int) *Pattern { return s.patterns[i] }

// Limit returns the set of the same patterns, with no bound above k.
func (s *Set) Limit(k int) *Set {
	patterns := make([]*Pattern, len(s.patterns))
	for i, p := range s.patterns {
		patterns[i] = p.limit(max(k, 0))
	}
	return NewSet(patterns...)
}

// Lines yields the start and end of each line of text that matches, in order.
// The span includes the line end.
func (s *Set) Lines(text []byte) iter.Seq2[int, int] {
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
	text, _ = s.form.ApplyToLines(text)
	if len(s.patterns) == 1 {
		return s.patterns[0].lines(text, nil)
	}
	return int(s.lineStarts(text).Count())
}

func (s *Set) lineStarts(text []byte) *bitset.BitSet {
	starts := bitset.New(uint(len(text)))
	for _, i := range s.alone {
		s.patterns[i].lines(text, func(start, _ int) bool {
			starts.Set(uint(start))
			return true
		})
	}
	for _, x := range s.indexes {
		x.lines(s.patterns, text, func(start int) { starts.Set(uint(start)) })
	}
	return starts
}

// candidates returns the patterns that may match line.
func (s *Set) candidates(line []byte) []int {
	if len(s.indexes) == 0 {
		return s.alone
	}
	found := slices.Clone(s.alone)
	for _, x := range s.indexes {
		x.find(line, func(last int, owners []int) int {
			if found = append(found, owners...); len(found) > 2*len(s.patterns) {
				slices.Sort(found)
				found = slices.Compact(found)
			}
			return last + 1
		})
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// Cost returns the least cost of a match in one line, if there is a match.
func (s *Set) Cost(line []byte) (cost int, ok bool) {
	line, _ = s.form.Apply(chars.TrimEOL(line))
	for _, i := range s.candidates(line) {
		p := s.patterns[i]
		if c, found := p.lowest(line, 0, len(line), p.opt.Anchor, 0); found && (!ok || c < cost) {
			cost, ok = c, true
		}
	}
	return cost, ok
}
