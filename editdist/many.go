package editdist

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/text/chars"
)

// A lineSearch finds the lines of a text that any of several patterns matches.
// The filters go over the text one after another, so lines are found in no order.
type lineSearch struct {
	text   []byte
	starts *bitset.BitSet // of the lines found
	taken  *bitset.BitSet // all of their bytes, if there are windows to check
}

// lineStarts returns the start of each line of text that matches.
func (s *Set) lineStarts(text []byte) *bitset.BitSet {
	d := s.divisionFor(len(text))
	search := lineSearch{text: text, starts: bitset.New(uint(len(text)))}
	if len(d.passages) > 0 {
		search.taken = bitset.New(uint(len(text)))
	}
	if len(d.words) > 0 {
		d.wordFilter().Find(text, func(word, offset int) (from, to int) {
			return search.checkAt(s.patterns[d.words[word]], offset)
		})
	}
	if len(d.passages) > 0 {
		d.passageFilter().Windows(text, func(passage, from, to int) {
			search.checkWindow(s.patterns[d.passages[passage]], from, to)
		})
	}
	for _, i := range d.alone {
		s.patterns[i].lines(text, func(start, _ int) bool {
			search.starts.Set(uint(start))
			return true
		})
	}
	return search.starts
}

// checkAt looks for a match that holds the byte at offset. It returns its line, or an empty span.
func (s *lineSearch) checkAt(p *Pattern, offset int) (start, end int) {
	from := chars.Back(s.text, offset, p.Longest())
	to := chars.Forward(s.text, offset, p.Longest())
	if !s.matchesIn(p, from, offset, to) {
		return 0, 0
	}
	return s.take(offset)
}

// checkWindow looks for matches in text[from:to], in each line that is not yet known to have one.
func (s *lineSearch) checkWindow(p *Pattern, from, to int) {
	for from < to {
		end := chars.LineEnd(s.text[:to], from)
		if !s.taken.Test(uint(from)) && s.matchesIn(p, from, from, end) {
			s.take(from)
		}
		from = end
	}
}

// matchesIn reports whether there is a match in text[from:to], in the line that holds offset.
// The line may be very long, so this reads only as far as anchors and line ends need.
func (s *lineSearch) matchesIn(p *Pattern, from, offset, to int) bool {
	const context = 2 // characters: a CR and its LF
	left := chars.Back(s.text, from, context)
	right := chars.Forward(s.text, to, context)
	start := left + chars.LineStart(s.text[left:], offset-left)
	line := chars.TrimEOL(s.text[start:chars.LineEnd(s.text[:right], offset)])
	to = min(to-start, len(line))
	from = min(max(from-start, 0), to)
	return to-from >= p.shortest() && p.matchesLine(line, from, to)
}

// take records that the line of an offset matches, and returns its span.
func (s *lineSearch) take(offset int) (start, end int) {
	start = chars.LineStart(s.text, offset)
	end = chars.LineEnd(s.text, offset)
	s.starts.Set(uint(start))
	if s.taken != nil {
		s.taken.FlipRange(uint(start), uint(end))
	}
	return start, end
}

// candidates returns the patterns that may match line.
func (s *Set) candidates(line []byte) []int {
	d := s.divisionFor(len(line))
	if len(d.alone) == len(s.patterns) {
		return d.alone
	}
	found := slices.Clone(d.alone)
	add := func(pattern int) {
		found = append(found, pattern)
		if len(found) > 2*len(s.patterns) { // a long line may name each many times
			found = distinct(found)
		}
	}
	if len(d.words) > 0 {
		d.wordFilter().Find(line, func(word, _ int) (from, to int) {
			add(d.words[word])
			return 0, 0
		})
	}
	if len(d.passages) > 0 {
		d.passageFilter().Windows(line, func(passage, _, _ int) { add(d.passages[passage]) })
	}
	return distinct(found)
}

func distinct(numbers []int) []int {
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
