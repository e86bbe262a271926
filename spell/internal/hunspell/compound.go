package hunspell

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// compounding is what the .aff file says about compounds. There are two independent kinds: marks
// say which forms may be a first, middle or last part, and rules (rule.go) are patterns of flags.
type compounding struct {
	marks     mark // those that can start a compound, as far as the file has given them flags
	rules     []compoundRule
	shortest  int // characters in a part
	mostParts int // 0 is any number

	twoSuffixes  bool // an inner part may have two
	shortTriples bool // three equal letters at a boundary may be written as two

	// These say what is no compound.
	noCapitals    bool // one with a capital at a boundary
	noRepeats     bool // one that ends with the same stem twice
	noSlips       bool // one that a replacement turns into a simple word
	noTriples     bool // one with three equal letters at a boundary
	hasPhrases    bool // one that the dictionary has with a space
	badBoundaries []boundary
}

// A boundary describes the parts on either side of a joint.
type boundary struct{ left, right boundarySide }

type boundarySide struct {
	text  string // what the part has next to the joint; on the left, "0" is the bare stem
	flags []flag // what its stem has
}

func (b boundarySide) fitsStem(s *stem) bool { return len(b.flags) == 0 || s.has(b.flags[0]) }

// findCompound returns the stem of the first part of word, or nil if that is no compound.
func (c *check) findCompound(word string) *stem {
	if c.compound.marks != 0 {
		search := compoundSearch{check: c}
		if first := search.split(word, 0); first != nil {
			return first
		}
	}
	return c.findByRules(word)
}

// joints yields the places where word can be cut into two parts that are long enough.
func (c *compounding) joints(word string) iter.Seq[int] {
	return func(yield func(int) bool) {
		before := 0
		after := utf8.RuneCountInString(word)
		for at := range word {
			if after < c.shortest || before >= c.shortest && !yield(at) {
				return
			}
			before++
			after--
		}
	}
}

// A compoundSearch cuts a word into marked parts, trying the shortest first part first. Each end of
// the word is split only once, so there are O(n²) look-ups for n characters.
type compoundSearch struct {
	*check
	ends map[compoundEnd]*stem
}

// A compoundEnd is what is left of a word after some parts.
type compoundEnd struct {
	text  string
	parts int // before it, as far as that matters
}

// A verdict is what one way to cut a word shows.
type verdict int

const (
	undecided verdict = iota // another way may still work
	right
	wrong // whatever other ways there are
)

// split returns the stem of the first of two or more parts that make word, or nil. So many parts
// have come before it.
func (s *compoundSearch) split(word string, parts int) *stem {
	if s.compound.mostParts > 0 && parts+2 > s.compound.mostParts {
		return nil
	}
	for at := range s.compound.joints(word) {
		first := s.findInnerPart(word[:at], parts)
		if !first.found() {
			continue
		}
		if s.spoilsCompounds(first.stem) {
			if first.prefix != nil || first.suffix != nil {
				return nil
			}
			continue
		}
		switch s.joinAt(word, at, first.stem, parts) {
		case right:
			return first.stem
		case wrong:
			return nil
		case undecided:
		}
	}
	return nil
}

func (c *check) spoilsCompounds(part *stem) bool {
	return part.is(forbidden) || part.forCapitals || c.suggesting && part.is(noSuggest)
}

// findInnerPart reads text as a part that has so many before it, and another after it.
func (s *compoundSearch) findInnerPart(text string, parts int) form {
	position := compoundMiddle
	if parts == 0 {
		position = compoundFirst
	}
	if listed := s.stems.find(text); listed != nil && listed.is(compoundForbid) {
		return form{}
	}
	if bare := s.findBarePart(text, compoundAny|position); bare != nil {
		return form{stem: bare}
	}

	for _, needs := range []mark{compoundAny, position} {
		if needs == compoundAny && s.compound.marks&compoundAny == 0 {
			continue
		}
		r := role{innerPart, needs}
		f := s.findSuffixed(text, form{}, r)
		if !f.found() && s.compound.twoSuffixes {
			f = s.findTwiceSuffixed(text, form{}, r)
		}
		if !f.found() {
			f = s.findPrefixed(text, r, s.findAfterPrefix)
		}
		onlyEnds := needs == compoundAny && f.affixMarked(compoundLast)
		if f.found() && !onlyEnds && !f.affixMarked(compoundForbid) {
			return f
		}
	}
	return form{}
}

