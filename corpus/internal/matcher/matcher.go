// Package matcher is what a search asks of its patterns. A new kind of pattern implements Matcher,
// and needs nothing else.
package matcher

import (
	"iter"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
)

// A Matcher decides which lines match, and where. It is safe for concurrent use.
type Matcher interface {
	// Len, Lines, Count, Cost and Matches are those of editdist.Set.
	Len() int
	Lines(text []byte) iter.Seq2[int, int]
	Count(text []byte) int
	Cost(line []byte) (cost int, ok bool)
	Matches(line []byte) []editdist.Match
	// Places returns how many matches Matches has to choose from. Unlike that, it takes little memory.
	Places(line []byte) int

	// Align says how one of the matches of a line came about.
	Align(line []byte, m editdist.Match) Alignment
	// CharacterEnds returns where in the line each character that the alignment counts ends.
	CharacterEnds(line []byte, m editdist.Match) []int

	// Limit returns the matcher with no bound above k.
	Limit(k int) Matcher
	// Longest returns the most characters in a match, or editdist.Unbounded.
	Longest() int
	// IsLocal reports whether a match is one whatever stands around it.
	IsLocal() bool
	// IsASCII reports whether the patterns are, so that the encoding of a file hardly matters.
	IsASCII() bool

	// Needles returns literal patterns of which every match holds one, or false if there are none.
	// They are all that an index needs.
	Needles() (needles []*editdist.Pattern, ok bool)
	// Only returns a matcher that is right for text in which only the needles with some numbers occur.
	Only(needles []int) Matcher
	// ScanCost returns about how many nanoseconds of one core a byte of text takes.
	ScanCost() float64
}

// An Alignment pairs a match with its pattern.
type Alignment struct {
	Pattern string
	CIGAR   editdist.CIGAR
	Groups  []editdist.Group
}

// characterEnds returns where each character of a match ends, once accents have been treated.
func characterEnds(line []byte, m editdist.Match, accents editdist.Accents) (ends []int) {
	normal, shifts := chars.Form(accents).Apply(line[m.Start:m.End])
	for end := 0; end < len(normal); {
		_, size := chars.First(normal[end:])
		end += size
		ends = append(ends, m.Start+shifts.Source(end))
	}
	return ends
}
