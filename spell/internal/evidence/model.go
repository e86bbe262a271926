package evidence

// Threshold is the least log odds at which a word is changed.
const Threshold = 1.5

// Default was fitted by "go run ./spell/internal/fit" to technical prose with planted typos. The
// program rewrites the numbers in their order, which must be that of the constants.
var Default = Weights{
	Always:            0.16,
	SlipCost:          -0.42,
	RivalOdds:         -0.52,
	SecondError:       -0.67,
	Reordered:         1.23,
	Doubling:          0.77,
	SoundsAlike:       0.11,
	OtherStart:        -2.06,
	OtherEnd:          -0.22,
	Truncated:         -0.97,
	ShortAndCrude:     -0.13,
	Extended:          -0.42,
	BasicGuess:        6.03,
	CommonGuess:       2.72,
	InflectedGuess:    2.21,
	NameGuess:         -1.12,
	GuessInText:       0.89,
	GuessUses:         0.19,
	GuessFamilyInText: 0.73,
	GuessPairs:        1.03,
	Length:            1.29,
	ThreeLetters:      -1.67,
	FourLetters:       0.07,
	NoVowel:           -0.74,
	Inflection:        -1.88,
	Derivation:        -1.53,
	SameStem:          0.24,
	Prefixed:          -1.77,
	Compound:          -0.71,
	LongCompound:      -0.04,
	LetterAndWord:     -0.93,
	Repeated:          -1.76,
	UsedInCode:        -8.67,
	PartOfName:        -4.72,
	Relatives:         -1.81,
	Capital:           0.63,
	CapitalInSentence: -0.72,
	Hyphenated:        -1.25,
	Neighbours:        0.39,
	UnknownNearby:     -0.33,
}
