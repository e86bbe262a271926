package evidence

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/spell/internal/english"
)

// isProtected reports whether word i is never changed, however near a word of the dictionary is.
func (t *Text) isProtected(i int) bool {
	const (
		shortest = 3
		// A passage with so many unknown words is in another language, or in none.
		passageReach, passageUnknown = 12, 7
	)
	word := t.keys[i]
	around := t.surroundingOf(i)
	return utf8.RuneCountInString(word) < shortest ||
		t.isForeign ||
		t.hasOddCapitals(i) ||
		around.isMention() || around.followsCode() || around.precedesCode() ||
		t.strangeAround(i, passageReach) >= passageUnknown ||
		english.IsTerm(word) ||
		namesID(word) ||
		slices.ContainsFunc(english.Regional(word), t.dictionary.Knows)
}

// namesID reports whether word is one such as groupid, which is a slip away from a past tense.
func namesID(word string) bool {
	owner, found := strings.CutSuffix(word, "id")
	return found && len(owner) > 2 && english.FrequencyOf(owner) == english.Common
}

// isKeptInUse reports whether the text keeps using word, which makes it a term. But a long text
// may well have the same slip for "the" a few times.
func (t *Text) isKeptInUse(word, guess string) bool {
	const termUses, usesPerSlip = 3, 30
	isRareSlip := english.FrequencyOf(guess) == english.Basic && t.uses[word]*usesPerSlip <= t.uses[guess]
	return t.uses[word] >= termUses && !isRareSlip
}

// A change is a word, its best guess and the signs of the two.
type change struct {
	word, guess string
	signs       *Weights
}

func (c change) has(sign Sign) bool { return c.signs[sign] > 0 }
func (c change) length() int        { return utf8.RuneCountInString(c.word) }

// isMechanical reports whether the slip is a swap or a doubled letter, which makes few real words.
func (c change) isMechanical() bool {
	return c.has(Reordered) && !c.has(SecondError) || c.has(Doubling) && !c.has(OtherStart)
}

// fitsPlace reports whether the word stands between known ones, of which one goes with the guess elsewhere.
func (c change) fitsPlace() bool { return c.has(GuessPairs) && c.signs[Neighbours] == 2 }

// isRuledOut reports whether a change is of a kind that is often wrong in real documents. The model
// cannot learn that, since it is fitted to texts with many more typos than those have.
func (c change) isRuledOut() bool {
	const shortWord = 6
	soundsAlike := c.has(SoundsAlike) && len(c.guess) > 2 // too much sounds like "if" or "as"
	switch {
	case c.has(SecondError) && c.length() <= shortWord && !c.has(Reordered) && !soundsAlike:
		return true
	case c.has(SameStem) && !c.has(Doubling) && !c.has(Reordered) && !soundsAlike: // as notifiers, but not occured
		return true
	}
	// An accent is never taken away, as from naïve.
	return !chars.IsASCII(c.word) && chars.IsASCII(c.guess) && strings.Map(chars.Bare, c.word) == c.guess
}

// mayBeName reports whether the capitals of the word, or of its guess, speak for a name. The shorter
// a name, the likelier it lies one slip from a word.
func (c change) mayBeName() bool {
	length := c.length()
	switch {
	case c.has(NameGuess) && !c.has(GuessInText): // names have many spellings
		return true
	case c.has(CapitalInSentence):
		return !c.has(GuessInText) || length <= 5 || length <= 7 && (!c.isMechanical() || c.has(SecondError))
	case c.has(Capital) && length <= 4 && !c.isMechanical() && !c.fitsPlace():
		return true
	}
	return c.has(Capital) && length <= 7 && c.has(SecondError)
}

// penalty returns how far the log odds of a change must pass the threshold, for the kinds that are
// right too often to be ruled out.
func (c change) penalty() float64 {
	const asAbbreviation, asPrefixed = 2.0, 3.0
	endsInGuess := strings.HasSuffix(c.word, c.guess) && !c.has(Doubling)
	switch {
	case endsInGuess && (!c.has(BasicGuess) || !c.fitsPlace()): // as mtime and reraised
		return asPrefixed
	case c.length() == 3 && !c.isMechanical() && !c.fitsPlace():
		return asAbbreviation
	}
	return 0
}

