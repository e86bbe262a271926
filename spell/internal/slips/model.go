package slips

// Default was fitted by "go run ./spell/internal/fit" to half of the misspellings that the codespell
// project has collected (CC BY-SA 3.0). That list has no accents, so WrongAccent is set by
// judgement: as cheap as the commonest slip.
var Default = Model{
	WrongLetter:         8.24,
	WrongNeighbour:      7.13,
	WrongVowel:          5.30,
	WrongVowelNeighbour: 6.26,
	WrongSound:          5.61,
	WrongAccent:         1.65,
	Omitted:             4.53,
	OmittedVowel:        2.95,
	OmittedInCluster:    4.00,
	OmittedDouble:       1.65,
	Added:               7.53,
	AddedVowel:          6.18,
	AddedNeighbour:      7.05,
	AddedEcho:           4.96,
	AddedDouble:         3.46,
	Swapped:             5.67,
	SwappedVowels:       4.79,
	SwappedConsonants:   6.30,
	AtStart:             2.00,
	WrongAtEnd:          0.68,
	OmittedAtEnd:        1.00,
	AddedAtEnd:          0.62,
	SameLetters:         -2.67,
	Rarity:              0.75,
}
