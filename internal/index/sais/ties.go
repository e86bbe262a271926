package sais

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
)

// A startSet is a set of LMS suffixes. No two start side by side, so each has a bit at half its start.
type startSet struct {
	members []uint64
	before  []uint32 // the members in the words before each
}

func (s *startSet) add(p uint) { s.members[p/128] |= 1 << (p / 2 % 64) }

// has returns 1 for a member, and otherwise 0.
func (s *startSet) has(p uint) uint64 { return s.members[p/128] >> (p / 2 % 64) & 1 }

// count returns the number of members, and makes rank work.
func (s *startSet) count() (sum int) {
	for i, word := range s.members {
		s.before[i] = uint32(sum)
		sum += bits.OnesCount64(word)
	}
	return sum
}

func (s *startSet) rank(p uint) int {
	return int(s.before[p/128]) + bits.OnesCount64(s.members[p/128]&(1<<(p/2%64)-1))
}

// lowestStart returns the start of the first suffix in a word of members.
func lowestStart(lms lmsBits, index int, word uint64) uint {
	even := uint(128*index + 2*bits.TrailingZeros64(word))
	return even + lms.has(even+1)
}

// list writes the members in order.
func (s *startSet) list(lms lmsBits, out []int32) {
	for i, word := range s.members {
		for at := s.before[i]; word != 0; word &= word - 1 {
			out[at] = int32(lowestStart(lms, i, word))
			at++
		}
	}
}

func startOf(entry int32) uint { return uint(entry &^ mark) }

// breakTies finishes what sortByPrefix left in work[:m], and takes off the marks. Work is at least 2m long.
//
// As in sortLMS, the ranks so far form a reduced text. But a comparison of its suffixes ends at the first
// rank that occurs once. So it needs only the suffixes that tie, and the next LMS suffix after each.
func breakTies(lms lmsBits, work []int32, m int) {
	sorted := work[:m]
	needed := neededFor(lms, sorted)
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
			needed.add(startOf(entry))
		}
		size = needed.count()
	}
	reduced := work[m:][:size]
	isNeeded, ranks := reduce(sorted, needed, reduced)
	sortSuffixes(reduced, order, ranks, spare)

	starts := reduced
	needed.list(lms, starts)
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
func neededFor(lms lmsBits, sorted []int32) *startSet {
	size := len(lms)/2 + 1
	needed := &startSet{memory.Make[uint64](size), make([]uint32, size)}
	for i, entry := range sorted {
		if entry < 0 {
			needed.add(startOf(entry))
			needed.add(startOf(sorted[i-1]))
		}
	}
	for i, word := range slices.Backward(needed.members) { // so as not to meet those that are added
		for ; word != 0; word &= word - 1 {
			needed.add(lms.after(lowestStart(lms, i, word)))
		}
	}
	return needed
}

// reduce writes the reduced text. It returns a bit for each of sorted that says whether it is needed,
// and the number of ranks.
func reduce(sorted []int32, needed *startSet, reduced []int32) (isNeeded []uint64, ranks int) {
	isNeeded = make([]uint64, (len(sorted)+63)/64)
	var places [64]int32
	for i := range isNeeded {
		some := sorted[64*i : min(64*i+64, len(sorted))]
		for j, entry := range some {
			places[j] = int32(startOf(entry) / 128)
		}
		kernel.PrefetchEach(needed.members, places[:len(some)])
		var word uint64
		for j := len(some) - 1; j >= 0; j-- {
			word = 2*word + needed.has(startOf(some[j]))
		}
		isNeeded[i] = word
		for ; word != 0; word &= word - 1 {
			entry := some[bits.TrailingZeros64(word)]
			ranks += 1 + int(entry>>31)
			reduced[needed.rank(startOf(entry))] = int32(ranks - 1)
		}
	}
	return isNeeded, ranks
}
