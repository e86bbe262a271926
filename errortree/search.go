package errortree

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/machine/radix"
	"github.com/approx/approx/internal/match/myers"
)

// A search is the state of one query. Its slices are used again by the next.
//
// A walk of the trees has three ways to deliver a string. It adds a match, if it knows the errors.
// It decides a short word from its entry. Or it offers a candidate, which is verified afterwards.
type search struct {
	*Index
	Query
	k       int    // the errors of this round
	symbols []byte // of the pattern
	letters uint32 // as in entry

	compiled *editdist.Pattern // made when it is first needed
	short    myers.Short
	masks    patternMasks
	inline   bool // short can decide a word by the symbols in its entry

	walkers, arrived []walker
	runs             []run
	hashedSearch

	seen   bitset.BitSet // the words, and groups, that this round has met; empty between rounds
	marked []uint32      // the same, as a list

	matches        []Match
	decided, spare []decidedWord
	candidates     []uint32 // ids, as in entry

	work int // for tests: trie steps, leaves, probes and compared symbols
}

type decidedWord struct{ id, errors uint32 }

// myers.Short takes a pattern of so many symbols.
const shortPattern = 64

var searches parallel.Pool[search]

// Search appends the results to dst, each once, sorted by document, start and end.
func (x *Index) Search(dst []Match, q Query) ([]Match, error) {
	s := searches.Get()
	err := s.run(x, q)
	dst = append(dst, s.matches...)
	s.Index = nil
	searches.Put(s) // not after a panic, which may leave words marked
	return dst, err
}

// Find is Search with the report that suits the index: the words within k errors of pattern or,
// in texts, each occurrence by its start and end. The metric is that of the index's options.
func (x *Index) Find(pattern string, k int) ([]Match, error) {
	q := Query{Pattern: pattern, Errors: k, Metric: x.opt.Metric, Report: Whole}
	if x.suffixes {
		q.Report = Occurrences
	}
	return x.Search(nil, q)
}

func (q *Query) check() error {
	knownReport := Whole <= q.Report && q.Report <= Documents
	if !knownReport || !isKnown(q.Metric) || q.Errors < 0 {
		return errors.New("a query needs a known report, a known metric and a bound of 0 or more")
	}
	return nil
}

func isKnown(m editdist.Metric) bool { return editdist.Edit <= m && m <= editdist.Damerau }

// run leaves the results in s.matches.
func (s *search) run(x *Index, q Query) error {
	s.matches = s.matches[:0]
	err := q.check()
	if err != nil {
		return err
	}
	s.begin(x, q)
	if q.Closest {
		s.findClosest()
	} else {
		s.findWithin(q.Errors)
	}
	return nil
}

func (s *search) begin(x *Index, q Query) {
	s.Index = x
	s.Query = q
	s.work = 0
	s.compiled = nil
	s.masks.ready = false
	s.symbols = x.appendSymbols(s.symbols[:0], []byte(q.Pattern))
	s.letters = letterSet(s.symbols)

	wholeWords := q.Report == Whole && !x.suffixes
	s.inline = wholeWords && q.Metric != editdist.Hamming && len(s.symbols) <= shortPattern && x.symbolsAreExact()
	if s.inline {
		s.short.Set(s.symbols, q.Metric == editdist.Damerau)
	}
}

// findClosest allows one more error at a time, until something is found.
func (s *search) findClosest() {
	k := min(1, s.Query.Errors) // a round for 0 would save less than it costs
	s.findWithin(k)
	for len(s.matches) == 0 && k < s.Query.Errors {
		k++
		if k > s.opt.Errors { // every string is checked, so once is enough
			k = s.Query.Errors
		}
		s.findWithin(k)
	}
	if len(s.matches) > 1 {
		fewest := slices.MinFunc(s.matches, func(a, b Match) int { return a.Errors - b.Errors }).Errors
		s.matches = slices.DeleteFunc(s.matches, func(m Match) bool { return m.Errors > fewest })
	}
}

