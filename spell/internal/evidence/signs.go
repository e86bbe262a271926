package evidence

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/spell/internal/english"
	"github.com/approx/approx/spell/internal/slips"
)

// A Sign is something that speaks for a change or against it.
type Sign int

// The signs. Counts and lengths enter by their logarithms.
const (
	Always Sign = iota

	// Of the slip.
	SlipCost
	RivalOdds // how close the other guesses come to the best
	SecondError
	Reordered
	Doubling // the two words differ only in which letters are doubled
	SoundsAlike
	OtherStart
	OtherEnd
	Truncated     // the word is the start of the guess
	ShortAndCrude // a word of up to five letters has a wrong or a further one
	Extended      // the guess is the start of the word

	// Of the guess.
	BasicGuess
	CommonGuess
	InflectedGuess
	NameGuess
	GuessInText
	GuessUses
	GuessFamilyInText
	GuessPairs // for each neighbour that the guess has elsewhere in the text

	// Of the word's form.
	Length
	ThreeLetters
	FourLetters
	NoVowel
	Inflection
	Derivation
	SameStem // the word and the guess are forms of one word
	Prefixed
	Compound
	LongCompound // of words with four letters or more
	LetterAndWord

	// Of the word in the text.
	Repeated
	UsedInCode
	PartOfName
	Relatives // other forms of the word, which the dictionary lacks too
	Capital
	CapitalInSentence
	Hyphenated
	Neighbours // for each known word that only a blank parts from it
	UnknownNearby

	signCount
)

// Weights have a number for each sign: how much of it there is, or what it adds to the log odds.
type Weights [signCount]float64

// A Guess is a suggestion for a word.
type Guess struct {
	slips.Guess
	Distance int
}

// NewGuess returns the guess that a word was typed for a suggestion.
func NewGuess(word, suggestion string, count int64, distance int) Guess {
	isName := hasCapital(suggestion) && !hasCapital(word)
	guess := slips.Guess{Word: lower(suggestion), Count: count, IsName: isName}
	if key(word) != lower(word) {
		guess.Word = key(suggestion)
	}
	return Guess{guess, distance}
}

// Rivals is how many guesses are enough to tell whether one has a clear lead.
const Rivals = 10

// A Case is the evidence for replacing a word by one of its guesses.
type Case struct {
	Best    int // which guess
	Signs   Weights
	Penalty float64 // what the log odds are lowered by, for the kind of change
}

// Examine returns the evidence on word i, which is unknown. If the word is to stay in any event,
// it returns false.
func (t *Text) Examine(i int) (Case, bool) {
	guesses := t.words[i].Guesses
	if len(guesses) == 0 || t.isProtected(i) {
		return Case{}, false
	}
	word := t.keys[i]
	t.scorer.Reset(&slips.Default, word)
	costs := make([]float64, len(guesses))
	for j, g := range guesses {
		slipCost, rarity := t.scorer.Cost(g.Guess)
		costs[j] = slipCost + rarity - t.support(i, g.Word)
	}
	c := Case{Best: slices.Index(costs, slices.Min(costs))}
	best := guesses[c.Best]

	// Two words for one are as often a compound, and a missing capital is a matter of style.
	const mostErrors = 2
	if best.Distance > mostErrors || strings.Contains(best.Word, " ") || t.isKeptInUse(word, best.Word) {
		return Case{}, false
	}
	rivals := 0.0
	for j, g := range guesses {
		if g.Distance == 0 {
			return Case{}, false
		}
		if g.Word != best.Word {
			rivals += math.Exp(costs[c.Best] - costs[j])
		}
	}
	const faintRivals = 0.005 // beyond this, a greater lead says no more
	c.Signs[Always] = 1
	c.Signs[RivalOdds] = math.Log1p(rivals / faintRivals)
	t.addSlip(&c.Signs, word, best)
	t.addGuess(&c.Signs, i, best)
	t.addForm(&c.Signs, word, best.Word)
	t.addUse(&c.Signs, i)

	const closeRivals = 0.25
	proposed := change{word, best.Word, &c.Signs}
	c.Penalty = proposed.penalty()
	return c, rivals < closeRivals && !proposed.isRuledOut() && !proposed.mayBeName()
}

// support returns by how much the rest of the text lowers the cost of a guess for word i.
func (t *Text) support(i int, guess string) float64 {
	const ifUsed, perPair = 1.5, 1.5
	return ifUsed*one(t.uses[guess] > 0) + logOf(t.uses[guess]) + perPair*t.pairsWith(i, guess)
}

// pairsWith returns how many of the neighbours of word i stand by guess elsewhere.
func (t *Text) pairsWith(i int, guess string) float64 {
	left := i > 0 && t.pairs[[2]string{t.keys[i-1], guess}]
	right := i+1 < len(t.keys) && t.pairs[[2]string{guess, t.keys[i+1]}]
	return one(left) + one(right)
}

