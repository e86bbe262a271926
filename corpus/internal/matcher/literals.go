package matcher

import (
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
)

// Literals is the Matcher for literal patterns. Each is its own needle.
type Literals struct{ *editdist.Set }

// Places implements Matcher.
func (l Literals) Places(line []byte) (places int) {
	for i := range l.Len() {
		for range l.Pattern(i).Ends(line) {
			places++
		}
	}
	return places
}

// Align implements Matcher.
func (l Literals) Align(line []byte, m editdist.Match) Alignment {
	pattern := l.Pattern(m.Pattern)
	cigar, _, _ := pattern.Align(line[m.Start:m.End])
	return Alignment{Pattern: pattern.String(), CIGAR: cigar}
}

// CharacterEnds implements Matcher.
func (l Literals) CharacterEnds(line []byte, m editdist.Match) []int {
	return characterEnds(line, m, l.Pattern(m.Pattern).Options().Accents)
}

// Limit implements Matcher.
func (l Literals) Limit(k int) Matcher { return Literals{l.Set.Limit(k)} }

// Longest implements Matcher.
func (l Literals) Longest() (longest int) {
	for i := range l.Len() {
		longest = max(longest, l.Pattern(i).Longest())
	}
	return longest
}

// IsLocal implements Matcher.
func (l Literals) IsLocal() bool {
	for i := range l.Len() {
		if l.Pattern(i).Options().Anchor != editdist.Anywhere {
			return false
		}
	}
	return true
}

// IsASCII implements Matcher.
func (l Literals) IsASCII() bool {
	for i := range l.Len() {
		if !chars.IsASCII(l.Pattern(i).String()) {
			return false
		}
	}
	return true
}

// Needles implements Matcher.
func (l Literals) Needles() (needles []*editdist.Pattern, ok bool) {
	for i := range l.Len() {
		needles = append(needles, l.Pattern(i))
	}
	return needles, true
}

// Only implements Matcher.
func (l Literals) Only(needles []int) Matcher {
	patterns := make([]*editdist.Pattern, len(needles))
	for i, number := range needles {
		patterns[i] = l.Pattern(number)
	}
	return Literals{editdist.NewSet(patterns...)}
}
