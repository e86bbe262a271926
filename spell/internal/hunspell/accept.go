package hunspell

import "strings"

// These limits keep the time for one word small, whatever it is.
const (
	longestWord = 300 // in bytes
	mostBreaks  = 9
	mostSharpS  = 5
)

// Accepts reports whether word is right as it is written. Dots at its end do not count, unless the
// dictionary has it as an abbreviation. A number is right.
func (d *Dictionary) Accepts(word string) bool {
	c := check{Dictionary: d}
	return c.accepts(d.input.apply(word))
}

// Suggestible reports whether word is right and fit to be suggested: it is one word or compound,
// and no part of it is marked as not to be suggested.
func (d *Dictionary) Suggestible(word string) bool {
	c := check{Dictionary: d, suggesting: true}
	return c.accepts(d.input.apply(word))
}

// A check is the state of judging one word.
type check struct {
	*Dictionary
	suggesting bool

	written     letterCase      // of the word as it was given
	isForbidden bool            // a look-up has met a forbidden form
	pieces      map[string]bool // the verdicts on the pieces between break points
}

func (c *check) accepts(word string) bool {
	if len(word) >= longestWord {
		return false
	}
	bare := strings.TrimRight(word, ".")
	if bare == "" || isNumber(bare) {
		return word != "" && !c.suggesting
	}
	c.written = letterCaseOf(bare)
	c.isForbidden = false

	s := c.findInAnyCase(bare, bare != word)
	switch {
	case s != nil:
		return !c.forbidRare || !s.is(rare)
	case c.isForbidden || c.suggesting:
		return false
	}
	return c.acceptsInPieces(bare)
}

// isNumber reports whether word is digits, with single dots, commas or hyphens between them.
func isNumber(word string) bool {
	afterDigit := false
	for _, c := range []byte(word) {
		isDigit := '0' <= c && c <= '9'
		if !isDigit && (!afterDigit || c != '.' && c != ',' && c != '-') {
			return false
		}
		afterDigit = isDigit
	}
	return afterDigit
}

// findInAnyCase returns the stem of word, or of a spelling with fewer capitals, or nil.
func (c *check) findInAnyCase(word string, dotted bool) *stem {
	if c.written == capitalised {
		return c.findCapitalised(word, dotted)
	}
	s := c.findDotted(word, dotted)
	if s != nil || c.written != allCapitals {
		return s
	}

	lower := c.lower(word)
	if article, name, ok := strings.Cut(lower, "'"); ok && name != "" {
		// SANT'ELIA may be sant'Elia or Sant'Elia.
		elided := article + "'" + c.capitalise(name)
		for _, spelling := range []string{elided, c.capitalise(elided)} {
			if s := c.find(spelling); s != nil {
				return s
			}
		}
	}
	if c.sharpS && strings.Contains(word, "SS") {
		for _, spelling := range withSharpS(lower, mostSharpS)[1:] {
			if s := c.findDotted(spelling, dotted); s != nil {
				return s
			}
			if s := c.findDotted(c.capitalise(spelling), dotted); s != nil {
				return s
			}
		}
	}
	return c.findCapitalised(c.capitalise(lower), dotted)
}

// withSharpS returns word, and then each way to write ß for some of its first n ss.
func withSharpS(word string, n int) []string {
	before, after, found := strings.Cut(word, "ss")
	if !found || n == 0 {
		return []string{word}
	}
	var spellings []string
	for _, rest := range withSharpS(after, n-1) {
		spellings = append(spellings, before+"ss"+rest, before+"ß"+rest)
	}
	return spellings
}

// findCapitalised looks for a word with one capital as a name, and then as a common word.
func (c *check) findCapitalised(word string, dotted bool) *stem {
	mayBeName := func(s *stem) bool { return s != nil && (c.written == capitalised || !s.is(keepsCase)) }
	name := c.find(word)
	if c.isForbidden {
		return nil
	}
	if mayBeName(name) {
		return name
	}

	lower := c.lower(word)
	if common := c.findDotted(lower, dotted); common != nil {
		// With CHECKSHARPS, the mark on a word with ß only asks for SS in capitals.
		isExempt := c.sharpS && c.written == capitalised && strings.Contains(lower, "ß")
		if common.is(keepsCase) && !isExempt {
			return nil
		}
		return common
	}
	if dotted {
		if abbreviation := c.find(word + "."); mayBeName(abbreviation) {
			return abbreviation
		}
	}
	return nil
}

// findDotted is find for a word that may have been written with a dot, as an abbreviation is.
func (c *check) findDotted(word string, dotted bool) *stem {
	s := c.find(word)
	if s == nil && dotted {
		return c.find(word + ".")
	}
	return s
}

// find returns the stem of word in exactly this case, or that of its first part, or nil.
func (c *check) find(word string) *stem {
	word = c.stored(word)
	first := c.stems.find(word)
	if first != nil && first.is(forbidden) {
		c.isForbidden = true
		return nil
	}
	for s := first; s != nil; s = c.stems.homonym(s) {
		if !s.is(needsAffix) && c.standsAlone(s) {
			return s
		}
	}

	f := c.findAffixed(word, role{place: alone})
	if !f.found() || !c.standsAlone(f.stem) {
		return c.findCompound(word)
	}
	if f.stem.is(forbidden) {
		c.isForbidden = true
		return nil
	}
	if c.suggesting && f.affixMarked(noSuggest) {
		return nil
	}
	return f.stem
}

// standsAlone reports whether the forms of a stem can be the word that is being checked.
func (c *check) standsAlone(s *stem) bool {
	switch {
	case s.is(onlyInCompound):
		return false
	case s.forCapitals && c.written == capitalised:
		return false
	}
	return !c.suggesting || !s.is(noSuggest)
}

// acceptsInPieces reports whether word falls into right words at a break point.
func (c *check) acceptsInPieces(word string) bool {
	points := 0
	for _, pattern := range c.breaks {
		points += strings.Count(word, pattern)
	}
	if points > mostBreaks {
		return false
	}
	for _, pattern := range c.breaks {
		if c.breaksAt(word, pattern) {
			return true
		}
	}
	return false
}

func (c *check) breaksAt(word, pattern string) bool {
	if start, ok := strings.CutPrefix(pattern, "^"); ok && start != "" {
		rest, found := strings.CutPrefix(word, start)
		return found && c.acceptsPiece(rest)
	}
	if end, ok := strings.CutSuffix(pattern, "$"); ok && end != "" {
		rest, found := strings.CutSuffix(word, end)
		return found && c.acceptsPiece(rest)
	}
	// The second break point is tried too, since a word of the dictionary may hold the first.
	from := 0
	for range 2 {
		at := strings.Index(word[from:], pattern)
		if at < 0 {
			break
		}
		at += from
		from = at + len(pattern)
		if c.acceptsPiece(word[:at]) && c.acceptsPiece(word[from:]) {
			return true
		}
	}
	return false
}

// acceptsPiece remembers its verdicts, since many ways to break a word share a piece.
func (c *check) acceptsPiece(piece string) bool {
	verdict, known := c.pieces[piece]
	if !known {
		if c.pieces == nil {
			c.pieces = map[string]bool{}
		}
		verdict = c.accepts(piece)
		c.pieces[piece] = verdict
	}
	return verdict
}
