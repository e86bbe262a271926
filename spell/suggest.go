package spell

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/spell/internal/slips"
)

// A Query says which words to suggest. The zero value asks for the word itself, in any case.
type Query struct {
	Errors int // any number; past what the dictionary was built for, look-ups are slower
	Metric editdist.Metric
	// Top, if positive, asks for so many words, likeliest first. Otherwise words are sorted by
	// distance, then by count from high to low, then by their bytes.
	Top     int
	Closest bool // keep only the words at the least distance
	// Complete asks for the words that start with something near the query.
	Complete bool
	// CaseSensitive makes letter case count. Otherwise a suggestion takes the query's capitals.
	CaseSensitive bool
	// KeepCapitals makes Check refuse a name without its capital, as CaseSensitive does, while the
	// case of a suggestion still costs nothing.
	KeepCapitals bool
}

// A Suggestion is a word of the dictionary.
type Suggestion struct {
	Entry
	Distance int
}

type scratch struct {
	matches []errortree.Match
	aligner slips.Aligner
}

var scratches parallel.Pool[scratch]

// Suggest appends the suggestions for word to dst. An error means a bad query or a damaged file.
func (d *Dictionary) Suggest(dst []Suggestion, word string, q Query) ([]Suggestion, error) {
	s := scratches.Get()
	defer scratches.Put(s)
	first := len(dst)
	dst, err := d.near(dst, word, q, s)
	if err != nil {
		return dst[:first], err
	}
	found := dst[first:]
	if q.CaseSensitive {
		found = withCase(found, word, q)
	}
	if q.CaseSensitive || recase(found, word) || len(d.volumes) > 1 {
		found = distinct(found)
		sortByDistance(found)
	}
	if i := slices.IndexFunc(found, func(s Suggestion) bool { return s.Distance > found[0].Distance }); q.Closest && i >= 0 {
		found = found[:i]
	}
	if q.Top > 0 && !q.Complete {
		s.rank(found, word, q)
	}
	if q.Top > 0 {
		found = found[:min(len(found), q.Top)]
	}
	return dst[:first+len(found)], nil
}

// withCase measures the suggestions again. Heeding case only ever adds errors.
func withCase(found []Suggestion, word string, q Query) []Suggestion {
	pattern, _ := editdist.Compile(plain(word), q.Errors, editdist.Options{Metric: q.Metric}) // the search took the same
	kept := found[:0]
	for _, s := range found {
		text := []byte(plain(s.Word))
		s.Distance = math.MaxInt
		for length, distance := range pattern.Prefixes(text) {
			if q.Complete || length == len(text) {
				s.Distance = min(s.Distance, distance)
			}
		}
		if s.Distance < math.MaxInt {
			kept = append(kept, s)
		}
	}
	return kept
}

// distinct returns each word once, at its least distance and with the sum of its counts.
func distinct(found []Suggestion) []Suggestion {
	slices.SortFunc(found, func(a, b Suggestion) int { return cmp.Or(strings.Compare(a.Word, b.Word), a.Distance-b.Distance) })
	kept := found[:0]
	for _, s := range found {
		if last := len(kept) - 1; last >= 0 && kept[last].Word == s.Word {
			kept[last].Count = addCounts(kept[last].Count, s.Count)
		} else {
			kept = append(kept, s)
		}
	}
	return kept
}

func sortByDistance(found []Suggestion) {
	slices.SortFunc(found, func(a, b Suggestion) int {
		switch {
		case a.Distance != b.Distance:
			return a.Distance - b.Distance
		case a.Count != b.Count:
			return cmp.Compare(b.Count, a.Count)
		}
		return strings.Compare(a.Word, b.Word)
	})
}

// The model's time is quadratic, and it knows nothing of strings that are not words.
const longestRanked = 100

// rank sorts by the noisy-channel score. What is spelt right stays first.
func (s *scratch) rank(found []Suggestion, word string, q Query) {
	type scored struct {
		Suggestion
		score float64
	}
	s.aligner.Model = &slips.Default
	typed, all := []rune(key(word)), make([]scored, len(found))
	if len(found) < 2 || len(typed) > longestRanked {
		return
	}
	for i, f := range found {
		all[i] = scored{f, math.Inf(-1)}
		if f.Distance > 0 {
			_, cost := s.aligner.Explain([]rune(key(f.Word)), typed)
			all[i].score = cost - slips.Default[slips.Rarity]*math.Log1p(float64(f.Count))
			// Someone who meant a name would most likely have given it its capital.
			if !q.CaseSensitive && strings.ContainsFunc(f.Word, unicode.IsUpper) && !strings.ContainsFunc(word, unicode.IsUpper) {
				all[i].score += slips.Default[slips.OmittedDouble]
			}
		}
	}
	slices.SortStableFunc(all, func(a, b scored) int { return cmp.Compare(a.score, b.score) })
	for i := range all {
		found[i] = all[i].Suggestion
	}
}