// findWithin is one round: it finds the results with at most k errors.
func (s *search) findWithin(k int) {
	s.k = k
	s.candidates = s.candidates[:0]
	s.decided = s.decided[:0]

	s.walk()
	s.unmarkWords()
	s.addDecided()
	slices.Sort(s.candidates)
	for _, id := range slices.Compact(s.candidates) {
		s.verify(int(id))
	}

	// The decided words are in order, and so are the verified strings.
	fromBoth := len(s.decided) > 0 && len(s.matches) > len(s.decided)
	if fromBoth || s.opt.Layout == Full || s.Report == Documents {
		s.matches = eachOnce(s.matches)
	}
}

// walk picks the way to find the strings.
func (s *search) walk() {
	switch {
	case s.k > s.opt.Errors:
		s.offerAll()
	case s.opt.Layout == Folded && (s.hashed == nil || s.Report != Whole):
		s.walkFolded()
	case s.hashed != nil && s.Report == Whole && (s.hashed.swaps || s.Metric != editdist.Damerau):
		s.walkHashed()
	case s.opt.Layout == Hashed, !covers(s.opt.Metric, s.Metric):
		s.offerAll()
	case s.opt.WeakDepth > 0 && len(s.symbols) > s.opt.WeakDepth:
		s.searchLong()
	default:
		s.walkFull()
	}
}

// covers reports whether one metric has all operations of another.
func covers(a, b editdist.Metric) bool {
	return a == b || a == editdist.Damerau || b == editdist.Hamming
}

func (s *search) offerAll() {
	switch s.opt.Layout {
	case Folded:
		s.offerRun(run{first: 0, shared: 0})
	case Full:
		for _, origin := range s.full.origins(s.suffixes) {
			s.offerOffset(s.full.offset(origin))
		}
	case Hashed:
		for id := range uint32(s.documents()) {
			excess := len(s.hashed.word(id)) - len(s.symbols)
			if -excess <= s.k && (excess <= s.k || s.Report != Whole) {
				s.candidates = append(s.candidates, id)
			}
		}
	}
}

// offerOffset makes a candidate of the string at a place in the text.
func (s *search) offerOffset(offset int) {
	if s.suffixes {
		s.offer(uint32(offset))
	} else {
		s.offer(uint32(s.documentAt(offset)))
	}
}

// offer makes a candidate of a string.
func (s *search) offer(id uint32) {
	if !s.suffixes {
		isNew := s.markWord(id)
		if !isNew {
			return
		}
	}
	s.candidates = append(s.candidates, id)
}

// markWord notes that this round has met a word, and reports whether that is the first time.
func (s *search) markWord(id uint32) (isNew bool) {
	if int(id) >= s.documents() {
		s.folded.sorted.Fault("word number")
	}
	return s.mark(id)
}

func (s *search) mark(id uint32) (isNew bool) {
	if s.seen.Test(uint(id)) {
		return false
	}
	s.seen.Set(uint(id))
	s.marked = append(s.marked, id)
	return true
}

func (s *search) unmarkWords() {
	for _, id := range s.marked {
		s.seen.Clear(uint(id))
	}
	s.marked = s.marked[:0]
}

// addDecided turns the decided words into matches, in order.
func (s *search) addDecided() {
	id := func(w *decidedWord) uint64 { return uint64(w.id) }
	s.decided, s.spare = radix.Sort(s.decided, s.spare, bits.Len(uint(s.documents())), id)
	for _, word := range s.decided {
		s.matches = append(s.matches, Match{Document: int(word.id), Errors: int(word.errors)})
	}
}

// add adds a match, without the fields that the report does not have.
func (s *search) add(m Match) {
	if s.Report != Occurrences {
		m.End = 0
	}
	if s.Report == Documents {
		m.Start = 0
	}
	s.matches = append(s.matches, m)
}

// eachOnce sorts matches, and keeps for each place the one with the fewest errors.
func eachOnce(matches []Match) []Match {
	byPlace := func(a, b Match) int { return cmp.Or(a.Document-b.Document, a.Start-b.Start, a.End-b.End) }
	slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(byPlace(a, b), a.Errors-b.Errors) })
	return slices.CompactFunc(matches, func(a, b Match) bool { return byPlace(a, b) == 0 })
}