// findBarePart returns a stem that is spelt as text, needs no affix and has one of the marks.
func (s *compoundSearch) findBarePart(text string, marks mark) *stem {
	for part := s.stems.find(text); part != nil; part = s.stems.homonym(part) {
		if part.is(marks) && !part.is(needsAffix) {
			return part
		}
	}
	return nil
}

// joinAt judges word as the part word[:at], which has the stem first, and the rest.
func (s *compoundSearch) joinAt(word string, at int, first *stem, parts int) verdict {
	left, rest := word[:at], word[at:]
	if s.compound.noTriples && isTriple(left, rest) || s.compound.noCapitals && hasCapitalAtJoint(left, rest) {
		return undecided
	}
	v := s.join(joint{word, left, rest, first}, parts)

	last := lastCharacter(left)
	if v == undecided && s.compound.shortTriples && len(left) > 2 && strings.HasSuffix(left, last+last) {
		// Schiffahrt is Schiff and fahrt.
		v = s.join(joint{word, left, last + rest, first}, parts)
	}
	return v
}

func isTriple(left, right string) bool {
	last := lastCharacter(left)
	return strings.HasPrefix(right, last) && (strings.HasSuffix(left, last+last) || strings.HasPrefix(right, last+last))
}

func hasCapitalAtJoint(left, right string) bool {
	before, _ := utf8.DecodeLastRuneInString(left)
	after, _ := utf8.DecodeRuneInString(right)
	return before != '-' && after != '-' && (unicode.IsUpper(before) || unicode.IsUpper(after))
}

// A joint is a word with its first part found.
type joint struct {
	word, left, rest string
	first            *stem
}

// join tries the rest as one bare stem, as one form with affixes, and as several parts.
func (s *compoundSearch) join(j joint, parts int) verdict {
	if v := s.endWith(j, s.findBarePart(j.rest, compoundAny|compoundLast)); v != undecided {
		return v
	}
	last := s.findAffixed(j.rest, role{lastPart, compoundAny | compoundLast})
	if v := s.endWith(j, last.stem); v != undecided {
		return v
	}

	second := s.splitEnd(j.rest, parts+1)
	switch {
	case second == nil || s.isBadBoundary(j, second):
		return undecided
	case s.isMisspeltWord(j.word):
		return wrong
	case strings.HasPrefix(j.rest, second.word) && s.isMisspeltWord(j.left+second.word):
		return undecided
	}
	return right
}

// endWith judges a compound whose last part has the given stem, if there is one.
func (s *compoundSearch) endWith(j joint, last *stem) verdict {
	switch {
	case last == nil, last.is(compoundCapital) && s.written == lowerCase:
		return undecided
	case s.spoilsCompounds(last):
		return wrong
	case s.isBadBoundary(j, last), s.compound.noRepeats && last == j.first:
		return undecided
	case s.isMisspeltWord(j.word):
		return wrong
	}
	return right
}

// splitEnd is split with a memory.
func (s *compoundSearch) splitEnd(text string, parts int) *stem {
	end := compoundEnd{text: text}
	if s.compound.mostParts > 0 {
		end.parts = parts
	}
	first, known := s.ends[end]
	if !known {
		first = s.split(text, parts)
		if s.ends == nil {
			s.ends = map[compoundEnd]*stem{}
		}
		s.ends[end] = first
	}
	return first
}

func (s *compoundSearch) isBadBoundary(j joint, second *stem) bool {
	return slices.ContainsFunc(s.compound.badBoundaries, func(b boundary) bool {
		end := b.left.text
		if end == "0" {
			end = j.first.word
		}
		return strings.HasSuffix(j.left, end) && b.left.fitsStem(j.first) &&
			strings.HasPrefix(j.rest, b.right.text) && b.right.fitsStem(second)
	})
}

// isMisspeltWord reports whether what looks like a compound is rather a slip for something that the
// dictionary lists: a phrase without its space, or a simple word.
func (s *compoundSearch) isMisspeltWord(word string) bool {
	if s.compound.hasPhrases {
		for at := range word {
			if at > 0 && s.isSimpleWord(word[:at]+" "+word[at:]) {
				return true
			}
		}
	}
	if s.compound.noSlips {
		for _, r := range s.replacements {
			if !r.atStart && !r.atEnd && slices.ContainsFunc(r.apply(nil, word), s.isSimpleWord) {
				return true
			}
		}
	}
	return false
}

func (d *Dictionary) isSimpleWord(word string) bool {
	return d.stems.find(word) != nil || d.findAffixed(word, role{place: alone}).found()
}
