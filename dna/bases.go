// Package dna finds sites and hairpins in nucleotide sequences. Letter case is ignored and
// U is T. Coordinates count from 0 and leave out their end, as in BED.
package dna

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
