package spell

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/permuterm"
	"github.com/approx/approx/spell/internal/hunspell"
)

// A lexicon is a Hunspell dictionary. Its rules say which words are right. Suggestions come from
// error trees over its forms, which are built when the first one is wanted.
//
// Compounds, and forms such as "l'homme", are too many for the trees. They are suggested by mending
// one piece of the word from the trees, and asking the rules about the result.
type lexicon struct {
	rules    *hunspell.Dictionary
	elisions []string // such as "l'"
	trees    *treeCache
}

// hunspellFiles returns the two files of a Hunspell dictionary, if path is one of them.
func hunspellFiles(path string) (dic, aff string, ok bool) {
	base := strings.TrimSuffix(path, filepath.Ext(path))
	switch filepath.Ext(path) {
	case ".aff":
		return base + ".dic", path, exists(base + ".dic")
	case ".dic":
		return path, base + ".aff", exists(base + ".aff")
	case ".DIC":
		return path, base + ".AFF", exists(base + ".AFF")
	}
	return "", "", false
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func openLexicon(dic, aff string, opt Options) (*lexicon, error) {
	rules, err := hunspell.Open(dic, aff)
	if err != nil {
		return nil, err
	}
	for _, warning := range rules.Warnings {
		opt.note("%s", warning)
	}
	return &lexicon{rules, rules.Elisions(), newTreeCache(rules, dic, opt)}, nil
}

func (l *lexicon) close() error { return l.trees.close() }

func (l *lexicon) size() int { return l.rules.Stems() }

func (l *lexicon) accepts(word string, level strictness) (bool, error) {
	isRight := l.rules.Accepts
	if level == fitToSuggest {
		isRight = l.rules.Suggestible
	}
	if isRight(word) {
		return true, nil
	}
	// Not every dictionary converts decomposed accents, or knows both apostrophes.
	straight := plain(word)
	curly := strings.ReplaceAll(straight, "'", "’")
	if straight != word && isRight(straight) {
		return true, nil
	}
	if curly == straight {
		return false, nil
	}
	return isRight(curly) || level != fitToSuggest && l.acceptsBetweenApostrophes(straight), nil
}

// acceptsBetweenApostrophes checks the pieces of a word such as the Polish "Steve'a", as hunspell -l
// does unless WORDCHARS has the apostrophe. A dictionary with elisions knows its apostrophes even
// without that: it has "dell'acqua" and no "dell".
func (l *lexicon) acceptsBetweenApostrophes(word string) bool {
	if strings.ContainsAny(l.rules.WordCharacters, "'’") || len(l.elisions) > 0 {
		return false
	}
	return !slices.ContainsFunc(strings.Split(word, "'"), func(piece string) bool { return !l.rules.Accepts(piece) })
}

func (l *lexicon) withListed(use func(*volume) error) error { return l.trees.use(use) }

func (l *lexicon) loadWords() (*permuterm.Index, error) {
	forms, err := l.trees.forms()
	if err != nil {
		return nil, decode.Blame(l.trees.dic, err)
	}
	opt := l.trees.opt
	opt.Only = Wildcards
	v, err := buildVolume(forms, opt)
	if err != nil {
		return nil, decode.Blame(l.trees.dic, err)
	}
	return v.words, nil
}

func (l *lexicon) near(dst []Suggestion, word string, q Query, s *scratch) ([]Suggestion, error) {
	all := dst
	err := l.trees.use(func(v *volume) (err error) {
		all, err = v.near(dst, word, q, s)
		if err != nil || q.Complete || len(word) > longestMended {
			return err
		}
		m := mender{lexicon: l, forms: v, scratch: s, word: plain(word), query: q, found: all[len(dst):]}
		err = m.addUnlisted()
		all = append(all[:len(dst)], m.found...)
		return err
	})
	return all, err
}

// longestMended is in bytes. Mending takes time that grows with the cube of the length.
const longestMended = 100

// A mender finds the suggestions for one word that are not in the trees.
type mender struct {
	*lexicon
	forms   *volume
	scratch *scratch
	word    string
	query   Query

	found   []Suggestion      // sorted by distance
	pattern *editdist.Pattern // of the word; compiled when it is needed
}

func (m *mender) hasWithin(errors int) bool { return len(m.found) > 0 && m.found[0].Distance <= errors }

func (m *mender) addUnlisted() error {
	if !m.hasWithin(0) && m.rules.Accepts(m.word) {
		m.found = slices.Insert(m.found, 0, Suggestion{Entry{m.word, 1}, 0})
	}
	err := m.addElided()
	if err != nil {
		return err
	}
	// Nearly any string is one error from some senseless compound, so they come only as a last resort.
	if m.rules.HasCompounds() && m.query.Errors > 0 && !m.hasWithin(1) {
		return m.addCompounds()
	}
	return nil
}

// addElided mends a word that starts with an elision, or with one that lacks its apostrophe.
func (m *mender) addElided() error {
	if len(m.elisions) == 0 {
		return nil
	}
	cut := strings.LastIndexByte(m.word, '\'') + 1
	typed := key(m.word[:cut])
	for _, elision := range m.elisions {
		var err error
		switch {
		case elision == typed:
			err = m.mendPiece(elision, m.word[cut:], "", m.query.Errors)
		case cut > 0 && !slices.Contains(m.elisions, typed):
			err = m.mendPiece(elision, m.word[cut:], "", m.query.Errors-1)
		case cut == 0:
			letters := elision[:len(elision)-1]
			if len(letters) < len(m.word) && strings.EqualFold(m.word[:len(letters)], letters) {
				err = m.mendPiece(elision, m.word[len(letters):], "", min(m.query.Errors-1, 0))
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Shorter pieces, in characters, are one error from too many words.
const shortestPiece = 3

// addCompounds mends one error in the start of the word, in its end, or between the two.
func (m *mender) addCompounds() error {
	for cut := range m.word {
		start, end := m.word[:cut], m.word[cut:]
		if min(utf8.RuneCountInString(start), utf8.RuneCountInString(end)) < shortestPiece {
			continue
		}
		err := cmp.Or(
			m.mendPiece("", start, key(end), 1),
			m.mendPiece(key(start), end, "", 1),
			m.mendJoint(key(start), key(end)),
		)
		if err != nil {
			return err
		}
	}
	return nil
}

// mendJoint tries a linking letter that is missing or mistyped. The trees cannot supply it, since a
// part that ends with one, such as "Arbeits", is no word.
func (m *mender) mendJoint(start, end string) error {
	_, size := utf8.DecodeLastRuneInString(start)
	for _, link := range []string{"s", "e", "n"} {
		for _, kept := range []string{start, start[:len(start)-size]} {
			err := m.keepIfRight(Entry{kept + link + end, 0})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// mendPiece puts each form within so many errors of piece between before and after, and keeps the
// results that are right.
func (m *mender) mendPiece(before, piece, after string, errors int) error {
	if errors < 0 || piece == "" {
		return nil
	}
	forms, err := m.forms.near(nil, piece, Query{Errors: errors, Metric: m.query.Metric}, m.scratch)
	if err != nil {
		return err
	}
	for _, form := range forms {
		// After an elision a name keeps its capital, and the result is as good as a listed form.
		candidate := Entry{before + form.Word + after, 1}
		if !strings.HasSuffix(before, "'") {
			candidate = Entry{before + strings.ToLower(form.Word) + after, 0}
		}
		err := m.keepIfRight(candidate)
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *mender) keepIfRight(candidate Entry) (err error) {
	if slices.ContainsFunc(m.found, func(s Suggestion) bool { return strings.EqualFold(s.Word, candidate.Word) }) {
		return nil
	}
	spelling, isRight := m.rules.Spelling(candidate.Word)
	if !isRight {
		return nil
	}
	if m.pattern == nil {
		m.pattern, err = editdist.Compile(key(m.word), m.query.Errors, editdist.Options{Metric: m.query.Metric})
		if err != nil {
			return err
		}
	}
	found := Suggestion{Entry{spelling, candidate.Count}, distanceTo(m.pattern, key(spelling), false)}
	if found.Distance <= m.query.Errors {
		at, _ := slices.BinarySearchFunc(m.found, found, byDistance)
		m.found = slices.Insert(m.found, at, found)
	}
	return nil
}
