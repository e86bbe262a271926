package errortree

import (
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
)

// verify compares the pattern with a candidate, and adds what matches.
func (s *search) verify(id int) {
	s.work += len(s.symbols)
	place, text := s.candidate(id)
	if s.Report == Whole {
		s.verifyWhole(place, text)
	} else {
		s.verifyPrefixes(place, text)
	}
}

// candidate returns where a string starts, and its text. A suffix is cut where it is longer than
// any match, so that it is no whole match either.
func (s *search) candidate(id int) (place Match, text []byte) {
	if !s.suffixes {
		return Match{Document: id}, s.document(id)
	}
	document := s.documentAt(id)
	start, end := s.bounds(document)
	longest := len(s.symbols) + min(s.k, s.text.Len())
	end = min(end, id+utf8.UTFMax*(longest+1)+1)
	return Match{Document: document, Start: id - start}, s.text.Slice(id, end)
}

// pattern returns the compiled pattern. Its bound is the query's, which may be above this round's.
func (s *search) pattern() *editdist.Pattern {
	if s.compiled == nil {
		// The bound and the metric have been checked, so there is no error.
		s.compiled, _ = editdist.Compile(s.Pattern, s.Query.Errors, editdist.Options{Metric: s.Metric})
	}
	return s.compiled
}

func (s *search) verifyWhole(place Match, text []byte) {
	errors, ok := s.pattern().Distance(text)
	if ok && errors <= s.k {
		place.Errors = errors
		s.add(place)
	}
}

// verifyPrefixes adds each prefix of text that matches, if the report is Occurrences, and
// otherwise the best.
func (s *search) verifyPrefixes(place Match, text []byte) {
	longest := len(s.symbols) + min(s.k, len(text))
	text = text[:chars.Forward(text, 0, longest)]
	first := len(s.matches)
	for end, errors := range s.pattern().Prefixes(text) {
		if errors <= s.k {
			s.addPrefix(first, Match{place.Document, place.Start, place.Start + end, errors})
		}
	}
}

// addPrefix adds a match of a string whose earlier matches, if any, are from first on.
func (s *search) addPrefix(first int, m Match) {
	if s.Report == Occurrences || len(s.matches) == first {
		s.add(m)
		return
	}
	best := &s.matches[first]
	best.Errors = min(best.Errors, m.Errors)
}
