package spell

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Word is a word of a text that has been checked.
type Word struct {
	Text        string
	Offset      int // in bytes
	Known       bool
	Suggestions []Suggestion // if it is not known; with the word's kind of apostrophe
}

// Check yields each word of prose in text. It leaves out numbers, addresses, identifiers and
// single letters. A known word with 's is known. With CaseSensitive, a word may still be
// capitalised, as at the start of a sentence or in a heading.
func (d *Dictionary) Check(text []byte, q Query) iter.Seq2[Word, error] {
	return func(yield func(Word, error) bool) {
		for start, end := range words(text) {
			w := Word{Text: string(text[start:end]), Offset: start}
			err := d.judge(&w, q)
			if !yield(w, err) || err != nil {
				return
			}
		}
	}
}

func (d *Dictionary) judge(w *Word, q Query) (err error) {
	stem, ending := w.Text, ""
	if i := strings.LastIndexAny(stem, "'’"); i >= 0 && key(stem[i:]) == "'s" {
		stem, ending = stem[:i], stem[i:]
	}
	if w.Known, err = d.knows(w.Text, q.CaseSensitive); !w.Known && err == nil && ending != "" {
		w.Known, err = d.knows(stem, q.CaseSensitive)
	}
	if w.Known || err != nil {
		return err
	}
	w.Suggestions, err = d.Suggest(nil, stem, q)
	for i := range w.Suggestions {
		s := &w.Suggestions[i].Word
		if ending != "" {
			*s = strings.TrimSuffix(*s, "'s") + ending
		}
		if strings.Contains(w.Text, "’") {
			*s = strings.ReplaceAll(*s, "'", "’")
		}
	}
	seen := map[string]bool{}
	w.Suggestions = slices.DeleteFunc(w.Suggestions, func(s Suggestion) bool {
		again := seen[s.Word]
		seen[s.Word] = true
		return again
	})
	return err
}

func (d *Dictionary) knows(word string, caseSensitive bool) (bool, error) {
	found, err := d.Suggest(nil, word, Query{})
	return slices.ContainsFunc(found, func(s Suggestion) bool { return !caseSensitive || plain(s.Word) == plain(word) }), err
}

// Fix returns text with each unknown word replaced by its first suggestion, unless nothing of the
// word would be left. Every other byte stays as it is.
func (d *Dictionary) Fix(text []byte, q Query) (fixed []byte, err error) {
	done := 0
	for w, err := range d.Check(text, q) {
		if err != nil {
			return nil, err
		}
		if len(w.Suggestions) > 0 && w.Suggestions[0].Distance < utf8.RuneCountInString(plain(w.Text)) {
			fixed = append(append(fixed, text[done:w.Offset]...), w.Suggestions[0].Word...)
			done = w.Offset + len(w.Text)
		}
	}
	return append(fixed, text[done:]...), nil
}
