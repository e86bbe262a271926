package spell

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/spell/internal/slips"
)

const (
	// The model's time is quadratic, and it knows nothing of strings that are not words.
	longestRanked = 100
	// Slips that cost no more than this are so common that the search need go no further.
	commonSlips = 5.5
	// Past this, a word that sounds only roughly alike may be the better guess.
	rareSlips = 8.0
	// What a dictionary names as a common slip costs this, however many letters it changes.
	listedSlip = 6.0
)

type ranked struct {
	Suggestion
	cost  float64 // in all
	slips float64 // without what the rarity of the word adds
}

// rank adds to the words that are near what else the query allows, and sorts them all by the
// noisy-channel score. What is spelt right stays first.
func (d *Dictionary) rank(near []Suggestion, word string, q Query, s *scratch) ([]Suggestion, error) {
	typed := key(word)
	if utf8.RuneCountInString(typed) > longestRanked {
		return near, nil
	}
	s.scorer.Reset(&slips.Default, typed)
	s.ranked = s.ranked[:0]
	s.score(near, word, q)
	isRight := len(near) > 0 && near[0].Distance == 0
	if !isRight && !q.Closest && q.Errors > 0 && q.Metric != editdist.Hamming {
		err := d.rankOthers(near, word, q, s)
		if err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(s.ranked, func(a, b ranked) int { return cmp.Compare(a.cost, b.cost) })
	sorted := near[:0]
	for _, r := range s.ranked[:min(len(s.ranked), q.Top)] {
		sorted = append(sorted, r.Suggestion)
	}
	return sorted, nil
}

// rankOthers scores the suggestions that the error trees do not hold.
func (d *Dictionary) rankOthers(near []Suggestion, word string, q Query, s *scratch) (err error) {
	var others []Suggestion
	if q.Split && d.splits() {
		others, err = d.twoWords(others, word, s)
		if err != nil {
			return err
		}
	}
	if q.Further && !q.CaseSensitive {
		others, err = d.furtherIfNeeded(others, word, q, s.ranked)
		if err != nil {
			return err
		}
	}
	replacements := d.replacements(word)
	others = byReplacement(others, replacements, word, q)
	if !q.CaseSensitive {
		recase(others, word)
	}
	others = slices.DeleteFunc(distinct(others), func(other Suggestion) bool {
		return slices.ContainsFunc(near, func(s Suggestion) bool { return s.Word == other.Word })
	})
	s.score(others, word, q)
	for i, r := range s.ranked {
		if r.slips > listedSlip && slices.Contains(replacements, r.Word) {
			s.ranked[i].cost -= r.slips - listedSlip
		}
	}
	return nil
}

// furtherIfNeeded appends words beyond q.Errors to the pairs of words, unless something nearer explains word.
func (d *Dictionary) furtherIfNeeded(dst []Suggestion, word string, q Query, near []ranked) ([]Suggestion, error) {
	isFairPair := func(s Suggestion) bool { return !slices.ContainsFunc(strings.Fields(key(s.Word)), slips.IsFragment) }
	if len(near) == 0 && !slices.ContainsFunc(dst, isFairPair) {
		dst, err := d.oneErrorMore(dst, word, q)
		if err != nil {
			return dst, err
		}
		q.Errors++
		return d.soundAlikes(dst, word, q, true)
	}
	likeliest := math.Inf(1)
	for _, r := range near {
		likeliest = min(likeliest, r.slips)
	}
	if likeliest <= commonSlips {
		return dst, nil
	}
	return d.soundAlikes(dst, word, q, likeliest > rareSlips)
}

// score appends the suggestions to s.ranked.
func (s *scratch) score(found []Suggestion, word string, q Query) {
	for _, f := range found {
		if f.Distance == 0 {
			s.ranked = append(s.ranked, ranked{Suggestion: f, cost: math.Inf(-1)})
			continue
		}
		guess := guessOf(f, word)
		guess.IsName = guess.IsName && !q.CaseSensitive
		slipCost, rarity := s.scorer.Cost(guess)
		s.ranked = append(s.ranked, ranked{f, slipCost + rarity, slipCost})
	}
}

func guessOf(s Suggestion, word string) slips.Guess {
	hasCapital := func(word string) bool { return strings.ContainsFunc(word, unicode.IsUpper) }
	return slips.Guess{Word: key(s.Word), Count: s.Count, IsName: hasCapital(s.Word) && !hasCapital(word)}
}
