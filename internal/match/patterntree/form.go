package patterntree

import (
	"math"
	"math/bits"
)

// A piece and its window of text fit into one word, and have at most two gaps.
const (
	MaxLength = 8
	MaxErrors = 2
)

// A Form is what all pieces of a tree have in common.
type Form struct {
	Depth  int // the characters that a hit has in common with its piece; at least 1
	Errors int
}

// Length returns the number of characters in a piece.
func (f Form) Length() int { return f.Depth + f.Errors }

// Walks returns how many steps the walks take at a position of the text.
func (f Form) Walks() int { return choose(f.Length()-1, f.Errors) }

func choose(n, k int) int {
	ways := 1
	for i := range k {
		ways = ways * (n - i) / (i + 1)
	}
	return ways
}

// A shape is a choice of Depth characters from a window of eight.
type shape struct {
	kept uint8 // a bit for each
	// moves[n] marks the bytes of the chosen string that lie n places later in the window.
	moves [MaxErrors + 1]uint64
}

// shapes lists the ways to choose Depth characters of a piece, the shortest first.
func (f Form) shapes() (all []shape) {
	for kept := range 1 << f.Length() {
		if bits.OnesCount(uint(kept)) != f.Depth {
			continue
		}
		s := shape{kept: uint8(kept)}
		for i, place := range s.places() {
			s.moves[place-i] |= 0xFF << (8 * i)
		}
		all = append(all, s)
	}
	return all
}

// places lists where in the window the chosen characters are.
func (s *shape) places() (places []int) {
	for rest := s.kept; rest != 0; rest &= rest - 1 {
		places = append(places, bits.TrailingZeros8(rest))
	}
	return places
}

// start and end return the span of the chosen characters.
func (s *shape) start() int { return bits.TrailingZeros8(s.kept) }
func (s *shape) end() int   { return bits.Len8(s.kept) }

// hash returns that of the chosen symbols of a window, which has its first in the lowest byte.
func (s *shape) hash(window uint64) uint64 {
	chosen := window&s.moves[0] | window>>8&s.moves[1] | window>>16&s.moves[2]
	// The low bits of a product depend only on low bits, so its two halves are mixed.
	high, low := bits.Mul64(chosen, 0x9E3779B97F4A7C15)
	return high ^ low
}

// A skip is a shape in the text. It starts at the walk's position.
type skip struct {
	shape
	// errors has, for each shape in a piece, the fewest errors between the first and last of the
	// chosen characters. It is tooMany if the piece would have more than the form allows.
	errors []uint8
}

const tooMany = math.MaxUint8

// skips lists the shapes that the walks try.
func (f Form) skips(deletions []shape, swaps bool) (all []skip) {
	places := make([][]int, len(deletions))
	for i := range deletions {
		places[i] = deletions[i].places()
	}
	for t, inText := range deletions {
		if inText.start() > 0 {
			continue
		}
		s := skip{shape: inText}
		for p, inPiece := range deletions {
			errors := errorsBetween(places[t], places[p])
			switch {
			case swaps: // two gaps in different places may be one swap
				errors = 0
			case inPiece.start()+errors > f.Errors:
				errors = tooMany
			}
			s.errors = append(s.errors, uint8(errors))
		}
		all = append(all, s)
	}
	return all
}

// errorsBetween returns the cost of aligning two strings so that only the given places pair up.
// Between two pairs, that is the longer of the two gaps.
func errorsBetween(a, b []int) (errors int) {
	for i := 1; i < len(a); i++ {
		errors += max(a[i]-a[i-1], b[i]-b[i-1]) - 1
	}
	return errors
}
