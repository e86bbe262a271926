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
	return utf8.RuneCountInString(word) < shortest ||
		t.isForeign ||
		t.hasOddCapitals(i) ||
		t.isQuotedOrCode(i) ||
		t.unknownAround(i, passageReach) >= passageUnknown ||
		english.IsTerm(word) ||
		slices.ContainsFunc(english.Regional(word), t.dictionary.Knows)
}

// isKeptInUse reports whether the text keeps using word, which makes it a term. But a long text
// may well have the same slip for "the" a few times.
func (t *Text) isKeptInUse(word, guess string) bool {
	const termUses, usesPerSlip = 3, 30
	isRareSlip := english.FrequencyOf(guess) == english.Basic && t.uses[word]*usesPerSlip <= t.uses[guess]
	return t.uses[word] >= termUses && !isRareSlip
}

// isRuledOut reports whether a change is of a kind that is often wrong in real documents. The model
// cannot learn that, since it is fitted to texts with many more typos than those have.
func isRuledOut(word, guess string, signs *Weights) bool {
	has := func(sign Sign) bool { return signs[sign] > 0 }
	length := utf8.RuneCountInString(word)
	isMechanical := has(Reordered) && !has(SecondError) || has(Doubling) && !has(OtherStart)
	fitsPlace := has(GuessPairs) && signs[Neighbours] == 2
	switch {
	case has(SecondError) && length <= 6 && !has(Reordered) && !has(SoundsAlike):
		return true
	case length == 3 && !isMechanical && !fitsPlace: // an abbreviation
		return true
	case has(CapitalInSentence) && (!has(GuessInText) || length <= 5 || length <= 7 && !isMechanical): // a name
		return true
	case has(NameGuess) && !has(GuessInText): // names have many spellings
		return true
	case has(Capital) && (length <= 4 && !isMechanical && !fitsPlace || length <= 7 && has(SecondError)):
		return true
	case strings.HasSuffix(word, guess) && !has(Doubling): // as mtime and reraised
		return !has(BasicGuess) || !fitsPlace
	case has(SameStem): // as notifiers, but not occured
		return !has(Doubling) && !has(SoundsAlike) && !has(Reordered)
	}
	return !chars.IsASCII(word) && chars.IsASCII(guess) && strings.Map(chars.Bare, word) == guess // as naïve
}

// looksForeign reports whether so much of the text is unknown that the dictionary is the wrong one
// for it. A short text needs a greater share to show that.
func (t *Text) looksForeign() bool {
	unknown := map[string]bool{}
	uses := 0
	for i, w := range t.words {
		if !w.Known && !hasCapital(w.Text) {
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

// isQuotedOrCode reports whether word i is mentioned, as in "the key 'colr'", or has the
// punctuation of an option, a variable, a call or a tag.
func (t *Text) isQuotedOrCode(i int) bool {
	before, after := t.before(i), t.after(i)
	left, size := utf8.DecodeLastRuneInString(before)
	farLeft, _ := utf8.DecodeLastRuneInString(before[:len(before)-size])
	right, size := utf8.DecodeRuneInString(after)
	farRight, _ := utf8.DecodeRuneInString(after[size:])
	const quotes = "\"'`“”‘’«»„"
	switch {
	case strings.ContainsRune(quotes, left) && strings.ContainsRune(quotes, right):
		return true
	case left == '-' || left == '.' || left == ':':
		return left != '-' && farLeft != '.' || left == '-' && !unicode.IsLetter(farLeft) && !unicode.IsDigit(farLeft)
	case left == '(' && !unicode.IsSpace(farLeft) && !strings.ContainsRune(quotes+"*_>]", farLeft) && len(before) > 1:
		return true
	case farLeft == '=' && strings.ContainsRune(quotes, left):
		return true
	case left == '[' && right == ']' && farRight != '(' && farRight != '[':
		return true
	case right == ':' && (farRight == ':' || unicode.IsLetter(farRight)):
		return true
	}
	return strings.ContainsRune("$%&<=`#+", left) && !strings.HasSuffix(before, " #") && before != "#" ||
		strings.ContainsRune("(=>`", right)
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
