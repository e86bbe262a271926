package spell

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/spell/internal/english"
)

// This file finds the suggestions that the error trees do not hold: two words for one, words with
// one error more, and words that sound alike.

// twoWords appends the ways to cut word in two words of the dictionary.
func (d *Dictionary) twoWords(dst []Suggestion, word string, s *scratch) ([]Suggestion, error) {
	for cut := range word {
		if cut == 0 {
			continue
		}
		first, err := d.half(word[:cut], s)
		if err != nil {
			return dst, err
		}
		if first.Word == "" {
			continue
		}
		second, err := d.half(word[cut:], s)
		if err != nil {
			return dst, err
		}
		if second.Word != "" {
			dst = append(dst, Suggestion{Entry{first.Word + " " + second.Word, min(first.Count, second.Count)}, 1})
		}
	}
	return dst, nil
}

// half returns the entry for one half of a word, or none. Lists hold every letter as a word, so of
// those only the vowels that languages use as words count.
func (d *Dictionary) half(part string, s *scratch) (Entry, error) {
	if len(part) == 1 && !strings.ContainsAny(part, "aAI") {
		return Entry{}, nil
	}
	ok, err := d.suggestible(part)
	if !ok || err != nil {
		return Entry{}, err
	}
	listed, err := d.near(nil, part, Query{}, s)
	if len(listed) == 0 {
		return Entry{part, 1}, err
	}
	return Entry{part, listed[0].Count}, err
}

// oneErrorMore appends the words with just one error more than q allows.
func (d *Dictionary) oneErrorMore(dst []Suggestion, word string, q Query) ([]Suggestion, error) {
	typed := key(word)
	if q.Errors+1 >= utf8.RuneCountInString(typed) { // nothing of the word would be left
		return dst, nil
	}
	entries, err := d.scan(func(v *volume) []Entry { return v.mayBeWithin(typed, q.Errors+1) })
	if err != nil {
		return dst, err
	}
	return appendBeyond(dst, entries, typed, q, q.Errors+1)
}

// soundAlikes appends the English words beyond q.Errors that sound like word, or roughly so.
func (d *Dictionary) soundAlikes(dst []Suggestion, word string, q Query, roughly bool) ([]Suggestion, error) {
	const (
		mostErrors = 5
		// Too many words share a shorter key, or come near one.
		shortestKey, shortestRoughKey = 2, 4
	)
	typed := key(word)
	sound := english.Sound(nil, typed)
	reach := min(mostErrors, len(typed)-1)
	if reach <= q.Errors || len(sound) < shortestKey {
		return dst, nil
	}
	isEnglish, err := d.mayBeEnglish()
	if !isEnglish || err != nil {
		return dst, err
	}
	roughly = roughly && len(sound) >= shortestRoughKey
	entries, err := d.scan(func(v *volume) []Entry { return v.soundingLike(sound, roughly) })
	if err != nil {
		return dst, err
	}
	return appendBeyond(dst, entries, typed, q, reach)
}

// mayBeEnglish reports whether the dictionary is English, or too small to tell.
func (d *Dictionary) mayBeEnglish() (bool, error) {
	const small = 10_000
	if d.size() < small {
		return true, nil
	}
	return d.Accepts("which")
}

// appendBeyond appends the entries with more errors than q allows, and no more than reach.
func appendBeyond(dst []Suggestion, entries []Entry, typed string, q Query, reach int) ([]Suggestion, error) {
	if len(entries) == 0 {
		return dst, nil
	}
	pattern, err := editdist.Compile(typed, reach, editdist.Options{Metric: q.Metric})
	if err != nil {
		return dst, err
	}
	for _, e := range entries {
		distance := distanceTo(pattern, key(e.Word), false)
		if q.Errors < distance && distance <= reach {
			dst = append(dst, Suggestion{e, distance})
		}
	}
	return dst, nil
}

// byReplacement appends what the dictionaries' own tables of slips make of word, if it is new.
func byReplacement(found []Suggestion, replacements []string, word string, q Query) []Suggestion {
	for _, other := range replacements {
		distance, err := editdist.Distance(key(word), key(other), editdist.Options{Metric: q.Metric})
		isNew := !slices.ContainsFunc(found, func(s Suggestion) bool { return s.Word == other })
		allowed := (distance <= q.Errors || q.Further) && (q.Split || !strings.Contains(other, " "))
		if err == nil && isNew && allowed {
			found = append(found, Suggestion{Entry{other, 1}, distance})
		}
	}
	return found
}
