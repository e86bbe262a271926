// Package dna finds sites and hairpins in nucleotide sequences. Letter case is ignored and
// U is T. Coordinates count from 0 and leave out their end, as in BED.
package dna

import (
	"cmp"
	"strings"
)

// A baseSet has a bit for each of A, C, G and T.
type baseSet uint8

const (
	baseA baseSet = 1 << iota
	baseC
	baseG
	baseT
)

// baseOf gives the base that a letter of the text is, or none for N and all others.
var baseOf = [256]baseSet{
	'A': baseA, 'C': baseC, 'G': baseG, 'T': baseT, 'U': baseT,
	'a': baseA, 'c': baseC, 'g': baseG, 't': baseT, 'u': baseT,
}

func (s baseSet) complement() baseSet { return s&baseA<<3 | s&baseC<<1 | s&baseG>>1 | s&baseT>>3 }

// codeLetters has the IUPAC code of each set of bases.
const codeLetters = "-ACMGRSVTWYHKDBN"

// setOf gives the bases that an IUPAC code stands for, or none.
func setOf(letter byte) baseSet {
	if base := baseOf[letter]; base != 0 {
		return base
	}
	return baseSet(max(strings.IndexByte(codeLetters, letter&^0x20), 0))
}

const anyBase = baseA | baseC | baseG | baseT

// A letter of the text is read as A, C, G, T or N, on one strand or the other.
var forwardLetter, reverseLetter = func() (forward, reverse [256]byte) {
	for letter, base := range baseOf {
		base = cmp.Or(base, anyBase)
		forward[letter], reverse[letter] = codeLetters[base], codeLetters[base.complement()]
	}
	return forward, reverse
}()

// appendRead appends bases as they read on a strand.
func appendRead(dst, bases []byte, reverse bool) []byte {
	dst = append(dst, bases...)
	read := dst[len(dst)-len(bases):]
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
