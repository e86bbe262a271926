package sais

import (
	"math/bits"

	"github.com/approx/approx/internal/machine/memory"
)

// A startSet is a set of positions in the text, each of which knows how many come before it.
type startSet []struct{ members, before uint32 }

func (s startSet) add(p int32) { s[uint32(p)/32].members |= 1 << (uint32(p) % 32) }

// has returns 1 for a member, and otherwise 0.
func (s startSet) has(p int32) uint32 { return s[uint32(p)/32].members >> (uint32(p) % 32) & 1 }

// count returns the number of members, and makes rank work.
func (s startSet) count() int {
	sum := 0
	for i := range s {
		s[i].before = uint32(sum)
		sum += bits.OnesCount32(s[i].members)
	}
	return sum
}

func (s startSet) rank(p int32) int {
	word := s[uint32(p)/32]
	return int(word.before) + bits.OnesCount32(word.members&(1<<(uint32(p)%32)-1))
}

// list writes the members in order.
func (s startSet) list(out []int32) {
	for i, word := range s {
		at := word.before
		for rest := word.members; rest != 0; rest &= rest - 1 {
			out[at] = int32(32*i + bits.TrailingZeros32(rest))
			at++
		}
	}
}

// breakTies finishes what sortByPrefix left in work[:m], and takes off the marks. Work is at least 2m long.
//
// As in sortLMS, the ranks so far form a reduced text. But a comparison of its suffixes ends at the first
// rank that occurs once. So it needs only the suffixes that tie, and the next LMS suffix after each.
func breakTies(text []byte, work []int32, m int) {
	sorted := work[:m]
	needed := neededFor(text, sorted)
	size := needed.count()
	if size == 0 {
		return
	}
	// If there is no room for the order of the reduced text, it must be of all suffixes, and replace them.
	order := sorted
	spare := work[2*m:]
	if m+2*size <= len(work) {
		order = work[m+size:][:size]
		spare = work[m+2*size:]
	} else {
		for _, entry := range sorted {
			needed.add(entry &^ mark)
		}
		size = needed.count()
	}
	reduced := work[m:][:size]
	isNeeded, ranks := reduce(sorted, needed, reduced)
	sortSuffixes(reduced, order, ranks, spare)

	starts := reduced
	needed.list(starts)
	for i, r := range order {
		order[i] = starts[r]
	}
	for i, word := range isNeeded {
		for ; word != 0; word &= word - 1 {
			sorted[64*i+bits.TrailingZeros64(word)] = order[0]
			order = order[1:]
		}
	}
}

// neededFor returns the suffixes that tie, and the next LMS suffix after each.
func neededFor(text []byte, sorted []int32) (needed startSet) {
	needed = memory.Make[struct{ members, before uint32 }](len(text)/32 + 1)
	for i, entry := range sorted {
		if entry < 0 {
			needed.add(entry &^ mark)
			needed.add(sorted[i-1] &^ mark)
		}
	}
	for i := len(needed) - 1; i >= 0; i-- { // backwards, so as not to meet those that are added
		for rest := needed[i].members; rest != 0; rest &= rest - 1 {
			p := 32*i + bits.TrailingZeros32(rest)
			needed.add(int32(p + nextLMS(text[p:])))
		}
	}
	return needed
}

// reduce writes the reduced text. It returns a bit for each of sorted that says whether it is needed,
// and the number of ranks.
func reduce(sorted []int32, needed startSet, reduced []int32) (isNeeded []uint64, ranks int) {
	isNeeded = make([]uint64, (len(sorted)+63)/64)
	for i := range isNeeded {
		some := sorted[64*i : min(64*i+64, len(sorted))]
		var word uint64
		for j, entry := range some {
			word |= uint64(needed.has(entry&^mark)) << (j % 64)
		}
		isNeeded[i] = word
		for ; word != 0; word &= word - 1 {
			entry := some[bits.TrailingZeros64(word)]
			ranks += 1 + int(entry>>31)
			reduced[needed.rank(entry&^mark)] = int32(ranks - 1)
		}
	}
	return isNeeded, ranks
}
