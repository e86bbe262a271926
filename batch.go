package approx

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/suffixtree"
)

// A batch is the immutable index of some consecutive records.
type batch struct {
	first, count int
	weight       int
	keys         *errortree.Index   // for Lookup
	substrings   func() *substrings // for Find; built when it is first needed
}

func (x *Index) newBatch(first int, records []string) (*batch, error) {
	b := &batch{first: first, count: len(records)}
	keys := make([]string, len(records))
	for i, record := range records {
		keys[i] = x.opt.fold(record)
		b.weight += weight(record)
	}
	b.substrings = sync.OnceValue(func() *substrings { return x.newSubstrings(records) })
	var err error
	b.keys, err = errortree.FromWords(keys, errortree.Options{
		Layout: errortree.Hashed,
		Errors: x.opt.tuned(),
		Metric: x.opt.Metric,
		Memory: x.limits.memory,
	})
	return b, err
}

// lookUpKeys appends the records of some batches whose keys match a filter, by their ids.
func lookUpKeys(found []errortree.Match, batches []*batch, f *filter) (_ []errortree.Match, err error) {
	query := errortree.Query{Pattern: f.key, Errors: f.errors, Metric: f.metric, Report: errortree.Whole}
	for _, b := range batches {
		from := len(found)
		found, err = b.keys.Search(found, query)
		if err != nil {
			return nil, err
		}
		for i := from; i < len(found); i++ {
			found[i].Document += b.first
		}
	}
	return found, nil
}

// appendHolders appends, in order, the ids of the records that may hold a match of a filter.
func (b *batch) appendHolders(ids []int, f filter) ([]int, error) {
	if f.errors >= f.length() {
		return appendRange(ids, b.first, b.first+b.count), nil
	}
	f.key = lineEnds.Replace(f.key)
	holders, err := b.substrings().holders(&f)
	slices.Sort(holders)
	for _, holder := range slices.Compact(holders) {
		ids = append(ids, b.first+holder)
	}
	return ids, err
}

// substrings index all suffixes of a batch's keys.
type substrings struct {
	lines  []byte // a key on each
	starts []int  // of the lines

	// It has the first of these that fits in memory, or neither.
	trees *errortree.Index
	affix *affix.Index
}

// lineEnds lets a key be one line. If that makes two keys look alike, there is one more candidate.
var lineEnds = strings.NewReplacer("\n", " ", "\r", " ")

const (
	// The trees are for one error, and a pattern with more is cut into pieces.
	// Trees for two would take four times the memory.
	suffixErrors = 1
	suffixDepth  = 7
	// The most that building them takes for each byte, the suffix tree included.
	suffixBuildBytes = 640
	// A piece with fewer characters than this, beside its errors, occurs too often to help.
	shortestPiece = 3
)

func (x *Index) newSubstrings(records []string) *substrings {
	s := &substrings{starts: make([]int, len(records))}
	for i, record := range records {
		s.starts[i] = len(s.lines)
		s.lines = append(s.lines, lineEnds.Replace(x.opt.fold(record))...)
		s.lines = append(s.lines, '\n')
	}
	// These builds fail only for want of memory, and there is always the scan.
	budget := cmp.Or(x.limits.memory, memory.Available()/4)
	if int64(len(s.lines))*suffixBuildBytes <= budget {
		s.trees, _ = s.buildTrees(budget)
	}
	if s.trees == nil {
		s.affix, _ = affix.NewIndex(s.lines)
	}
	return s
}

func (s *substrings) buildTrees(budget int64) (*errortree.Index, error) {
	tree, err := suffixtree.New(s.lines)
	if err != nil {
		return nil, err
	}
	opt := errortree.Options{Errors: suffixErrors, WeakDepth: suffixDepth, Memory: budget}
	return errortree.FromSuffixTree(tree, opt)
}

// lineAt returns the number of the line that holds a byte.
func (s *substrings) lineAt(offset int) int {
	line, isStart := slices.BinarySearch(s.starts, offset)
	if isStart {
		return line
	}
	return line - 1
}

// holders returns the numbers of the lines that may hold a match, in any order and with repeats.
func (s *substrings) holders(f *filter) ([]int, error) {
	cutter := f.cutter()
	cut := slices.Collect(cutter.Cut(f.errors/(suffixErrors+1) + 1))
	tooShort := slices.ContainsFunc(cut, func(p pieces.Piece) bool { return p.Len()-p.Errors < shortestPiece })
	switch {
	case s.trees != nil && !tooShort:
		return s.holdersInTrees(f, cut)
	case s.affix != nil && !tooShort:
		return s.holdersInAffixIndex(f)
	default:
		return s.holdersByScan(f)
	}
}

func (s *substrings) holdersInTrees(f *filter, cut []pieces.Piece) (lines []int, err error) {
	var found []errortree.Match
	query := errortree.Query{Metric: f.metric, Report: errortree.Prefixes}
	for _, piece := range cut {
		query.Pattern = string(f.text(piece))
		query.Errors = piece.Errors
		found, err = s.trees.Search(found, query)
		if err != nil {
			return nil, err
		}
	}
	for _, m := range found {
		lines = append(lines, s.lineAt(m.Start))
	}
	return lines, nil
}

func (s *substrings) holdersInAffixIndex(f *filter) (lines []int, err error) {
	hits, err := s.affix.Search(f.key, f.errors, f.metric)
	for _, hit := range hits {
		lines = append(lines, s.lineAt(hit.End))
	}
	return lines, err
}

func (s *substrings) holdersByScan(f *filter) (lines []int, err error) {
	pattern, err := editdist.Compile(f.key, f.errors, editdist.Options{Metric: f.metric})
	if err != nil {
		return nil, err
	}
	for start := range editdist.NewSet(pattern).Lines(s.lines) {
		lines = append(lines, s.lineAt(start))
	}
	return lines, nil
}
