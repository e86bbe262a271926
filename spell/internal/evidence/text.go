// Package evidence weighs whether an unknown word of a text is a slip, or just a word that the
// dictionary lacks: a name, a term, an abbreviation, a new derivation.
//
// A few rules say what is never changed. For the rest, a logistic model gives the odds that the
// best guess was meant, from the kind of slip, the form of the word and what else the text says.
package evidence

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/spell/internal/english"
	"github.com/approx/approx/spell/internal/slips"
)

// A Word is a word of prose.
type Word struct {
	Text    string
	Offset  int
	Known   bool
	Guesses []Guess // if it is not known; the likeliest first
}

// A Dictionary is what is asked of one.
type Dictionary struct {
	Knows  func(word string) bool
	IsName func(word string) bool // it is known only with a capital
	Size   int
}

// A Text is a document and the counts of its words. It is not safe for concurrent use.
type Text struct {
	dictionary Dictionary
	source     []byte
	words      []Word
	keys       []string // of the words: in lower case, without 's

	isStrange []bool // of the words: unknown, and no plain slip either
	isForeign bool

	uses     map[string]int // in prose
	families map[string]int // the uses of each word and of its inflections
	pairs    map[[2]string]bool
	names    map[string]int // the uses of each whole name, in prose and outside it
	parts    map[string]int // the uses of each part of a name such as read_lock or readLock
	scorer   slips.Scorer
}

// NewText counts the words of source, of which words are the prose. It takes linear time.
func NewText(source []byte, words []Word, d Dictionary) *Text {
	t := &Text{
		dictionary: d,
		source:     source,
		words:      words,
		keys:       make([]string, len(words)),
		isStrange:  make([]bool, len(words)),
		uses:       map[string]int{},
		families:   map[string]int{},
		pairs:      map[[2]string]bool{},
		names:      map[string]int{},
		parts:      map[string]int{},
	}
	for i, w := range words {
		t.keys[i] = key(w.Text)
		t.isStrange[i] = !w.Known && !hasCapital(w.Text) && !t.isPlainSlip(i)
		t.uses[t.keys[i]]++
		if i > 0 {
			t.pairs[[2]string{t.keys[i-1], t.keys[i]}] = true
		}
	}
	for word, uses := range t.uses {
		t.families[word] += uses
		for _, stem := range english.Stems(word) {
			t.families[stem] += uses
		}
	}
	t.countNames()
	t.isForeign = t.looksForeign()
	return t
}

func lower(word string) string {
	return strings.ReplaceAll(strings.ToLower(chars.Compose(word)), "’", "'")
}

// key returns the form in which words are counted.
func key(word string) string { return strings.TrimSuffix(lower(word), "'s") }

func (t *Text) countNames() {
	for name := range strings.FieldsFuncSeq(string(t.source), func(r rune) bool { return !chars.IsWord(r) }) {
		start := 0
		previous := rune(0)
		for i, r := range name {
			if !unicode.IsLetter(r) {
				t.parts[strings.ToLower(name[start:i])]++
				start = i + utf8.RuneLen(r)
			} else if unicode.IsUpper(r) && unicode.IsLower(previous) {
				t.parts[strings.ToLower(name[start:i])]++
				start = i
			}
			previous = r
		}
		if start == 0 {
			t.names[strings.ToLower(name)]++
		} else {
			t.parts[strings.ToLower(name[start:])]++
		}
	}
}

// relatives returns how often the text has other forms of word.
func (t *Text) relatives(word string) int {
	most := t.families[word] - t.uses[word]
	for _, stem := range english.Stems(word) {
		most = max(most, t.families[stem]-t.uses[word])
	}
	return most
}

// isPlainSlip reports whether word i, seen alone, looks like a common slip in a common word. Many of
// those are the mark of a hasty writer, and not of jargon or another language.
func (t *Text) isPlainSlip(i int) bool {
	const shortest, commonSlip = 4, 5.5
	word, guesses := t.keys[i], t.words[i].Guesses
	if len(word) < shortest || len(guesses) == 0 || guesses[0].Distance != 1 {
		return false
	}
	t.scorer.Reset(&slips.Default, word)
	cost, _ := t.scorer.Cost(guesses[0].Guess)
	return cost <= commonSlip && english.FrequencyOf(guesses[0].Word) != english.Rare
}

// strangeAround returns how many other words within reach of word i are strange.
func (t *Text) strangeAround(i, reach int) (strange int) {
	for j := max(i-reach, 0); j < min(i+reach+1, len(t.words)); j++ {
		if t.isStrange[j] && t.keys[j] != t.keys[i] {
			strange++
		}
	}
	return strange
}

func hasCapital(word string) bool { return strings.ContainsFunc(word, unicode.IsUpper) }
func hasSmall(word string) bool   { return strings.ContainsFunc(word, unicode.IsLower) }

// before returns a little of the source before word i, and after a little of that after it.
func (t *Text) before(i int) string {
	start := t.words[i].Offset
	return string(t.source[max(start-2*utf8.UTFMax, 0):start])
}

func (t *Text) after(i int) string {
	end := t.words[i].Offset + len(t.words[i].Text)
	return string(t.source[end:min(end+2*utf8.UTFMax, len(t.source))])
}

// gap returns what stands between word i and the next. It is a line end if one of them is missing.
func (t *Text) gap(i int) string {
	if i < 0 || i+1 >= len(t.words) {
		return "\n"
	}
	return string(t.source[t.words[i].Offset+len(t.words[i].Text) : t.words[i+1].Offset])
}
