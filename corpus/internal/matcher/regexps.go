package matcher

import (
	"slices"
	"strings"
	"sync"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
)

// Regexps is the Matcher for regular expressions.
type Regexps struct {
	*editdist.RegexpSet
	needles func() needleList // worked out only if there is an index to ask
}

// A needleList has the needles of all expressions of a set. It is empty if one has none.
type needleList struct {
	patterns []*editdist.Pattern
	owners   []int // the expression of each
}

// NewRegexps returns the matcher for a set.
func NewRegexps(set *editdist.RegexpSet) Regexps {
	return Regexps{set, sync.OnceValue(func() needleList { return listNeedles(set) })}
}

func listNeedles(set *editdist.RegexpSet) (list needleList) {
	for i := range set.Len() {
		needles := set.Regexp(i).Needles()
		if needles == nil {
			return needleList{}
		}
		list.patterns = append(list.patterns, needles...)
		list.owners = append(list.owners, slices.Repeat([]int{i}, len(needles))...)
	}
	return list
}

// Align implements Matcher.
func (r Regexps) Align(line []byte, m editdist.Match) Alignment {
	re := r.Regexp(m.Pattern)
	cigar, groups := re.Align(line, m)
	return Alignment{Pattern: re.String(), CIGAR: cigar, Groups: groups}
}

// CharacterEnds implements Matcher.
func (r Regexps) CharacterEnds(line []byte, m editdist.Match) []int {
	return characterEnds(line, m, r.Regexp(m.Pattern).Options().Accents)
}

// Limit implements Matcher.
func (r Regexps) Limit(k int) Matcher { return NewRegexps(r.RegexpSet.Limit(k)) }

// Longest implements Matcher.
func (r Regexps) Longest() (longest int) {
	for i := range r.Len() {
		longest = max(longest, r.Regexp(i).Longest())
	}
	if longest >= editdist.Unbounded/8 {
		return editdist.Unbounded
	}
	return longest
}

// IsLocal implements Matcher. An expression may have anchors anywhere.
func (Regexps) IsLocal() bool { return false }

// IsASCII implements Matcher. A Unicode class or a code point in braces asks for more than ASCII.
func (r Regexps) IsASCII() bool {
	for i := range r.Len() {
		source := r.Regexp(i).String()
		if !chars.IsASCII(source) || strings.Contains(source, `\p`) || strings.Contains(source, `\x{`) {
			return false
		}
	}
	return true
}

// Needles implements Matcher.
func (r Regexps) Needles() (needles []*editdist.Pattern, ok bool) {
	needles = r.needles().patterns
	return needles, needles != nil
}

// Only implements Matcher.
func (r Regexps) Only(needles []int) Matcher {
	var owners []int
	for _, number := range needles {
		owners = append(owners, r.needles().owners[number])
	}
	slices.Sort(owners)
	owners = slices.Compact(owners)
	if len(owners) == r.Len() {
		return r
	}
	regexps := make([]*editdist.Regexp, len(owners))
	for i, owner := range owners {
		regexps[i] = r.Regexp(owner)
	}
	return NewRegexps(editdist.NewRegexpSet(regexps...))
}

// ScanCost implements Matcher. It is asked only if the expressions have needles. Each then has a
// filter too, whose cost grows with the number of its alternatives.
func (r Regexps) ScanCost() float64 {
	const filterCost, needleCost = 0.05, 0.02 // in nanoseconds for a byte
	return filterCost*float64(r.Len()) + needleCost*float64(len(r.needles().patterns))
}
