// Package myers is the bit-parallel step of the dynamic program for edit distance (Myers 1999),
// with what Hyyrö (2003) adds for swaps.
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
func (c Column) Step(equal, swapped, rise, fall uint64) (next Column, rises, falls uint64) {
	x := equal | fall
	same := ((x&c.up + c.up) ^ c.up) | x | c.down | swapped
	rises, falls = c.down|^(same|c.up), c.up&same
	rise |= rises << 1
	return Column{falls<<1 | fall | ^(same | rise), rise & same, same, equal}, rises, falls
}

// Rise returns by how much a cell, so many rows down, exceeds the one just above the word.
func (c Column) Rise(rows int) int {
	mask := uint64(1)<<rows - 1
	return bits.OnesCount64(c.up&mask) - bits.OnesCount64(c.down&mask)
}

// Short measures whole strings of bytes against a pattern of up to 64. It can be set again
// without allocating, which matters when a look-up compares just a few words.
type Short struct {
	masks   [256]uint64
	pattern []byte
	swaps   uint64
}

// Set replaces the pattern.
func (s *Short) Set(pattern []byte, swaps bool) {
	for _, b := range s.pattern {
		s.masks[b] = 0
	}
	for i, b := range pattern {
		s.masks[b] |= 1 << i
	}
	if s.pattern, s.swaps = append(s.pattern[:0], pattern...), 0; swaps {
		s.swaps = ^uint64(0)
	}
}

// Distance returns the distance from the pattern to text.
func (s *Short) Distance(text []byte) int {
	c := First()
	for _, b := range text {
		equal := s.masks[b]
		c, _, _ = c.Step(equal, (equal&^c.Same)<<1&c.Equal&s.swaps, 1, 0)
	}
	return len(text) + c.Rise(len(s.pattern))
}