// looksForeign reports whether so much of the text is unknown that the dictionary is the wrong one
// for it. A short text needs a greater share to show that.
func (t *Text) looksForeign() bool {
	unknown := map[string]bool{}
	uses := 0
	for i, isStrange := range t.isStrange {
		if isStrange {
			unknown[t.keys[i]] = true
			uses++
		}
	}
	share := float64(uses) / float64(len(t.words))
	return len(unknown) >= 5 && share >= 0.5 || len(unknown) >= 30 && share >= 0.25
}

// hasOddCapitals reports whether word i is written like an acronym or an identifier. Capitals are
// not odd among other words in capitals.
func (t *Text) hasOddCapitals(i int) bool {
	word := t.words[i].Text
	_, size := utf8.DecodeRuneInString(word)
	if !hasCapital(word[size:]) {
		return false
	}
	shouts := func(j int) bool { return !hasSmall(t.words[j].Text) && t.words[j].Known }
	amongCapitals := t.gap(i-1) == " " && shouts(i-1) || t.gap(i) == " " && shouts(i+1)
	const longestAcronym = 5
	return hasSmall(word) || !amongCapitals || len(t.keys[i]) <= longestAcronym
}

// A surrounding is the two characters on either side of a word.
type surrounding struct{ farLeft, left, right, farRight rune }

func (t *Text) surroundingOf(i int) surrounding {
	// The document has a line end on either side.
	before := []rune("\n\n" + t.before(i))
	after := []rune(t.after(i) + "\n\n")
	return surrounding{before[len(before)-2], before[len(before)-1], after[0], after[1]}
}

const quotes = "\"'`“”‘’«»„"

func isOneOf(r rune, set string) bool { return strings.ContainsRune(set, r) }

// isMention reports whether the word is spoken of, as in "the key 'colr'", or is a label: [colr].
func (s surrounding) isMention() bool {
	isLink := isOneOf(s.farRight, "([")
	return isOneOf(s.left, quotes) && isOneOf(s.right, quotes) || s.left == '[' && s.right == ']' && !isLink
}

// followsCode reports whether the word has the sign of an option, a field, an argument, a value, a
// variable or a tag before it.
func (s surrounding) followsCode() bool {
	switch s.left {
	case '-': // but not in a word with hyphens
		return !unicode.IsLetter(s.farLeft) && !unicode.IsDigit(s.farLeft)
	case '.', ':': // but not after an ellipsis
		return s.farLeft != '.'
	case '(': // but not in an aside
		return !unicode.IsSpace(s.farLeft) && !isOneOf(s.farLeft, quotes+"*_>]")
	case '#': // but not in a comment
		return !unicode.IsSpace(s.farLeft)
	}
	return isOneOf(s.left, "$%&<=`+") || s.farLeft == '=' && isOneOf(s.left, quotes)
}

// precedesCode reports whether the word is called, assigned to or qualified, or ends a tag.
func (s surrounding) precedesCode() bool {
	return isOneOf(s.right, "(=>`") || s.right == ':' && (s.farRight == ':' || unicode.IsLetter(s.farRight))
}

// standsAsName reports whether word i, which has a capital, is in the middle of a sentence or
// before another word with one.
func (t *Text) standsAsName(i int) bool {
	return !t.startsSentence(i) || t.gap(i) == " " && hasCapital(t.words[i+1].Text) && hasSmall(t.words[i+1].Text)
}

// startsSentence reports whether word i would have a capital whatever it is.
func (t *Text) startsSentence(i int) bool {
	if i == 0 {
		return true
	}
	gap := t.gap(i - 1)
	return strings.ContainsAny(gap, ".!?#*") || strings.Count(gap, "\n") > 1 || strings.Contains(gap, "- ") ||
		strings.Contains(gap, "//") || strings.Contains(gap, "><")
}
