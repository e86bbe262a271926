package spell

import (
	"bytes"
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

// Check yields each word of prose in text, in order. It leaves out numbers, addresses, identifiers
// and single letters. A known word with 's is known. With CaseSensitive, a word may still be
// capitalised, as at the start of a sentence or in a heading. A query without errors looks for no
// suggestions, which is much faster.
func (d *Dictionary) Check(text []byte, q Query) iter.Seq2[Word, error] {
	return func(yield func(Word, error) bool) {
		for start, end := range words(text) {
			w := Word{Text: string(text[start:end]), Offset: start}
			var err error
			w.Known, err = d.knowsInPlace(text, start, end, q)
			if !w.Known && err == nil {
				w.Suggestions, err = d.suggestInText(w.Text, q)
			}
			if !yield(w, err) || err != nil {
				return
			}
		}
	}
}

// knowsInPlace reports whether text[start:end] is known: alone, with the dot after it, or as a
// part of a word with hyphens.
func (d *Dictionary) knowsInPlace(text []byte, start, end int, q Query) (bool, error) {
	word := string(text[start:end])
	known, err := d.knows(word, q)
	if known || err != nil {
		return known, err
	}
	var others []string
	if stem, ending := cutPossessive(word); ending != "" && !d.hasRules() {
		others = append(others, stem)
	}
	if bytes.HasPrefix(text[end:], []byte(".")) {
		others = append(others, word+".")
	}
	if whole := hyphenated(text, start, end); len(whole) > len(word) {
		others = append(others, string(whole))
	}
	if isShouted(word) && strings.Contains(word, "SS") {
		others = append(others, strings.ReplaceAll(word, "SS", "ẞ"))
	}
	for _, other := range others {
		known, err = d.knows(other, q)
		if known || err != nil {
			break
		}
	}
	return known, err
}

func (d *Dictionary) knows(word string, q Query) (bool, error) {
	if q.CaseSensitive || q.KeepCapitals {
		return d.Accepts(word)
	}
	return d.acceptsAnyCase(word)
}

// hyphenated returns text[start:end] with the words that hyphens join to it.
func hyphenated(text []byte, start, end int) []byte {
	const reach = 100 // no word is longer, and a line of hyphens must not take quadratic time
	isPart := func(r rune) bool { return r == '-' || isLetter(r) || isApostrophe(r) }
	before := text[max(start-reach, 0):start]
	after := text[end:min(end+reach, len(text))]
	start -= len(before) - len(bytes.TrimRightFunc(before, isPart))
	end += len(after) - len(bytes.TrimLeftFunc(after, isPart))
	return bytes.Trim(text[start:end], "-'’")
}

// cutPossessive cuts a final 's off word.
func cutPossessive(word string) (stem, ending string) {
	i := strings.LastIndexAny(word, "'’")
	if i < 0 || key(word[i:]) != "'s" {
		return word, ""
	}
	return word[:i], word[i:]
}

// suggestInText returns suggestions that can stand in the place of word: they have its 's and its
// kind of apostrophe.
func (d *Dictionary) suggestInText(word string, q Query) ([]Suggestion, error) {
	if q.Errors == 0 && !q.Complete {
		return nil, nil
	}
	stem, ending := cutPossessive(word)
	found, err := d.Suggest(nil, stem, q)
	for i, s := range found {
		if ending != "" {
			bare, _ := cutPossessive(s.Word)
			s.Word = bare + ending
		}
		if strings.Contains(word, "’") {
			s.Word = strings.ReplaceAll(s.Word, "'", "’")
		}
		found[i] = s
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(found, func(s Suggestion) bool {
		again := seen[s.Word]
		seen[s.Word] = true
		return again
	}), err
}

// Fix returns text with each unknown word replaced by its likeliest suggestion, unless nothing of
// the word would be left. Every other byte stays as it is. That ruins names, terms and markup: for
// a real document, use [Dictionary.Proofread].
func (d *Dictionary) Fix(text []byte, q Query) (fixed []byte, err error) {
	q.Top = 1
	done := 0
	for w, err := range d.Check(text, q) {
		if err != nil {
			return nil, err
		}
		if w.hasReplacement() {
			fixed = append(fixed, text[done:w.Offset]...)
			fixed = append(fixed, w.Suggestions[0].Word...)
			done = w.Offset + len(w.Text)
		}
	}
	return append(fixed, text[done:]...), nil
}

// hasReplacement reports whether there is a first suggestion, and it leaves something of the word.
func (w Word) hasReplacement() bool {
	return len(w.Suggestions) > 0 && w.Suggestions[0].Distance < utf8.RuneCountInString(plain(w.Text))
}
