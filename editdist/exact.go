package editdist

import (
	"bytes"
	"unicode/utf8"

	"github.com/approx/approx/internal/match/pieces"
)

// A shortcut serves lines that hold a short pattern as it is written, which most matching lines do.
// Such matches are picked before any other, from left to right, and what lies between two of them
// is then a line of its own. Most of those stretches hold no piece of the pattern.
type shortcut struct {
	text          []byte // the only string that matches at no cost; nil if there are others
	firsts, lasts uint64 // the ends of k+1 pieces, as positions of the pattern; 0 if they are too short
}

// newShortcut takes the pattern's text after the treatment of accents.
func (p *Pattern) newShortcut(text []byte) (s shortcut) {
	onlyItself := p.unit && !p.opt.IgnoreCase && p.opt.Any == "" && p.opt.Compare == nil
	if !onlyItself || p.opt.Anchor != Anywhere || len(text) == 0 || len(p.chars) > 64 || !utf8.Valid(text) {
		return s
	}
	s.text = text
	size := pieces.Pattern{Length: len(p.chars), Errors: min(p.k, len(p.chars)), Swaps: p.opt.Metric == Damerau}
	if size.Shortest() < 2 {
		return s
	}
	for piece := range size.Exact() {
		s.firsts |= 1 << piece.Start
		s.lasts |= 1 << (piece.End - 1)
	}
	return s
}

// appendAroundExact is appendPicked for a set of one pattern that has a shortcut.
func (s *Set) appendAroundExact(matches []Match, line []byte, work *picking) []Match {
	p := s.patterns[0]
	for from := 0; ; {
		before, _, found := bytes.Cut(line[from:], p.shortcut.text)
		if p.k > 0 && len(before) >= p.shortest() && p.mayHoldPiece(before) {
			matches = s.appendPicked(matches, before, from, work)
		}
		if !found {
			return matches
		}
		start := from + len(before)
		from = start + len(p.shortcut.text)
		matches = append(matches, Match{Start: start, End: from})
	}
}

// mayHoldPiece looks for all pieces at once, by Shift-And. It takes a third of the time of an exact check.
func (p *Pattern) mayHoldPiece(text []byte) bool {
	firsts := p.shortcut.firsts
	var live, seen uint64 // bit i: the piece that holds position i matches up to there
	for _, b := range text {
		if b >= utf8.RuneSelf {
			return true
		}
		live = (live<<1 | firsts) & p.masks.ASCIIWord(b)
		seen |= live
	}
	return firsts == 0 || seen&p.shortcut.lasts != 0
}
