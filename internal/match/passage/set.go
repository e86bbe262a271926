package passage

import (
	"cmp"
	"slices"
	"sync"

	"github.com/approx/approx/internal/match/myers"
	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/text/chars"
)

// A Query is a pattern, and the most insertions, deletions and substitutions that a match may have.
type Query struct {
	Text       string
	Errors     int // not negative
	IgnoreCase bool
}

// A Match is the best match of a query in a document.
type Match struct {
	Query      int // its index in the Set
	Document   int // its index among those of a call
	Start, End int // in bytes of the document
	Errors     int
}

// A Set finds the best match of each of its queries in a document. It is safe for concurrent use.
type Set struct {
	patterns []patterntree.Pattern
	masks    []func() *myers.Masks // made on first use, which for many queries is never
	division func() *division
}

// NewSet returns the set of the queries.
func NewSet(queries []Query) *Set {
	s := new(Set)
	for _, q := range queries {
		pattern := chars.Decode(make([]rune, 0, len(q.Text)), []byte(q.Text))
		errors := min(q.Errors, len(pattern)) // deleting everything costs no more
		s.patterns = append(s.patterns, patterntree.Pattern{Chars: pattern, Errors: errors, IgnoreCase: q.IgnoreCase})
		s.masks = append(s.masks, sync.OnceValue(func() *myers.Masks {
			return myers.NewMasks(pattern, myers.Equality{IgnoreCase: q.IgnoreCase})
		}))
	}
	s.division = sync.OnceValue(func() *division { return divide(s.patterns) })
	return s
}

// Longest returns the most characters in a match. Parts of a document that overlap by so many lose none.
func (s *Set) Longest() (longest int) {
	for _, p := range s.patterns {
		longest = max(longest, len(p.Chars)+p.Errors)
	}
	return longest
}

// ScanCost predicts the nanoseconds of one core that Best takes for each byte.
func (s *Set) ScanCost() float64 { return s.division().cost }

// Best appends the best match of each query in each document that has one, by document and then by query.
// The text is one document, or if ends are given, those that end there, with a byte of ASCII after each.
// Short documents are searched far faster together. A line end is a character like any other.
//
// The best match has the fewest errors, and of those it is the first to end. Its start, and then its
// end, are moved to where its length is nearest to the query's without more errors.
func (s *Set) Best(dst []Match, text []byte, ends ...int) []Match {
	if len(ends) == 0 {
		ends = []int{len(text)}
	}
	start := func(document int) int {
		if document == 0 {
			return 0
		}
		return ends[document-1] + 1
	}
	found := map[[2]int]Match{} // by document and query; without starts
	s.division().windows(text, func(query, from, to int) {
		document, _ := slices.BinarySearch(ends, from)
		for ; document < len(ends) && start(document) <= to; document++ {
			best, known := found[[2]int{document, query}]
			if !known {
				best = s.noMatch(query)
				best.Document = document
			}
			if s.improve(&best, text[start(document):min(to, ends[document])], max(from-start(document), 0)) {
				found[[2]int{document, query}] = best
			}
		}
	})
	first := len(dst)
	for _, m := range found {
		dst = append(dst, s.delimit(m, text[start(m.Document):ends[m.Document]]))
	}
	slices.SortFunc(dst[first:], func(a, b Match) int { return cmp.Or(a.Document-b.Document, a.Query-b.Query) })
	return dst
}

// BestOf returns what Best does for one query, by checking all of text.
// It is for the short stretches that an index proposes.
func (s *Set) BestOf(query int, text []byte) (best Match, ok bool) {
	best = s.noMatch(query)
	if !s.improve(&best, text, 0) {
		return Match{}, false
	}
	return s.delimit(best, text), true
}

// noMatch returns what every match of the query improves on.
func (s *Set) noMatch(query int) Match {
	return Match{Query: query, Errors: s.patterns[query].Errors + 1}
}

// improve gives best the end and errors of a better match in text[from:], if there is one.
func (s *Set) improve(best *Match, text []byte, from int) (improved bool) {
	if len(s.patterns[best.Query].Chars) == 0 {
		best.Errors = 0
		return true
	}
	search := myers.Search{Masks: s.masks[best.Query](), Errors: best.Errors}
	if from >= best.End { // a tie would end later
		search.Errors--
	}
	if search.Errors < 0 {
		return false
	}
	search.Ends(text, from, func(end, errors int) bool {
		if errors < best.Errors || errors == best.Errors && end < best.End {
			best.End = end
			best.Errors = errors
			improved = true
		}
		return errors > 0
	})
	return improved
}

// delimit finds the start of a match that has only its first end, and then its final end.
func (s *Set) delimit(m Match, text []byte) Match {
	p := s.patterns[m.Query]
	longest := len(p.Chars) + m.Errors
	if m.Errors == 0 {
		m.Start = m.End
		for range p.Chars {
			_, size := chars.Last(text[:m.Start])
			m.Start -= size
		}
		return m
	}
	reversed := slices.Clone(p.Chars)
	slices.Reverse(reversed)
	before := chars.Decode(make([]rune, 0, longest), text[chars.Back(text, m.End, longest):m.End])
	slices.Reverse(before)
	masks := myers.NewMasks(reversed, myers.Equality{IgnoreCase: p.IgnoreCase})
	m.Start = m.End - size(bestFit(masks, before, m.Errors))

	after := chars.Decode(make([]rune, 0, longest), text[m.Start:chars.Forward(text, m.Start, longest)])
	m.End = m.Start + size(bestFit(s.masks[m.Query](), after, m.Errors))
	return m
}

// bestFit returns, of the prefixes of text with so many errors, the one whose length is nearest
// to the pattern's. Of two it returns the longer.
func bestFit(masks *myers.Masks, text []rune, errors int) (prefix []rune) {
	least := len(text) + masks.Len()
	for length, distance := range masks.Prefixes(text) {
		misfit := max(length-masks.Len(), masks.Len()-length)
		if distance == errors && misfit <= least {
			prefix = text[:length]
			least = misfit
		}
	}
	return prefix
}

// size returns the bytes that some characters take.
func size(characters []rune) (bytes int) {
	var buffer [4]byte
	for _, r := range characters {
		bytes += len(chars.Append(buffer[:0], r))
	}
	return bytes
}
