package shard

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/chars"
	"github.com/approx/approx/internal/kernel"
	"github.com/approx/approx/internal/scheme"
)

// A Pattern is what a shard needs to know of one.
type Pattern struct {
	codes     []int // -1 matches anything
	wildcards int
	errors    int
	metric    editdist.Metric
}

// NewPattern returns false if an index cannot narrow the search for p.
func NewPattern(p *editdist.Pattern) (Pattern, bool) {
	opt := p.Options()
	q := Pattern{errors: p.Errors(), metric: opt.Metric}
	text, _ := chars.Composed.Apply([]byte(p.String()))
	wildcards := chars.Decode(nil, []byte(opt.Any))
	for _, r := range chars.Decode(nil, text) {
		switch {
		case slices.Contains(wildcards, r) || slices.Contains(wildcards, chars.Bare(r)) && opt.Accents == editdist.Unaccented:
			q.codes, q.wildcards = append(q.codes, -1), q.wildcards+1
		case !chars.IsAccent(r):
			q.codes = append(q.codes, int(code(r)))
		case q.metric == editdist.Hamming:
			q.metric = editdist.Edit
		}
	}
	// As written, a mark could match one that the index has joined to its letter.
	return q, opt.Compare == nil && opt.Accents != editdist.AsWritten && q.errors+q.wildcards < len(q.codes) && !strings.ContainsFunc(opt.Any, chars.IsAccent)
}

// in returns the pattern in a shard's symbols, with the errors and the metric that cover its matches.
func (p *Pattern) in(s *Shard) (symbols [][]byte, errors int, metric editdist.Metric) {
	var all []byte
	for _, c := range p.codes {
		if c >= 0 {
			symbols = append(symbols, s.symbolOf[c:c+1])
			continue
		}
		for len(all) < s.index.Symbols() {
			all = append(all, byte(len(all)))
		}
		symbols = append(symbols, all)
	}
	// A mark without a symbol turns a substitution, or a wildcard's match, into a deletion.
	if errors, metric = p.errors, p.metric; s.accents {
		if errors += p.wildcards; metric == editdist.Hamming {
			metric = editdist.Edit
		}
	}
	return symbols, errors, metric
}

// A Candidate is a chunk, and the numbers of the patterns that may match in it.
type Candidate struct {
	Chunk
	Patterns []int
}

// A place is a position and a pattern's number, which sorts by position.
type place uint64

func newPlace(position uint32, pattern int) place { return place(position)<<32 | place(pattern) }

// Find returns the chunks that may hold a match, in order. It gives up, and returns false, once it
// is clear that going on would take longer than so many nanoseconds.
func (s *Shard) Find(patterns []Pattern, useTrees bool, budget float64) (found []Candidate, ok bool, err error) {
	defer s.file.Guard(&err)
	var places []place
	if useTrees {
		places, ok, err = s.findInTrees(patterns)
	} else {
		places, ok = s.findInAffixIndex(patterns, budget)
	}
	slices.Sort(places)
	listed := make([]int, len(patterns)) // how many candidates there were when each was last put in one
	for _, p := range slices.Compact(places) {
		if c := s.chunk(int(p >> 32)); len(found) == 0 || found[len(found)-1].Chunk != c {
			found = append(found, Candidate{Chunk: c})
		}
		if last, pattern := &found[len(found)-1], int(uint32(p)); listed[pattern] < len(found) {
			last.Patterns, listed[pattern] = append(last.Patterns, pattern), len(found)
		}
	}
	return found, ok, err
}

func (s *Shard) findInTrees(patterns []Pattern) (places []place, ok bool, err error) {
	var matches []errortree.Match
	for number, p := range patterns {
		symbols, errors, metric := p.in(s)
		letters := make([]byte, len(symbols))
		for i, set := range symbols {
			letters[i] = treeLetter(set[0])
		}
		// The trees know no wildcards, so each is one more error.
		q := errortree.Query{Pattern: string(letters), Errors: max(errors, p.errors+p.wildcards), Metric: metric, Report: errortree.Prefixes}
		if matches, err = s.trees.Search(matches[:0], q); err != nil {
			return nil, false, err
		}
		for _, m := range matches {
			places = append(places, newPlace(uint32(m.Start), number))
		}
	}
	return places, true, nil
}

func (s *Shard) findInAffixIndex(patterns []Pattern, budget float64) (places []place, ok bool) {
	var queries []*scheme.Query
	var compilers [3]scheme.Compiler
	for number, p := range patterns {
		symbols, errors, metric := p.in(s)
		c := &compilers[metric]
		c.Symbols, c.Mode = s.index.Symbols(), kernel.Mode(metric)
		if c.Cut = nil; len(patterns) <= fewPatterns && errors > 0 && p.wildcards == 0 {
			c.Cut = func(from, to, n int) []int { return s.cut(symbols[from:to], n) }
		}
		queries = c.Compile(queries, number, symbols, errors)
	}
	// Locating a row, and reading its chunk, is worth some dozens of steps.
	searcher := scheme.Searcher{Index: &s.index, LocateSteps: 40, MinLength: 16, MaxSteps: s.affordableSteps(budget / 2)}
	type span struct {
		pattern  int
		from, to uint32
	}
	var spans []span
	for p := range searcher.Search(queries) {
		spans = append(spans, span{p.Query.ID, p.At[scheme.Left], p.At[scheme.Left] + p.Size})
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(a.pattern-b.pattern, cmp.Compare(a.from, b.from)) })
	count := 0
	for i := range spans {
		if s := &spans[i]; i > 0 && s.pattern == spans[i-1].pattern { // it may overlap those before it
			s.from = max(s.from, spans[i-1].to)
			s.to = max(s.to, s.from)
		}
		count += int(spans[i].to - spans[i].from)
	}
	if searcher.Steps > searcher.MaxSteps || s.affixCost(0, float64(count)) > budget {
		return nil, false
	}
	rows, places := make([]uint32, 0, count), make([]place, 0, count)
	for _, span := range spans {
		for row := span.from; row < span.to; row++ {
			rows, places = append(rows, row), append(places, place(span.pattern))
		}
	}
	s.index.Locate(rows)
	for i, position := range rows {
		places[i] = newPlace(position, int(places[i]))
	}
	return places, true
}

// Choosing cuts takes about as long as a search, which it pays back only on a skewed pattern. Among
// many patterns those are too few.
const fewPatterns = 8

// cut parts a pattern where the parts are rarest, among the cuts that are near the even ones.
func (s *Shard) cut(pattern [][]byte, n int) []int {
	const leeway, rare = 2, 4
	type way struct {
		count float64
		cuts  []int
	}
	best := map[int]way{0: {0, []int{0}}}
	for part := 1; part <= n; part++ {
		next, even := map[int]way{}, part*len(pattern)/n
		for end := max(even-leeway, part); end <= min(even+leeway, len(pattern)-n+part); end++ {
			l, found := s.index.Root(), way{count: math.Inf(1)}
			for start := end - 1; start >= max((part-1)*len(pattern)/n-leeway, 0) && (part < n || end == len(pattern)); start-- {
				if l.Size > rare {
					l = s.index.Prepend(l, pattern[start][0])
				}
				// Of two equally rare ways, the more even is better.
				if before, ok := best[start]; ok {
					if count := before.count + float64(max(l.Size, rare)) + math.Abs(float64(end-even)); count < found.count {
						found = way{count, append(slices.Clone(before.cuts), end)}
						next[end] = found
					}
				}
			}
		}
		best = next
	}
	return best[len(pattern)].cuts
}
