package regex

import (
	"slices"
	"sort"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// A charSet is the characters that one position of an expression matches.
type charSet struct {
	number int       // within its expression, where equal sets are one
	ranges []span    // sorted and disjoint
	ascii  [2]uint64 // a bit for each member below 128
}

// A span is the characters from first to last, both included.
type span struct{ first, last rune }

func newCharSet(number int, ranges []span) *charSet {
	set := &charSet{number: number, ranges: ranges}
	for _, s := range ranges {
		for r := s.first; r <= min(s.last, utf8.RuneSelf-1); r++ {
			set.ascii[r/64] |= 1 << (r % 64)
		}
	}
	return set
}

func (set *charSet) has(r rune) bool {
	if u := uint32(r); u < utf8.RuneSelf {
		return set.ascii[u/64]>>(u%64)&1 != 0
	}
	i := sort.Search(len(set.ranges), func(i int) bool { return set.ranges[i].last >= r })
	return i < len(set.ranges) && set.ranges[i].first <= r
}

// members returns the set's characters up to last, or false if there are more than limit.
func (set *charSet) members(last rune, limit int) (members []rune, ok bool) {
	for _, s := range set.ranges {
		for r := s.first; r <= min(s.last, last); r++ {
			if len(members) == limit {
				return nil, false
			}
			members = append(members, r)
		}
	}
	return members, true
}

// merge sorts ranges, and joins those that touch.
func merge(ranges []span) []span {
	slices.SortFunc(ranges, func(a, b span) int { return int(a.first - b.first) })
	var merged []span
	for _, s := range ranges {
		if n := len(merged); n > 0 && s.first <= merged[n-1].last+1 {
			merged[n-1].last = max(merged[n-1].last, s.last)
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// complement returns the characters that are not in ranges, which are merged.
func complement(ranges []span) []span {
	var others []span
	next := rune(0)
	for _, s := range ranges {
		if next < s.first {
			others = append(others, span{next, s.first - 1})
		}
		next = s.last + 1
	}
	if next <= unicode.MaxRune {
		others = append(others, span{next, unicode.MaxRune})
	}
	return others
}

// encode returns characters as the bytes of a text.
func encode(characters []rune) (text []byte) {
	for _, r := range characters {
		text = chars.Append(text, r)
	}
	return text
}
