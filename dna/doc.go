// Package dna finds sites, the products of primers, and hairpins in nucleotide sequences.
// Letter case is ignored and U is T. Coordinates count from 0 and leave out their end, as in BED.
//
// A search has two halves. An engine proposes places: the vector sieve as it scans the sequences,
// or an index by its affix tree or its error trees.
// One verifier then decides, on the true sequence, so all engines give the same sites.
package dna
