package dna

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"
)

// A baseSet has a bit for each of A, C, G and T.
type baseSet uint8

const (
	baseA baseSet = 1 << iota
	baseC
	baseG
	baseT

	anyBase = baseA | baseC | baseG | baseT
)

// codeLetters has the IUPAC code of each set of bases.
const codeLetters = "-ACMGRSVTWYHKDBN"

// complement returns the bases that pair with those of s. That is s with its four bits reversed.
func (s baseSet) complement() baseSet { return baseSet(bits.Reverse8(uint8(s)) >> 4) }

func (s baseSet) size() int { return bits.OnesCount8(uint8(s)) }

// baseOf gives the base that a letter is, or none for N and all others.
var baseOf = [256]baseSet{
	'A': baseA, 'C': baseC, 'G': baseG, 'T': baseT, 'U': baseT,
	'a': baseA, 'c': baseC, 'g': baseG, 't': baseT, 'u': baseT,
}

// codeOf gives the bases that an IUPAC code stands for, or none for any other letter.
// Inosine pairs with every base.
var codeOf = func() [256]baseSet {
	table := baseOf
	table['I'] = anyBase
	table['i'] = anyBase
	for set := baseA; set <= anyBase; set++ {
		table[codeLetters[set]] = set
		table[strings.ToLower(codeLetters)[set]] = set
	}
	return table
}()

// mayBe gives the bases that a letter of the text may be. One that is no code, such as X or -, may be any.
var mayBe = func() (table [256]baseSet) {
	for letter, code := range codeOf {
		table[letter] = cmp.Or(code, anyBase)
	}
	return table
}()

// misses is 0 if a code of a pattern covers all that a letter of the text may be, and otherwise 1.
// It has no branch, since the outcome is as good as random.
func misses(code baseSet, letter byte) int {
	uncovered := mayBe[letter] &^ code
	return (int(uncovered) + 15) >> 4
}

// These give the capital IUPAC code that a letter of the text is read as, on each strand.
var forwardLetter, reverseLetter = func() (forward, reverse [256]byte) {
	for letter, set := range mayBe {
		forward[letter] = codeLetters[set]
		reverse[letter] = codeLetters[set.complement()]
	}
	return forward, reverse
}()

// appendRead appends bases of the forward strand as they read on a strand.
func appendRead(dst, bases []byte, reverse bool) []byte {
	first := len(dst)
	dst = slices.Grow(dst, len(bases))[:first+len(bases)]
	read := dst[first:]
	if reverse {
		for i, letter := range bases {
			read[len(read)-1-i] = reverseLetter[letter]
		}
		return dst
	}
	for i, letter := range bases {
		read[i] = forwardLetter[letter]
	}
	return dst
}

// setsOf returns the bases that each of some IUPAC codes stands for.
func setsOf(codes string) []baseSet {
	sets := make([]baseSet, len(codes))
	for i := range sets {
		sets[i] = codeOf[codes[i]]
	}
	return sets
}

// reverseComplement returns sets as they read on the other strand.
func reverseComplement(sets []baseSet) []baseSet {
	other := make([]baseSet, len(sets))
	for i, set := range sets {
		other[len(sets)-1-i] = set.complement()
	}
	return other
}

// mismatches counts those between sets and the start of text.
func mismatches(sets []baseSet, text []byte) (n int) {
	for i, letter := range text[:len(sets)] {
		n += misses(sets[i], letter)
	}
	return n
}

// mismatchesUpTo is mismatches, but may stop counting once it is past limit.
func mismatchesUpTo(limit int, sets []baseSet, text []byte) (n int) {
	const step = 8
	for len(sets) > step && n <= limit {
		n += mismatches(sets[:step], text)
		sets = sets[step:]
		text = text[step:]
	}
	return n + mismatches(sets[:min(len(sets), step)], text)
}
