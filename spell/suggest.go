package spell

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/spell/internal/slips"
)

// A Query says which words to suggest. The zero value asks for the word itself, in any case, and so
// finds nothing for a misspelling: for that, start from [Likeliest].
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
	// Split lets Top suggest two words for one. The space is one error.
	Split bool
	// Further lets Top go past Errors: by one error if nothing is nearer, and to English words that
	// sound alike if nothing nearer is likely. Such a look-up goes through the whole dictionary.
	Further bool
	// ErrorRate, if positive, lowers Errors for each word to this share of its characters, rounded down.
	ErrorRate float64
}

// forWord returns q with the errors that its rate allows word.
func (q Query) forWord(word string) Query {
	if q.ErrorRate > 0 {
		length := utf8.RuneCountInString(plain(word))
		q.Errors = min(q.Errors, chars.ErrorsAtRate(min(q.ErrorRate, 1), length))
	}
	return q
}

// Likeliest returns the query for the n words that were most likely meant, as approx spell asks it.
func Likeliest(n int) Query {
	return Query{Errors: 2, Metric: editdist.Damerau, Top: n, Split: true, Further: true}
}

// A Suggestion is a word of the dictionary, or two.
type Suggestion struct {
	Entry
	Distance int
}

type scratch struct {
	matches []errortree.Match
	scorer  slips.Scorer
	ranked  []ranked
}

var scratches parallel.Pool[scratch]

// Suggest appends the suggestions for word to dst. An error means a bad query or a damaged file.
func (d *Dictionary) Suggest(dst []Suggestion, word string, q Query) ([]Suggestion, error) {
	s := scratches.Get()
	defer scratches.Put(s)
	q = q.forWord(word)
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
		slices.SortFunc(found, byDistance)
	}
	if q.Closest {
		found = closest(found)
	}
	if q.Top <= 0 {
		return dst[:first+len(found)], nil
	}
	if !q.Complete {
		found, err = d.rank(found, word, q, s)
	}
	return append(dst[:first], found[:min(len(found), q.Top)]...), err
}

// withCase measures the suggestions again. Heeding case only ever adds errors.
func withCase(found []Suggestion, word string, q Query) []Suggestion {
	// The search has accepted the same settings, so there is no error.
	pattern, _ := editdist.Compile(plain(word), q.Errors, editdist.Options{Metric: q.Metric})
	kept := found[:0]
	for _, s := range found {
		s.Distance = distanceTo(pattern, plain(s.Word), q.Complete)
		if s.Distance <= q.Errors {
			kept = append(kept, s)
		}
	}
	return kept
}

// distanceTo returns the distance from pattern to word, or to its closest prefix. It is MaxInt if
// that is more than the pattern allows.
func distanceTo(pattern *editdist.Pattern, word string, orPrefix bool) int {
	least := math.MaxInt
	for length, distance := range pattern.Prefixes(memory.Bytes(word)) {
		if orPrefix || length == len(word) {
			least = min(least, distance)
		}
	}
	return least
}

// closest returns the first of some sorted suggestions, and those as close as it.
func closest(found []Suggestion) []Suggestion {
	for i, s := range found {
		if s.Distance > found[0].Distance {
			return found[:i]
		}
	}
	return found
}

// distinct returns each word once, at its least distance and with the sum of its counts.
func distinct(found []Suggestion) []Suggestion {
	slices.SortFunc(found, func(a, b Suggestion) int {
		return cmp.Or(strings.Compare(a.Word, b.Word), a.Distance-b.Distance)
	})
	kept := found[:0]
	for _, s := range found {
		last := len(kept) - 1
		if last >= 0 && kept[last].Word == s.Word {
			kept[last].Count = addCounts(kept[last].Count, s.Count)
		} else {
			kept = append(kept, s)
		}
	}
	return kept
}

// byDistance orders suggestions by distance, then by count from high to low, then by their bytes.
func byDistance(a, b Suggestion) int {
	switch {
	case a.Distance != b.Distance:
		return a.Distance - b.Distance
	case a.Count != b.Count:
		return cmp.Compare(b.Count, a.Count)
	}
	return strings.Compare(a.Word, b.Word)
}
