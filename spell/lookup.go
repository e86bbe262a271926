package spell

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/errortree"
	"github.com/approx/approx/permuterm"
)

// A source is one of the dictionaries that a Dictionary unites: a volume, which lists its words, or
// a lexicon, which has rules for them.
type source interface {
	accepts(word string, level strictness) (bool, error)
	near(dst []Suggestion, word string, q Query, s *scratch) ([]Suggestion, error)
	// withListed calls use with the volume of all that may be suggested, and again if that was damaged.
	withListed(use func(*volume) error) error
	loadWords() (*permuterm.Index, error)
	size() int
	close() error
}

// A strictness says what is asked of a word.
type strictness int

const (
	listedInAnyCase strictness = iota // for a lexicon, the same as the next
	rightAsWritten
	fitToSuggest
)

// Accepts reports whether word is right as it is written. A word may be capitalised, as at the
// start of a sentence, or all in capitals, but a name keeps its capital: "paris" is not "Paris".
// A Hunspell dictionary decides by its own rules, and needs no error trees for it.
// An error means a damaged file.
func (d *Dictionary) Accepts(word string) (bool, error) { return d.anyAccepts(word, rightAsWritten) }

// acceptsAnyCase is Accepts, but for the words of lists, whose letter case does not count.
func (d *Dictionary) acceptsAnyCase(word string) (bool, error) {
	return d.anyAccepts(word, listedInAnyCase)
}

// suggestible reports whether word is right, and fit to be suggested.
func (d *Dictionary) suggestible(word string) (bool, error) { return d.anyAccepts(word, fitToSuggest) }

func (d *Dictionary) anyAccepts(word string, level strictness) (bool, error) {
	for _, v := range d.volumes {
		if ok, err := v.accepts(word, level); ok || err != nil {
			return ok, err
		}
	}
	return false, nil
}

// size returns about how many words there are. Of a Hunspell dictionary it counts the stems.
func (d *Dictionary) size() int {
	words := 0
	for _, v := range d.volumes {
		words += v.size()
	}
	return words
}

// hasRules reports whether there is a Hunspell dictionary, which knows the forms of its words.
func (d *Dictionary) hasRules() bool { return len(d.lexicons) > 0 }

// splits reports whether two words may be suggested for one.
func (d *Dictionary) splits() bool {
	return !slices.ContainsFunc(d.lexicons, func(l *lexicon) bool { return l.rules.NoSplits })
}

// replacements returns the right words and phrases that the dictionaries' own tables of common
// slips make of word.
func (d *Dictionary) replacements(word string) []string {
	var found []string
	for _, l := range d.lexicons {
		for _, replacement := range l.rules.Replacements(plain(word)) {
			found = append(found, plain(replacement))
		}
	}
	return found
}

func (v *volume) accepts(word string, level strictness) (bool, error) {
	s := scratches.Get()
	defer scratches.Put(s)
	var room [4]Suggestion
	found, err := v.near(room[:0], word, Query{}, s)
	return slices.ContainsFunc(found, func(listed Suggestion) bool {
		return level == listedInAnyCase || mayBeWritten(listed.Word, word)
	}), err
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

func (v *volume) withListed(use func(*volume) error) error { return use(v) }