func one(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func logOf(count int) float64 { return math.Log(float64(max(count, 1))) }

func (t *Text) addSlip(signs *Weights, word string, g Guess) {
	found := t.scorer.Features(g.Guess)
	signs[SlipCost], _ = t.scorer.Cost(g.Guess)
	signs[SecondError] = one(g.Distance > 1)
	signs[Reordered] = found[slips.SameLetters]
	signs[Doubling] = one(slices.Equal(slices.Compact([]rune(word)), slices.Compact([]rune(g.Word))))
	signs[SoundsAlike] = 1 - found[slips.OtherSound]
	signs[OtherStart] = found[slips.AtStart]
	signs[OtherEnd] = one(word[len(word)-1] != g.Word[len(g.Word)-1])
	signs[Truncated] = one(strings.HasPrefix(g.Word, word))
	isCrude := signs[Reordered]+signs[Doubling] == 0 && len(word) >= len(g.Word)
	signs[ShortAndCrude] = one(isCrude && len(word) <= 5)
	signs[Extended] = one(strings.HasPrefix(word, g.Word))
}

func (t *Text) addGuess(signs *Weights, i int, g Guess) {
	class := english.FrequencyOf(g.Word)
	signs[BasicGuess] = one(class == english.Basic)
	signs[CommonGuess] = one(class == english.Common)
	signs[InflectedGuess] = one(class == english.Inflected)
	signs[NameGuess] = one(g.IsName || hasCapital(t.words[i].Text) && t.dictionary.IsName(g.Word))

	uses := t.uses[g.Word]
	signs[GuessInText] = one(uses > 0)
	signs[GuessUses] = logOf(uses)
	signs[GuessPairs] = t.pairsWith(i, g.Word)
	signs[GuessFamilyInText] = one(uses == 0 && t.relatives(g.Word) > t.uses[t.keys[i]])
}

func (t *Text) addForm(signs *Weights, word, guess string) {
	length := utf8.RuneCountInString(word)
	const longWord = 12
	signs[Length] = logOf(min(length, longWord))
	signs[ThreeLetters] = one(length == 3)
	signs[FourLetters] = one(length == 4)
	signs[NoVowel] = one(!strings.ContainsFunc(word, func(r rune) bool { return !english.IsConsonant(r) }))

	knows := t.dictionary.Knows
	stems := slices.DeleteFunc(english.Stems(word), func(stem string) bool { return !knows(stem) })
	signs[Inflection] = one(len(stems) > 0)
	roots := slices.DeleteFunc(english.Roots(word), func(root string) bool { return !knows(root) })
	signs[Derivation] = one(len(roots) > 0)
	startsGuess := func(stem string) bool { return strings.HasPrefix(guess, stem) }
	signs[SameStem] = one(slices.ContainsFunc(slices.Concat(stems, roots), startsGuess))
	signs[Prefixed] = one(slices.ContainsFunc(english.Unprefixed(word), t.isWordOrForm))

	for cut := 3; cut+3 <= len(word); cut++ {
		if utf8.RuneStart(word[cut]) && t.isPart(word[:cut]) && t.isPart(word[cut:]) {
			signs[Compound] = 1
			signs[LongCompound] = max(signs[LongCompound], one(cut > 3 && len(word)-cut > 3))
		}
	}
	_, size := utf8.DecodeRuneInString(word)
	signs[LetterAndWord] = one(length > 3 && t.isPart(word[size:]))
}

// isWordOrForm reports whether word is known, or regularly made from a word that is.
func (t *Text) isWordOrForm(word string) bool {
	forms := slices.Concat([]string{word}, english.Stems(word), english.Roots(word))
	return slices.ContainsFunc(forms, t.dictionary.Knows)
}

// isPart reports whether word is a likely part of a compound. A short word that is merely in the
// dictionary is not: most strings can be cut into those.
func (t *Text) isPart(word string) bool {
	if english.FrequencyOf(word) != english.Rare || t.uses[word]+t.parts[word] > 0 {
		return true
	}
	return len(word) > 3 && t.dictionary.Knows(word)
}

func (t *Text) addUse(signs *Weights, i int) {
	word := t.keys[i]
	signs[Repeated] = logOf(t.uses[word])
	signs[UsedInCode] = logOf(1 + t.names[word] - t.uses[word])
	signs[PartOfName] = one(t.parts[word] > 0)
	signs[Relatives] = one(signs[Inflection] == 0 && t.relatives(word) > 0)

	written := t.words[i].Text
	isCapitalised := hasCapital(written) && hasSmall(written)
	signs[Capital] = one(isCapitalised)
	signs[CapitalInSentence] = one(isCapitalised && t.standsAsName(i))
	signs[Hyphenated] = one(strings.HasSuffix(t.before(i), "-") || strings.HasPrefix(t.after(i), "-"))

	for _, side := range []struct{ gap, neighbour int }{{i - 1, i - 1}, {i, i + 1}} {
		if side.neighbour < 0 || side.neighbour == len(t.words) {
			signs[Neighbours]++ // a text of a word or two tells nothing against them
		} else if strings.TrimSpace(t.gap(side.gap)) == "" && t.words[side.neighbour].Known {
			signs[Neighbours]++
		}
	}
	const nearby = 6
	signs[UnknownNearby] = float64(t.strangeAround(i, nearby))
}

// LogOdds returns the logarithm of the odds that the best guess was meant.
func (w *Weights) LogOdds(c Case) (sum float64) {
	for sign, amount := range c.Signs {
		sum += amount * w[sign]
	}
	return sum
}

// SureGuess returns the guess for word i, if the evidence is strong enough to change the text.
func (t *Text) SureGuess(i int) (best int, isSure bool) {
	c, possible := t.Examine(i)
	return c.Best, possible && Default.LogOdds(c)-c.Penalty+t.bonus(c) >= Threshold
}

// bonus makes up for a dictionary that is much smaller than those that the model knows. The fewer
// words there are, the less likely it is that one lies a single slip away by chance. But a small
// dictionary also lacks more abbreviations and forms of its words, so those gain nothing.
func (t *Text) bonus(c Case) float64 {
	const usualSize = 20_000
	if c.Penalty > 0 {
		return 0
	}
	for _, sign := range []Sign{SecondError, Inflection, Derivation, Prefixed, Compound, Extended, Repeated} {
		if c.Signs[sign] > 0 {
			return 0
		}
	}
	return logOf(usualSize/max(t.dictionary.Size, 1)) / 2
}
