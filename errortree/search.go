package errortree

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/machine/radix"
	"github.com/approx/approx/internal/match/myers"
	"github.com/approx/approx/internal/text/chars"
)

// A search is the state of one query.
type search struct {
	*Index
	Query
	k       int // the errors of this round
	symbols []byte
	letters uint32

	compiled *editdist.Pattern // made when it is first needed
	short    myers.Short
	inline   bool // short can judge a word by the symbols in its entry

	walkers, arrived []walker
	runs             [][2]int // arguments for offerRun
	seen             bitset.BitSet
	marked           []uint32 // the words in seen
	candidates       []uint32 // ids, as in entry
	judged, spare    []uint64 // the id and the errors of each word that short has accepted
	matches          []Match
	work             int // for the full layout: trie steps, leaves and comparisons
}

var searches parallel.Pool[search]

// Search appends the results to dst, each once, sorted by document, start and end.
func (x *Index) Search(dst []Match, q Query) ([]Match, error) {
	s := searches.Get()
	err := s.run(x, q)
	dst, s.Index = append(dst, s.matches...), nil
	searches.Put(s) // not after a panic, which may leave words marked
	return dst, err
}

func (s *search) run(x *Index, q Query) error {
	s.Index, s.Query, s.matches, s.work = x, q, s.matches[:0], 0
	if q.Report < Whole || q.Report > Documents || q.Metric < editdist.Edit || q.Metric > editdist.Damerau || q.Errors < 0 {
		return errors.New("a query needs a known report, a known metric and a bound of 0 or more")
	}
	s.symbols = x.appendSymbols(s.symbols[:0], []byte(q.Pattern))
	s.letters, s.compiled = letters(s.symbols), nil
	s.inline = q.Report == Whole && !x.suffixes && q.Metric != editdist.Hamming && len(s.symbols) <= 64 && len(x.alphabet) < maxOwnSymbols
	if s.inline {
		s.short.Set(s.symbols, q.Metric == editdist.Damerau)
	}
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
	s.candidates, s.judged, s.marked = s.candidates[:0], s.judged[:0], s.marked[:0]
	isFull, m := s.opt.Layout == Full, len(s.symbols)
	long := isFull && s.opt.WeakDepth > 0 && m > s.opt.WeakDepth
	switch {
	case isFull && s.Metric != s.opt.Metric, s.k > s.opt.Errors, long && m <= s.k:
		s.offerAll()
	case long:
		s.searchLong()
	case isFull:
		s.walkFull()
	default:
		s.walkFolded()
	}
	for _, id := range s.marked {
		s.seen.Clear(uint(id))
	}
	s.judged, s.spare = radix.Sort(s.judged, s.spare, bits.Len(uint(s.documents())), func(j *uint64) uint64 { return *j >> 32 })
	for _, j := range s.judged {
		s.matches = append(s.matches, Match{Document: int(j >> 32), Errors: int(uint32(j))})
	}
	slices.Sort(s.candidates)
	for _, id := range slices.Compact(s.candidates) {
		s.verify(int(id))
	}
	if isFull || s.Report == Documents || len(s.judged) > 0 && len(s.matches) > len(s.judged) {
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
	s.offer(uint32(offset))
}

func (s *search) offer(id uint32) {
	if s.suffixes || s.isNew(id) {
		s.candidates = append(s.candidates, id)
	}
}

// isNew reports whether this round meets a word for the first time.
func (s *search) isNew(id uint32) bool {
	if s.seen.Test(uint(id)) {
		return false
	}
	s.seen.Set(uint(id))
	s.marked = append(s.marked, id)
	return true
}

// verify compares the pattern with one string.
func (s *search) verify(id int) {
	m := Match{Document: id, Errors: math.MaxInt}
	if s.compiled == nil {
		s.compiled, _ = editdist.Compile(s.Pattern, s.Query.Errors, editdist.Options{Metric: s.Metric}) // run has checked them
	}
	var text []byte
	if s.work += len(s.symbols); s.suffixes {
		m.Document = s.documentAt(id)
		span := s.starts.Slice(m.Document, m.Document+2)
		// No match is longer than this, so a string that is cut here is no whole match either.
		reach := 4 * (len(s.symbols) + min(s.k, s.text.Len()) + 1)
		m.Start, text = id-int(span[0]), s.text.Slice(id, min(id+reach+1, int(span[1])-1))
	} else {
		text = s.document(id)
	}
	if s.Report == Whole {
		if errors, ok := s.compiled.Distance(text); ok && errors <= s.k {
			s.add(Match{m.Document, m.Start, 0, errors})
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
	case Prefixes, Whole:
		m.End = 0
	}
	s.matches = append(s.matches, m)
}
