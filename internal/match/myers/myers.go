// Package myers is the bit-parallel dynamic program for edit distance (Myers 1999), with what
// Hyyrö (2003) adds for swaps.
//
// Neighbouring cells of the table differ by at most one. So 64 rows of a column fit into two words,
// and some fifteen instructions turn them into the next column. A pattern of m characters takes
// O(⌈m/64⌉) time for each character of text.
package myers

import "math/bits"

// A Column is 64 rows of a column, held as the differences between neighbours.
type Column struct {
	up, down uint64 // the cell is one more, or one less, than the cell above
	Same     uint64 // the cell equals its neighbour up and to the left
	Equal    uint64 // the column's character matches this row
}

// First returns the column of the empty text.
func First() Column { return Column{up: ^uint64(0)} }

// Step advances by a character that matches the rows in equal. Swapped marks the rows that a
// swap reaches; rise and fall are the horizontal differences just above the word. It returns
// those within it.
//
// It is written tightly because the compiler must inline it, and each further variable counts
// against that.
func (c Column) Step(equal, swapped, rise, fall uint64) (next Column, rises, falls uint64) {
	x := equal | fall
	// The carry of the addition takes a match down through the rising cells below it.
	same := ((x&c.up + c.up) ^ c.up) | x | c.down | swapped
	rises, falls = c.down|^(same|c.up), c.up&same
	rise |= rises << 1
	return Column{falls<<1 | fall | ^(same | rise), rise & same, same, equal}, rises, falls
}

// swapped returns the rows that a swap reaches, if the next character matches the rows in equal.
func (c Column) swapped(equal uint64) uint64 { return (equal &^ c.Same) << 1 & c.Equal }

// Rise returns by how much a cell, so many rows down, exceeds the one just above the word.
func (c Column) Rise(rows int) int {
	mask := uint64(1)<<rows - 1
	return bits.OnesCount64(c.up&mask) - bits.OnesCount64(c.down&mask)
}

// allIf returns a word of ones if the condition holds, and otherwise 0.
func allIf(condition bool) uint64 {
	if condition {
		return ^uint64(0)
	}
	return 0
}

// Short measures whole strings of bytes against a pattern of up to 64. It can be set again
// without allocating, which matters when a look-up compares just a few words.
type Short struct {
	masks   [256]uint64
	pattern []byte
	swaps   uint64 // all ones, if a swap is one error
}

// Set replaces the pattern.
func (s *Short) Set(pattern []byte, swaps bool) {
	for _, b := range s.pattern {
		s.masks[b] = 0
	}
	for i, b := range pattern {
		s.masks[b] |= 1 << i
	}
	s.pattern = append(s.pattern[:0], pattern...)
	s.swaps = allIf(swaps)
}

// Distance returns the distance from the pattern to text.
func (s *Short) Distance(text []byte) int {
	c := First()
	for _, b := range text {
		equal := s.masks[b]
		c, _, _ = c.Step(equal, c.swapped(equal)&s.swaps, 1, 0)
	}
	return len(text) + c.Rise(len(s.pattern))
}
