package corpus

import (
	"slices"

	"github.com/approx/approx/corpus/internal/records"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/flow"
)

// isLine reports whether the event has searched text, and comes from a search.
func (e *Event) isLine() bool { return e.sink != nil && (e.Kind == Selected || e.Kind == Context) }

// isLoneLine reports whether the event is a line of context from a paragraph. Matching it alone would
// be wrong at its ends.
func (e *Event) isLoneLine() bool { return e.Kind == Context && e.sink.format.IsParagraphs() }

func (e *Event) examine() *records.Excerpt {
	s := e.sink
	if s.excerpt == nil {
		s.examined = s.format.Examine(s.matcher.matcher, e.Text)
		s.excerpt = &s.examined
	}
	return s.excerpt
}

// Matches returns the matches in a line as editdist.Set.Matches picks them, with offsets into Text.
func (e *Event) Matches() []editdist.Match {
	if !e.isLine() || e.isLoneLine() {
		return nil
	}
	return e.examine().Matches
}

// CheckMatches returns an error if a line is so long, or matches in so many places, that Matches would run
// out of memory.
func (e *Event) CheckMatches() error {
	if !e.isLine() || e.isLoneLine() || e.sink.excerpt != nil {
		return nil
	}
	return e.sink.format.CheckMatches(e.sink.matcher.matcher, e.Text, e.Offset)
}

// Cost returns the least cost of a match in a line, if it has one.
func (e *Event) Cost() (cost int, ok bool) {
	if !e.isLine() {
		return 0, false
	}
	if e.sink.matchesTellCost() {
		return e.sink.excerpt.Cost(e.sink.matcher.matcher)
	}
	return e.sink.matcher.Cost(e)
}

// matchesTellCost reports whether the event's matches are known, and the cheapest is among them. It
// may be missing if it is empty, or shares a ligature with another.
func (s *eventSink) matchesTellCost() bool {
	if s.excerpt == nil {
		return false
	}
	isExact := func(m editdist.Match) bool { return m.Cost == 0 }
	noneIsMissing := s.noEmptyMatch && s.excerpt.IsAsCompared()
	return noneIsMissing || s.format.IsParagraphs() || slices.ContainsFunc(s.excerpt.Matches, isExact)
}

// Cost returns the least cost of a match in a line that another matcher's search has yielded. With no
// bound, that tells how far a line is that does not match.
func (m Matcher) Cost(line *Event) (cost int, ok bool) {
	if !line.isLine() || m.matcher == nil {
		return 0, false
	}
	return line.sink.format.Cost(m.matcher, line.Text)
}

// An Alignment says how a match came about.
type Alignment struct {
	Pattern string
	CIGAR   editdist.CIGAR   // of the characters as they were compared
	Groups  []editdist.Group // one for each parenthesis of a regular expression, with offsets into Event.Text
}

// Align returns the alignment of Matches()[match].
func (e *Event) Align(match int) Alignment {
	s := e.sink
	if s.matcher.set == nil || s.format.Form() != (flow.Form{}) {
		return e.align(match)
	}
	// That of a literal depends on the matched text alone, and most lines have the same few spellings.
	// With two or three errors, which mostly need a table, JSON takes 1.4 to 1.7 times as long without this.
	const mostKept, longestKept = 256, 256
	m := e.examine().Matches[match]
	text := e.Text[m.Start:m.End]
	known, isKnown := s.alignments[string(text)]
	if !isKnown || known.pattern != m.Pattern {
		known = keptAlignment{m.Pattern, e.align(match)}
		if len(s.alignments) < mostKept && len(text) <= longestKept {
			s.alignments[string(text)] = known
		}
	}
	known.CIGAR = slices.Clone(known.CIGAR)
	return known.Alignment
}

type keptAlignment struct {
	pattern int
	Alignment
}

func (e *Event) align(match int) Alignment {
	return Alignment(e.examine().Align(e.sink.matcher.matcher, match))
}

// A Span is a part of a match in Event.Text.
type Span struct {
	Start, End int
	// Op is '=' for characters that are right, 'X' for wrong or extra ones, and 'I' for a right one
	// that stands next to a missing one.
	Op byte
}

// Spans cuts Matches()[match] into the parts that a display marks differently, left to right.
func (e *Event) Spans(match int) (spans []Span) {
	excerpt := e.examine()
	m := excerpt.Matches[match]
	done := m.Start
	add := func(end int, op byte) {
		switch last := len(spans) - 1; {
		case end <= done:
			return
		case last >= 0 && spans[last].Op == op:
			spans[last].End = end
		default:
			spans = append(spans, Span{Start: done, End: end, Op: op})
		}
		done = end
	}
	if m.Cost > 0 {
		ends := excerpt.CharacterEnds(e.sink.matcher.matcher, match)
		ops := characterOps(e.Align(match).CIGAR)
		for i := range min(len(ends), len(ops)) {
			add(ends[i], ops[i])
		}
	}
	add(m.End, '=')
	return spans
}

// characterOps returns the Span.Op of each character of the text in an alignment.
func characterOps(cigar editdist.CIGAR) (ops []byte) {
	var gaps []int // how many characters come before each
	for _, run := range cigar {
		switch run.Op {
		case 'I':
			gaps = append(gaps, len(ops))
		case '=':
			ops = append(ops, slices.Repeat([]byte{'='}, run.Length)...)
		default:
			ops = append(ops, slices.Repeat([]byte{'X'}, run.Length)...)
		}
	}
	for _, gap := range gaps {
		next := min(gap, len(ops)-1)
		if next >= 0 && ops[next] == '=' {
			ops[next] = 'I'
		}
	}
	return ops
}
