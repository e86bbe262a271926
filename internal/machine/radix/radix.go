// Package radix sorts by a whole-number key without comparing.
package radix

import (
	"math/bits"
	"slices"
)

// Sort sorts fewer than 2³² elements stably by a key of so many bits. It moves the elements back and forth between s and
// spare, which may be nil, and returns the one that holds them and then the other.
func Sort[T any](s, spare []T, keyBits int, key func(*T) uint64) (sorted, unused []T) {
	if len(s) < 16 {
		for i := range s {
			for j := i; j > 0 && key(&s[j-1]) > key(&s[j]); j-- {
				s[j-1], s[j] = s[j], s[j-1]
			}
		}
		return s, spare
	}
	const widest = 11
	passes := (keyBits + min(bits.Len(uint(len(s))), widest) - 1) / min(bits.Len(uint(len(s))), widest)
	width := (keyBits + passes - 1) / max(passes, 1)
	spare = slices.Grow(spare[:0], len(s))[:len(s)]
	var room [1 << widest]uint32
	for shift, mask := 0, uint64(1)<<width-1; shift < keyBits; shift += width {
		starts := room[:1<<width]
		clear(starts)
		for i := range s {
			starts[key(&s[i])>>shift&mask]++
		}
		sum := uint32(0)
		for digit, n := range starts {
			starts[digit], sum = sum, sum+n
		}
		for i := range s {
			at := &starts[key(&s[i])>>shift&mask]
			spare[*at] = s[i]
			*at++
		}
		s, spare = spare, s
	}
	return s, spare
}
