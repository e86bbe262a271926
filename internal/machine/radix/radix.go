// Package radix sorts by a whole-number key without comparing.
package radix

import (
	"math/bits"
	"slices"
)

// widest is the most bits of a digit. Its counters stay in the first-level cache.
const widest = 11

// Sort sorts fewer than 2³² elements stably by a key of so many bits, in one pass for each digit from
// the lowest. It moves the elements back and forth between s and spare, which may be nil, and returns
// the one that holds them and then the other.
func Sort[T any](s, spare []T, keyBits int, key func(*T) uint64) (sorted, unused []T) {
	if len(s) < 16 {
		insertionSort(s, key)
		return s, spare
	}
	width := digitWidth(len(s), keyBits)
	mask := uint64(1)<<width - 1
	spare = slices.Grow(spare[:0], len(s))[:len(s)]
	var room [1 << widest]uint32
	for shift := 0; shift < keyBits; shift += width {
		// Count each digit, and then turn the counts into the place of its next element.
		next := room[:1<<width]
		clear(next)
		for i := range s {
			next[key(&s[i])>>shift&mask]++
		}
		sum := uint32(0)
		for digit, n := range next {
			next[digit] = sum
			sum += n
		}
		for i := range s {
			at := &next[key(&s[i])>>shift&mask]
			spare[*at] = s[i]
			*at++
		}
		s, spare = spare, s
	}
	return s, spare
}

// digitWidth shares the bits evenly among the fewest passes that need about no more counters than elements.
func digitWidth(elements, keyBits int) int {
	most := min(bits.Len(uint(elements)), widest)
	passes := max((keyBits+most-1)/most, 1)
	return (keyBits + passes - 1) / passes
}

func insertionSort[T any](s []T, key func(*T) uint64) {
	for i := range s {
		for j := i; j > 0 && key(&s[j-1]) > key(&s[j]); j-- {
			s[j-1], s[j] = s[j], s[j-1]
		}
	}
}
