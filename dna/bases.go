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

// mayBeOpposite gives the bases that may be opposite a letter, on the other strand.
var mayBeOpposite = func() (table [256]baseSet) {
	for letter, set := range mayBe {
		table[letter] = set.complement()
	}
	return table
}()

// appendRead appends letters of the forward strand as the sets of bases that they may be on a strand,
// in that strand's direction.
func appendRead(dst []baseSet, letters []byte, reverse bool) []baseSet {
	first := len(dst)
	dst = slices.Grow(dst, len(letters))[:first+len(letters)]
	read := dst[first:][:len(letters)]
	if reverse {
		for i, letter := range letters {
			read[len(read)-1-i] = mayBeOpposite[letter]
		}
		return dst
	}
	for i, letter := range letters {
		read[i] = mayBe[letter]
	}
	return dst
}

// appendLetters appends the capital IUPAC codes of some sets.
func appendLetters(dst []byte, sets []baseSet) []byte {
	first := len(dst)
	dst = slices.Grow(dst, len(sets))[:first+len(sets)]
	for i, set := range sets {
		dst[first+i] = codeLetters[set&anyBase]
	}
	return dst
}

// appendSets appends the bases that each of some IUPAC codes stands for.
func appendSets(dst []baseSet, codes string) []baseSet {
	for i := range len(codes) {
		dst = append(dst, codeOf[codes[i]])
	}
	return dst
}

// reverseComplement returns sets as they read on the other strand.
func reverseComplement(sets []baseSet) []baseSet {
	other := make([]baseSet, len(sets))
	for i, set := range sets {
		other[len(sets)-1-i] = set.complement()
	}
	return other
}
