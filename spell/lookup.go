package spell

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/errortree"
)

// Accepts reports whether word is right as it is written. A word may be capitalised, as at the
// start of a sentence, or all in capitals, but a name keeps its capital: "paris" is not "Paris".
// An error means a damaged file.
func (d *Dictionary) Accepts(word string) (bool, error) {
	return d.lists(word, mayBeWritten)
}

// acceptsAnyCase is Accepts, but for the words of lists, whose letter case does not count.
func (d *Dictionary) acceptsAnyCase(word string) (bool, error) {
	return d.lists(word, func(_, _ string) bool { return true })
}

// suggestible reports whether word is right, and fit to be suggested.
func (d *Dictionary) suggestible(word string) (bool, error) {
	return d.lists(word, mayBeWritten)
}

// splits reports whether two words may be suggested for one.
func (d *Dictionary) splits() bool { return true }

// replacements returns the right words and phrases that the dictionaries' own tables of common
// slips make of word.
func (d *Dictionary) replacements(string) []string { return nil }

// lists reports whether a volume has a word that differs from word in case at most, and fits it.
func (d *Dictionary) lists(word string, fits func(listed, written string) bool) (bool, error) {
	s := scratches.Get()
	defer scratches.Put(s)
	var room [4]Suggestion
	for _, v := range d.volumes {
		found, err := v.near(room[:0], word, Query{}, s)
		if err != nil {
			return false, err
		}
		for _, listed := range found {
			if fits(listed.Word, word) {
				return true, nil
			}
		}
	}
	return false, nil
}

// mayBeWritten reports whether a listed word may be written so. The two have the same key.
func mayBeWritten(listed, written string) bool {
	if listed == written || !strings.ContainsFunc(written, unicode.IsLower) {
		return true
	}
	listed = plain(listed)
	written = plain(written)
	listedFirst, listedSize := utf8.DecodeRuneInString(listed)
	first, size := utf8.DecodeRuneInString(written)
	return listed[listedSize:] == written[size:] && (first == listedFirst || !unicode.IsLower(first))
}

// near appends the words within q.Errors of word, whatever their case. Those of each volume are
// sorted by distance, and then by count.
func (d *Dictionary) near(dst []Suggestion, word string, q Query, s *scratch) (_ []Suggestion, err error) {
	for _, v := range d.volumes {
		dst, err = v.near(dst, word, q, s)
		if err != nil {
			break
		}
	}
	return dst, err
}

func (v *volume) near(dst []Suggestion, word string, q Query, s *scratch) (found []Suggestion, err error) {
	found = dst
	if v.keys == nil {
		return found, v.lacks("spelling")
	}
	defer v.file.Guard(&err)

	search := errortree.Query{
		Pattern: key(word),
		Errors:  q.Errors,
		Metric:  q.Metric,
		Closest: q.Closest && !q.CaseSensitive, // heeding case may move the closest words away
	}
	if q.Complete {
		search.Report = errortree.Prefixes
	}
	s.matches, err = v.keys.Search(s.matches[:0], search)
	for _, m := range s.matches {
		v.details.Prefetch(m.Document)
	}

	// The matches come commonest first, so taking them distance by distance sorts them.
	left := len(s.matches)
	for distance := 0; left > 0; distance++ {
		for _, m := range s.matches {
			if m.Errors == distance {
				found = append(found, Suggestion{v.entry(m.Document), distance})
				left--
			}
		}
	}
	return found, err
}

// eachEntry calls use with every word that may be suggested. The words are valid until Close.
func (d *Dictionary) eachEntry(use func(Entry)) error {
	for _, v := range d.volumes {
		if err := v.eachEntry(use); err != nil {
			return err
		}
	}
	return nil
}

func (v *volume) eachEntry(use func(Entry)) (err error) {
	if v.keys == nil {
		return v.lacks("spelling")
	}
	defer v.file.Guard(&err)
	for i := range v.details.Len() - 1 {
		use(v.entry(i))
	}
	return nil
}
