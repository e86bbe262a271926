package evidence

// Threshold is the least log odds at which a word is changed.
const Threshold = 1.5

// Default was fitted by "go run ./spell/internal/fit" to technical prose with planted typos. The
// program rewrites the numbers in their order, which must be that of the constants.
var Default = Weights{
	Always:            0.00,
	SlipCost:          -0.45,
	RivalOdds:         -0.47,
	SecondError:       -0.80,
	Reordered:         0.87,
	Doubling:          0.60,
	SoundsAlike:       -0.28,
	OtherStart:        -0.52,
	OtherEnd:          -0.20,
	Truncated:         -0.76,
	ShortAndCrude:     -0.24,
	Extended:          0.01,
	BasicGuess:        5.10,
	CommonGuess:       2.95,
	InflectedGuess:    2.24,
	NameGuess:         -0.40,
	GuessInText:       1.08,
	GuessUses:         0.29,
	GuessFamilyInText: 0.45,
	GuessPairs:        0.86,
	Length:            1.37,
	ThreeLetters:      -1.21,
	FourLetters:       -0.38,
	NoVowel:           0.36,
	Inflection:        -1.95,
	Derivation:        -1.83,
	SameStem:          0.01,
	Prefixed:          -1.53,
	Compound:          -1.59,
	LongCompound:      0.86,
	LetterAndWord:     -0.59,
	Repeated:          -2.19,
	UsedInCode:        -8.58,
	PartOfName:        -3.95,
	Relatives:         -1.39,
	Capital:           0.44,
	CapitalInSentence: -1.14,
	Hyphenated:        -1.14,
	Neighbours:        0.38,
	UnknownNearby:     -0.26,
}
