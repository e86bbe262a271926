package errortree

import (
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/match/myers"
	"github.com/approx/approx/internal/text/chars"
)

// verify compares the pattern with a candidate, and adds what matches. Where symbols can decide,
// it spares compiling the pattern, which takes longer than most searches.
func (s *search) verify(id int) {
	s.work += len(s.symbols)
	place, text := s.candidate(id)
	switch {
	case s.symbolsAreExact() && s.Metric == editdist.Hamming:
		s.verifyHamming(place, text)
	case s.symbolsAreExact() && len(s.symbols) <= shortPattern:
		s.verifyShort(place, text)
	case s.Report == Whole:
		s.verifyWhole(place, text)
	default:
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

func (s *search) verifyHamming(place Match, text []byte) {
	end := 0
	for _, wanted := range s.symbols {
		if end == len(text) {
			return
		}
		symbol, size := s.firstSymbol(text[end:])
		end += size
		if symbol != wanted {
			place.Errors++
		}
		if place.Errors > s.k {
			return
		}
	}
	if s.Report != Whole || end == len(text) {
		place.End = place.Start + end
		s.add(place)
	}
}

// patternMasks have, for each symbol, a bit for each place of a short pattern that holds it.
type patternMasks struct {
	ready bool
	of    [256]uint64
}

func (s *search) prepareMasks() {
	clear(s.masks.of[:int(s.otherSymbol())+1])
	for i, symbol := range s.symbols {
		s.masks.of[symbol] |= 1 << i
	}
	s.masks.ready = true
}

// verifyShort runs the bit-parallel dynamic program along text. Each column ends in the distance
// to one prefix.
func (s *search) verifyShort(place Match, text []byte) {
	if !s.masks.ready {
		s.prepareMasks()
	}
	var swaps uint64
	if s.Metric == editdist.Damerau {
		swaps = ^uint64(0)
	}
	m := len(s.symbols)
	first := len(s.matches)
	column := myers.First()
	end := 0
	for length := 0; length-m <= s.k; length++ {
		errors := length + column.Rise(m)
		atEnd := end == len(text)
		if errors <= s.k && (atEnd || s.Report != Whole) {
			s.addPrefix(first, Match{place.Document, place.Start, place.Start + end, errors})
		}
		if atEnd {
			return
		}
		symbol, size := s.firstSymbol(text[end:])
		end += size
		equal := s.masks.of[symbol]
		swapped := (equal &^ column.Same) << 1 & column.Equal & swaps
		column, _, _ = column.Step(equal, swapped, 1, 0)
	}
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
