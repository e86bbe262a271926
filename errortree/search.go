package errortree

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/chars"
	"github.com/approx/approx/internal/parallel"
)

// A search is the state of one query.
type search struct {
	*Index
	Query
	k       int // the errors of this round
	symbols []byte
	letters uint32

	compiled   *editdist.Pattern
	candidates []uint32 // ids, as in entry
	matches    []Match
	work       int // trie steps, leaves and comparisons, for tests
}

var searches parallel.Pool[search]

// Search appends the results to dst, each once, sorted by document, start and end.
func (x *Index) Search(dst []Match, q Query) ([]Match, error) {
	s := searches.Get()
	defer searches.Put(s)
	err := s.run(x, q)
	s.Index = nil
	return append(dst, s.matches...), err
}

func (s *search) run(x *Index, q Query) (err error) {
	s.Index, s.Query, s.matches, s.work = x, q, s.matches[:0], 0
	if q.Report < Whole || q.Report > Documents {
		return errors.New("unknown kind of report")
	}
	if s.compiled, err = editdist.Compile(q.Pattern, q.Errors, editdist.Options{Metric: q.Metric}); err != nil {
		return err
	}
	s.symbols = x.appendSymbols(s.symbols[:0], []byte(q.Pattern))
	s.letters = letters(s.symbols)
	if s.k = q.Errors; q.Closest {
		s.k = min(1, q.Errors) // a round for 0 would save less than it costs
	}
	for s.round(); len(s.matches) == 0 && s.k < q.Errors; s.round() {
		if s.k++; s.k > x.opt.Errors {
			s.k = q.Errors
		}
	}
	if q.Closest && len(s.matches) > 1 {
		fewest := slices.MinFunc(s.matches, func(a, b Match) int { return a.Errors - b.Errors }).Errors
		s.matches = slices.DeleteFunc(s.matches, func(m Match) bool { return m.Errors > fewest })
	}
	return nil
}

// round finds the results within k. It picks the way.
func (s *search) round() {
	s.candidates = s.candidates[:0]
	isFull, m := s.opt.Layout == Full, len(s.symbols)
	long := isFull && s.opt.WeakDepth > 0 && m > s.opt.WeakDepth
	switch {
	case isFull && (s.Metric == editdist.Damerau || s.opt.Hamming != (s.Metric == editdist.Hamming)),
		s.k > s.opt.Errors, long && m <= s.k:
		s.offerAll()
	case long:
		s.searchLong()
	case isFull:
		s.walkFull()
	default:
		s.walkFolded()
	}
	slices.Sort(s.candidates)
	s.candidates = slices.Compact(s.candidates)
	for _, id := range s.candidates {
		s.verify(int(id))
	}
	if isFull || s.Report == Documents {
		slices.SortFunc(s.matches, func(a, b Match) int {
			return cmp.Or(a.Document-b.Document, a.Start-b.Start, a.End-b.End, a.Errors-b.Errors)
		})
		s.matches = slices.CompactFunc(s.matches, func(a, b Match) bool { return a.Document == b.Document && a.Start == b.Start && a.End == b.End })
	}
}

func (s *search) offerAll() {
	if s.opt.Layout == Folded {
		s.offerRun(0, 0)
		return
	}
	for at := range len(s.Index.symbols) - 8 {
		if s.suffixes || at == 0 || s.Index.symbols[at-1] == 0 {
			s.offerOffset(offsetOf(s.offsets, uint32(at)))
		}
	}
}

// offerOffset makes a candidate of the string at a place in the text.
func (s *search) offerOffset(offset int) {
	if !s.suffixes {
		offset = s.documentAt(offset)
	}
	s.candidates = append(s.candidates, uint32(offset))
}

// verify compares the pattern with one string.
func (s *search) verify(id int) {
	m := Match{Document: id, Errors: math.MaxInt}
	var text []byte
	if s.work += len(s.symbols); s.suffixes {
		m.Document = s.documentAt(id)
		span := s.starts.Slice(m.Document, m.Document+2)
		// No match is longer than this, so a string that is cut here is no whole match either.
		reach := 4 * (len(s.symbols) + min(s.k, s.text.Len()) + 1)
		m.Start, text = id-int(span[0]), s.text.Slice(id, min(id+reach+1, int(span[1])-1))
	} else {
		text = s.Document(id)
	}
	if s.Report == Whole {
		if errors, ok := s.compiled.Distance(text); ok && errors <= s.k {
			s.add(Match{m.Document, m.Start, m.Start + len(text), errors})
		}
		return
	}
	text = text[:chars.Forward(text, 0, len(s.symbols)+min(s.k, len(text)))]
	for end, errors := range s.compiled.Prefixes(text) {
		if m.Errors = min(m.Errors, errors); s.Report == Occurrences && errors <= s.k {
			s.add(Match{m.Document, m.Start, m.Start + end, errors})
		}
	}
	if s.Report != Occurrences && m.Errors <= min(s.k, math.MaxInt-1) {
		s.add(m)
	}
}

func (s *search) add(m Match) {
	switch s.Report {
	case Documents:
		m.Start, m.End = 0, 0
	case Prefixes:
		m.End = 0
	}
	s.matches = append(s.matches, m)
}
