package regex

import (
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// An alphabet sorts the characters into classes, such that none of some sets parts a class.
type alphabet struct {
	size    int
	starts  []rune  // the intervals between the bounds of all sets, from 0 up
	classes []int32 // by interval
	direct  []int32 // by character, for those of up to two bytes
}

func newAlphabet(sets []*charSet) *alphabet {
	a := &alphabet{starts: []rune{0}}
	for _, set := range sets {
		for _, s := range set.ranges {
			a.starts = append(a.starts, s.first, s.last+1)
		}
	}
	slices.Sort(a.starts)
	a.starts = slices.Compact(a.starts)

	a.classes = make([]int32, len(a.starts))
	labels := int32(1)
	for _, set := range sets {
		labels = a.split(set, labels)
	}
	a.renumber()

	const twoBytes = 0x800
	a.direct = make([]int32, twoBytes)
	interval := 0
	for r := range a.direct {
		if interval+1 < len(a.starts) && a.starts[interval+1] == rune(r) {
			interval++
		}
		a.direct[r] = a.classes[interval]
	}
	return a
}

// split gives new labels to the parts of the classes that lie in a set, and returns the next free label.
func (a *alphabet) split(set *charSet, free int32) int32 {
	relabelled := map[int32]int32{}
	for _, s := range set.ranges {
		for i := a.interval(s.first); a.starts[i] <= s.last; i++ {
			label, seen := relabelled[a.classes[i]]
			if !seen {
				label = free
				free++
				relabelled[a.classes[i]] = label
			}
			a.classes[i] = label
		}
	}
	return free
}

// renumber replaces the labels by numbers from 0.
func (a *alphabet) renumber() {
	numbers := map[int32]int32{}
	for i, label := range a.classes {
		if _, seen := numbers[label]; !seen {
			numbers[label] = int32(len(numbers))
		}
		a.classes[i] = numbers[label]
	}
	a.size = len(numbers)
}

func (a *alphabet) interval(r rune) int {
	i, isStart := slices.BinarySearch(a.starts, r)
	if isStart {
		return i
	}
	return i - 1
}

func (a *alphabet) class(r rune) int {
	if int(r) < len(a.direct) {
		return int(a.direct[r])
	}
	return int(a.classes[a.interval(r)])
}

// Symbols number the kinds of character that a matcher can tell apart.
type symbols struct {
	count     int
	ascii     [256]int32 // by byte; wideSymbol for those beyond ASCII
	alphabet  *alphabet
	wholeWord bool // each class has two symbols: for its word characters, and for its others
}

// The symbols are these two, and then those of the classes.
const (
	wideSymbol = iota // no character has it, so a look-up with a byte that needs decoding finds nothing
	endSymbol
	firstClass
)

func newSymbols(a *alphabet, wholeWord bool) symbols {
	s := symbols{count: firstClass + a.size, alphabet: a, wholeWord: wholeWord}
	if wholeWord {
		s.count += a.size
	}
	for r := range rune(utf8.RuneSelf) {
		s.ascii[r] = int32(s.of(r))
	}
	return s
}

func (s *symbols) of(r rune) int {
	switch {
	case r == noChar:
		return endSymbol
	case s.wholeWord && chars.IsWord(r):
		return firstClass + s.alphabet.size + s.alphabet.class(r)
	}
	return firstClass + s.alphabet.class(r)
}
