package hunspell

import (
	"slices"
	"strings"
)

// A replacement is a line of REP, ICONV or OCONV.
type replacement struct {
	from, to       string
	atStart, atEnd bool // it applies only there
}

// parseReplacement reads a line of REP, where ^ and $ anchor and an underscore is a space.
func parseReplacement(from, to string) replacement {
	var r replacement
	from, r.atStart = strings.CutPrefix(from, "^")
	from, r.atEnd = strings.CutSuffix(from, "$")
	r.from = strings.ReplaceAll(from, "_", " ")
	r.to = strings.ReplaceAll(to, "_", " ")
	return r
}

func (r *replacement) fits(word string, at int) bool {
	return strings.HasPrefix(word[at:], r.from) &&
		(!r.atStart || at == 0) &&
		(!r.atEnd || at+len(r.from) == len(word))
}

// apply appends each word that replacing one occurrence makes.
func (r *replacement) apply(dst []string, word string) []string {
	if r.from == "" || !strings.Contains(word, r.from) {
		return dst
	}
	for at := range word {
		if r.fits(word, at) {
			dst = append(dst, word[:at]+r.to+word[at+len(r.from):])
		}
	}
	return dst
}

// A conversion rewrites words on their way in or out. Korean has a replacement for each of its
// 11,172 syllables.
type conversion struct {
	byText  map[string][]replacement // later lines first
	longest [256]int                 // of the texts with a first byte
}

// add reads a line of ICONV or OCONV, where an underscore at either end anchors.
func (c *conversion) add(from, to string) {
	r := replacement{to: strings.ReplaceAll(to, "_", " ")}
	from, r.atStart = strings.CutPrefix(from, "_")
	r.from, r.atEnd = strings.CutSuffix(from, "_")
	if r.from == "" {
		return
	}
	if c.byText == nil {
		c.byText = map[string][]replacement{}
	}
	c.byText[r.from] = slices.Insert(c.byText[r.from], 0, r)
	c.longest[r.from[0]] = max(c.longest[r.from[0]], len(r.from))
}

// apply makes the longest replacement that fits at each place, from left to right.
func (c *conversion) apply(word string) string {
	if c.byText == nil {
		return word
	}
	var converted []byte
	done := 0 // converted stands for word[:done]
	for at := range word {
		if at < done {
			continue
		}
		if r := c.longestAt(word, at); r != nil {
			converted = append(converted, word[done:at]...)
			converted = append(converted, r.to...)
			done = at + len(r.from)
		}
	}
	if done == 0 {
		return word
	}
	return string(converted) + word[done:]
}

// longestAt returns the longest replacement that fits at a place, or nil.
func (c *conversion) longestAt(word string, at int) *replacement {
	for end := min(at+c.longest[word[at]], len(word)); end > at; end-- {
		same := c.byText[word[at:end]]
		for i := range same {
			if same[i].fits(word, at) {
				return &same[i]
			}
		}
	}
	return nil
}

// mostVariants bounds the spellings that are tried for MAP, which grow exponentially with the word.
const mostVariants = 2000

// Replacements returns the right words and phrases that the dictionary's tables of common slips make
// of word: one line of REP or one ph: field, or any number of the related letters of MAP.
// A word that starts with a capital may get them without one.
func (d *Dictionary) Replacements(word string) []string {
	if len(word) >= longestWord {
		return nil
	}
	word = d.input.apply(word)
	lower := d.lower(word)
	candidates := d.relatedSpellings(lower)[1:]
	for i := range d.replacements {
		candidates = d.replacements[i].apply(candidates, lower)
		if lower != word {
			candidates = d.replacements[i].apply(candidates, word)
		}
	}

	var found []string
	for _, candidate := range candidates {
		spelling, ok := d.Spelling(d.output.apply(candidate))
		if ok && !slices.Contains(found, spelling) {
			found = append(found, spelling)
		}
	}
	return found
}

// Spelling returns a word or phrase that is fit to be suggested, with a capital if it needs one.
func (d *Dictionary) Spelling(phrase string) (string, bool) {
	if d.Suggestible(phrase) {
		return phrase, true
	}
	if first, rest, ok := strings.Cut(phrase, " "); ok {
		if d.Suggestible(first) {
			rest, ok = d.Spelling(rest)
			return first + " " + rest, ok
		}
	}
	name := d.capitalise(phrase)
	return name, name != phrase && d.Suggestible(name)
}

// relatedSpellings returns word, and then its spellings with related letters, fewest changes first.
func (d *Dictionary) relatedSpellings(word string) []string {
	// Each spelling is changed further only to the right of its last change, so it is made once.
	spellings := []string{word}
	changedTo := []int{0}
	for i := 0; i < len(spellings) && len(spellings) < mostVariants; i++ {
		spelling := spellings[i]
		for at := changedTo[i]; at < len(spelling); at++ {
			for _, group := range d.related {
				for _, letter := range group {
					if !strings.HasPrefix(spelling[at:], letter) {
						continue
					}
					for _, other := range group {
						if other != letter && other == d.lower(other) {
							spellings = append(spellings, spelling[:at]+other+spelling[at+len(letter):])
							changedTo = append(changedTo, at+len(other))
						}
					}
				}
			}
		}
	}
	return spellings
}
