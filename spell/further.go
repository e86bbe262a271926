package spell

import (
	"bytes"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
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
	if len(part) == 1 && !strings.Contains("aAI", part) {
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

// An outline is a word's length and its set of letters, in 64 bits. Outlines rule out nearly all
// of a dictionary at a few instructions for each entry.
type outline uint64

const lengthBits = 8

func outlineOf(word string) (o outline) {
	if !chars.IsASCII(word) {
		word = key(word)
	}
	length := 0
	for _, r := range word {
		if 'A' <= r && r <= 'Z' {
			r += 'a' - 'A'
		}
		o |= 1 << (lengthBits + uint32(r)%(64-lengthBits))
		length++
	}
	return o | outline(min(length, 1<<lengthBits-1))
}

// distance returns a lower bound on the errors between two words. Each letter that only one word has
// takes an error, which is none of those that make the other word the longer.
func (o outline) distance(other outline) int {
	onlyHere := bits.OnesCount64(uint64(o&^other) >> lengthBits)
	onlyThere := bits.OnesCount64(uint64(other&^o) >> lengthBits)
	longer := int(uint8(o)) - int(uint8(other))
	return max(onlyHere+max(-longer, 0), onlyThere+max(longer, 0))
}

// A wordTable has all that a dictionary may suggest. Each part is made when it is first needed.
type wordTable struct {
	entriesOnce sync.Once
	entries     []Entry
	err         error

	outlinesOnce sync.Once
	outlines     []outline

	byInitial [26]struct {
		once   sync.Once
		sounds []soundOf
	}
}

// A soundOf is the hash of the sound of an entry.
type soundOf struct{ hash, entry uint32 }

func (t *wordTable) load(d *Dictionary) error {
	t.entriesOnce.Do(func() {
		t.entries = make([]Entry, 0, d.size())
		t.err = d.eachEntry(func(e Entry) { t.entries = append(t.entries, e) })
	})
	return t.err
}

// within returns entries among which are all that have at most k errors.
func (t *wordTable) within(typed string, k int) (near []Entry) {
	t.outlinesOnce.Do(func() {
		t.outlines = make([]outline, len(t.entries))
		for i, e := range t.entries {
			t.outlines[i] = outlineOf(e.Word)
		}
	})
	typedOutline := outlineOf(typed)
	for i, o := range t.outlines {
		if o.distance(typedOutline) <= k {
			near = append(near, t.entries[i])
		}
	}
	return near
}

// soundingLike returns the entries that have the sound of typed, if that is more than one consonant.
func (t *wordTable) soundingLike(typed string) (alike []Entry) {
	sound := english.Sound(nil, typed)
	if len(sound) < 2 {
		return nil
	}
	hash := hashOf(sound)
	for _, initial := range []byte(english.FirstLetters(sound[0])) {
		for _, s := range t.soundsWith(initial) {
			if s.hash == hash && bytes.Equal(sound, english.Sound(nil, key(t.entries[s.entry].Word))) {
				alike = append(alike, t.entries[s.entry])
			}
		}
	}
	return alike
}

func (t *wordTable) soundsWith(initial byte) []soundOf {
	part := &t.byInitial[initial-'a']
	part.once.Do(func() {
		var sound []byte
		for i, e := range t.entries {
			if e.Word != "" && e.Word[0]|0x20 == initial {
				sound = english.Sound(sound[:0], strings.ToLower(e.Word))
				part.sounds = append(part.sounds, soundOf{hashOf(sound), uint32(i)})
			}
		}
	})
	return part.sounds
}

func hashOf(sound []byte) (hash uint32) {
	for _, b := range sound {
		hash = hash*131 + uint32(b)
	}
	return hash
}

// oneErrorMore appends the words with just one error more than q allows.
func (d *Dictionary) oneErrorMore(dst []Suggestion, word string, q Query) ([]Suggestion, error) {
	typed := key(word)
	if q.Errors+1 >= utf8.RuneCountInString(typed) { // nothing of the word would be left
		return dst, nil
	}
	if err := d.table.load(d); err != nil {
		return dst, err
	}
	return appendBeyond(dst, d.table.within(typed, q.Errors+1), typed, q, q.Errors+1)
}

// soundAlikes appends the English words beyond q.Errors that sound like word.
func (d *Dictionary) soundAlikes(dst []Suggestion, word string, q Query) ([]Suggestion, error) {
	const mostErrors = 5
	typed := key(word)
	reach := min(mostErrors, len(typed)-1)
	if reach <= q.Errors || !chars.IsASCII(typed) {
		return dst, nil
	}
	if isEnglish, err := d.mayBeEnglish(); !isEnglish || err != nil {
		return dst, err
	}
	if err := d.table.load(d); err != nil {
		return dst, err
	}
	return appendBeyond(dst, d.table.soundingLike(typed), typed, q, reach)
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
