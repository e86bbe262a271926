package approx

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/internal/text/chars"
)

// A filter is a query as the indexes take it. Every record that matches the query has a key that
// matches the filter. Without don't-care characters the converse holds too.
type filter struct {
	key       string
	errors    int // k, and one for each don't-care character
	dontCares int
	metric    editdist.Metric
	whole     bool // the match is all of a key
}

func (x *Index) newFilter(query string, k int) (filter, error) {
	if k < 0 {
		return filter{}, fmt.Errorf("the number of errors is 0 or more, not %d", k)
	}
	f := filter{key: x.opt.fold(query), metric: x.opt.Metric}
	if x.opt.DontCare != 0 {
		f.dontCares = strings.Count(f.key, x.opt.fold(string(x.opt.DontCare)))
	}
	f.errors = min(k, math.MaxInt32/2) + f.dontCares // no record is longer, and the sum cannot overflow
	return f, nil
}

// length returns that of the key in characters.
func (f *filter) length() int { return utf8.RuneCountInString(f.key) }

func (f *filter) cutter() pieces.Pattern {
	return pieces.Pattern{Length: f.length(), Errors: f.errors, Swaps: f.metric == editdist.Damerau}
}

// text returns a piece of the key.
func (f *filter) text(piece pieces.Piece) []byte {
	var text []byte
	for _, r := range chars.Decode(nil, []byte(f.key))[piece.Start:piece.End] {
		text = chars.Append(text, r)
	}
	return text
}

// A snapshot is what one search reads. Records that are added later do not change it.
type snapshot struct {
	records []string
	batches []*batch
	recent  []int // the ids of the recent records that may match
}

func (x *Index) snapshot(f *filter) snapshot {
	x.mutex.RLock()
	defer x.mutex.RUnlock()
	return snapshot{x.records, x.batches, x.recentCandidates(f)}
}

// recentCandidates returns the ids of the recent records that hold one of k+1 pieces of a filter.
func (x *Index) recentCandidates(f *filter) (ids []int) {
	if x.recent.Len() == 0 {
		return nil
	}
	first := len(x.records) - x.recent.Len()
	cutter := f.cutter()
	if cutter.Shortest() == 0 {
		return appendRange(nil, first, len(x.records))
	}
	for piece := range cutter.Exact() {
		for place := range x.recent.Locate(f.text(piece)) {
			if !f.whole || f.fitsWhole(piece, x.recent.Text(place.Document), place.Offset) {
				ids = append(ids, first+place.Document)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// fitsWhole reports whether all of a key may match, given the offset at which it holds a piece.
// Before the piece and after it, each character that the lengths differ by is an error.
func (f *filter) fitsWhole(piece pieces.Piece, key []byte, offset int) bool {
	before := utf8.RuneCount(key[:offset]) - piece.Start
	after := utf8.RuneCount(key) - f.length() - before
	return max(before, -before)+max(after, -after) <= f.errors
}

func appendRange(ids []int, from, to int) []int {
	for id := from; id < to; id++ {
		ids = append(ids, id)
	}
	return ids
}

// A lookupScratch is the memory that a look-up needs only until it returns.
type lookupScratch struct {
	found   []errortree.Match
	matches []Match
}

var lookupScratches parallel.Pool[lookupScratch]

// Lookup returns the records within k errors of query, sorted by distance and then by id.
func (x *Index) Lookup(query string, k int) ([]Match, error) {
	f, err := x.newFilter(query, k)
	if err != nil {
		return nil, err
	}
	f.whole = true
	seen := x.snapshot(&f)
	s := lookupScratches.Get()
	defer lookupScratches.Put(s)
	s.found, err = lookUpKeys(s.found[:0], seen.batches, &f)
	if err != nil {
		return nil, err
	}

	s.matches = s.matches[:0]
	var candidates []int
	for _, m := range s.found {
		if f.dontCares > 0 {
			candidates = append(candidates, m.Document)
			continue
		}
		s.matches = append(s.matches, Match{Record: m.Document, End: len(seen.records[m.Document]), Distance: m.Errors})
	}
	candidates = append(candidates, seen.recent...)
	if len(candidates) == 0 {
		return closestFirst(s.matches), nil
	}

	pattern, err := editdist.Compile(query, k, x.opt.distance())
	if err != nil {
		return nil, err
	}
	for _, id := range candidates {
		record := seen.records[id]
		distance, ok := pattern.Distance([]byte(record))
		if ok {
			s.matches = append(s.matches, Match{Record: id, End: len(record), Distance: distance})
		}
	}
	return closestFirst(s.matches), nil
}

// closestFirst returns a copy of matches, which are in the order of their records, sorted by
// distance. The distances are few and small, so it counts them and compares nothing.
func closestFirst(matches []Match) []Match {
	if len(matches) == 0 {
		return nil
	}
	byDistance := func(a, b Match) int { return cmp.Compare(a.Distance, b.Distance) }
	greatest := slices.MaxFunc(matches, byDistance).Distance
	next := make([]int, greatest+2) // where the next match of each distance goes
	for _, m := range matches {
		next[m.Distance+1]++
	}
	for distance := range greatest {
		next[distance+1] += next[distance]
	}
	sorted := make([]Match, len(matches))
	for _, m := range matches {
		sorted[next[m.Distance]] = m
		next[m.Distance]++
	}
	return sorted
}

// Find returns the records that hold pattern within k errors, sorted by distance and then by id.
// Each comes with its best match: of those that editdist.Set.Matches picks, the first with the
// fewest errors. A line end in a record is a character like any other.
//
// Find needs an index of all suffixes, which the first call builds: error trees if they fit in a
// quarter of the available memory, and otherwise the compressed affix index.
func (x *Index) Find(pattern string, k int) ([]Match, error) {
	f, err := x.newFilter(pattern, k)
	if err != nil {
		return nil, err
	}
	compiled, err := editdist.Compile(pattern, k, x.opt.distance())
	if err != nil {
		return nil, err
	}
	seen := x.snapshot(&f)
	var candidates []int
	for _, b := range seen.batches {
		candidates, err = b.appendHolders(candidates, f)
		if err != nil {
			return nil, err
		}
	}
	candidates = append(candidates, seen.recent...)

	finder := bestFinder{set: editdist.NewSet(compiled), emptyCost: f.length()}
	finder.emptyMatches = finder.emptyCost == 0 || finder.emptyCost <= k && f.metric != editdist.Hamming
	var matches []Match
	for _, id := range candidates {
		best, ok := finder.best(seen.records[id])
		if ok {
			best.Record = id
			matches = append(matches, best)
		}
	}
	return closestFirst(matches), nil
}

// A bestFinder finds a pattern's best match in one record after another.
type bestFinder struct {
	set          *editdist.Set
	emptyCost    int  // the pattern's distance from the empty string
	emptyMatches bool // that is within the bound
	line         []byte
}

func (f *bestFinder) best(record string) (best Match, ok bool) {
	// Matches drops one line end, which must not be the record's own.
	f.line = append(f.line[:0], record...)
	f.line = append(f.line, "\r\n"...)
	for _, m := range f.set.Matches(f.line) {
		if !ok || m.Cost < best.Distance {
			best = Match{Start: m.Start, End: m.End, Distance: m.Cost}
			ok = true
		}
	}
	if f.emptyMatches && (!ok || f.emptyCost < best.Distance) { // Matches has no empty ones
		return Match{Distance: f.emptyCost}, true
	}
	return best, ok
}
