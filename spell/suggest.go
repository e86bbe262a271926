package spell

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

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
func (d *Dictionary) Suggest(dst []Suggestion, word string, q Query) (_ []Suggestion, err error) {
	s, first := scratches.Get(), len(dst)
	defer scratches.Put(s)
	for _, v := range d.volumes {
		if dst, err = v.find(dst, word, q, s); err != nil {
			return dst[:first], err
		}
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

func (v *volume) find(dst []Suggestion, word string, q Query, s *scratch) (found []Suggestion, err error) {
	if found = dst; v.keys == nil {
		return found, v.lacks("spelling")
	}
	defer v.file.Guard(&err)
	search := errortree.Query{Pattern: key(word), Errors: q.Errors, Metric: q.Metric, Closest: q.Closest && !q.CaseSensitive}
	if q.Complete {
		search.Report = errortree.Prefixes
	}
	s.matches, err = v.keys.Search(s.matches[:0], search)
	for _, m := range s.matches {
		v.details.Prefetch(m.Document)
	}
	// Taken distance by distance, they come sorted unless capitals or other volumes interfere.
	for distance, left := 0, len(s.matches); left > 0; distance++ {
		for _, m := range s.matches {
			if m.Errors == distance {
				found, left = append(found, Suggestion{v.entry(m.Document), distance}), left-1
			}
		}
	}
	return found, err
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

// recase gives the suggestions the capitals of word, if it has any at its start.
func recase(found []Suggestion, word string) bool {
	if first, _ := utf8.DecodeRuneInString(word); !unicode.IsUpper(first) && !unicode.IsTitle(first) {
		return false
	}
	shouted := utf8.RuneCountInString(word) > 1 && !strings.ContainsFunc(word, unicode.IsLower)
	for i, s := range found {
		if first, size := utf8.DecodeRuneInString(s.Word); shouted {
			found[i].Word = strings.ToUpper(s.Word)
		} else if unicode.IsLower(first) {
			found[i].Word = string(unicode.ToTitle(first)) + s.Word[size:]
		}
	}
	return true
}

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
