// Package pieces cuts a pattern so that every match holds one piece with few errors.
//
// It is the pigeonhole principle. Of k+1 pieces, k errors leave one intact. More generally, if
// the errors allowed in n pieces add up to k+1−n, then no match with k errors exceeds them all
// (Navarro and Baeza-Yates). Every filter and index that looks for part of a pattern rests on this.
package pieces

import "iter"

// A Piece is the characters of a pattern from Start to End, and the errors allowed in them.
type Piece struct {
	Start, End int
	Errors     int
}

// Len returns the number of characters in the piece.
func (p Piece) Len() int { return p.End - p.Start }

// A Pattern is what cutting needs to know of a pattern.
type Pattern struct {
	Length int // in characters
	Errors int // the most that a match has
	// Swaps says that exchanging two neighbours is one error. One character is then left out
	// between two pieces, so that no swap touches both.
	Swaps bool
}

// Exact yields, left to right, Errors+1 pieces of which every match holds one intact.
// If Shortest is 0, some of them are empty.
func (p Pattern) Exact() iter.Seq[Piece] { return p.Cut(p.Errors + 1) }

// Shortest returns the length of the shortest piece that Exact yields.
func (p Pattern) Shortest() int { return p.Room(p.Errors+1) / (p.Errors + 1) }

// Cut yields, left to right, n pieces of which every match holds one within that piece's Errors.
// The errors are shared as evenly as they can be, and lengths follow them. N is from 1 to Errors+1.
func (p Pattern) Cut(n int) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for i := range n {
			if !yield(p.Piece(i, n)) {
				return
			}
		}
	}
}

// Piece returns number i, from 0, of the pieces that Cut(n) yields. It takes O(1) time.
func (p Pattern) Piece(i, n int) Piece {
	// There are Errors+1 shares, and a piece that has s of them may have s−1 errors.
	shares := p.Errors + 1
	first := scale(i, shares, n)
	next := scale(i+1, shares, n)
	room := p.Room(n)
	gaps := i * p.Gap()
	return Piece{
		Start:  min(scale(first, room, shares)+gaps, p.Length),
		End:    min(scale(next, room, shares)+gaps, p.Length),
		Errors: next - first - 1,
	}
}

// Room returns how many characters n pieces have in all.
func (p Pattern) Room(n int) int { return max(p.Length-(n-1)*p.Gap(), 0) }

// Allowed returns how many errors n pieces may have in all.
func (p Pattern) Allowed(n int) int { return p.Errors + 1 - n }

// Gap returns how many characters lie between two pieces.
func (p Pattern) Gap() int {
	if p.Swaps {
		return 1
	}
	return 0
}

// scale returns x·numerator/denominator. The product may not fit in 32 bits.
func scale(x, numerator, denominator int) int {
	return int(int64(x) * int64(numerator) / int64(denominator))
}
