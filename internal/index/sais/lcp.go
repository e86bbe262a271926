package sais

import (
	"iter"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
)

// LCP has, for each suffix by its position, how many bytes it shares with the one before it in sorted order.
type LCP []int32

// NewLCP takes O(n) time (Kärkkäinen, Manzini and Puglisi 2009). The byte stop equals nothing, not even
// itself, and the text must end with it.
func NewLCP(text []byte, sa []int32, stop byte) LCP {
	// First each suffix notes where the one before it in sorted order starts.
	shared := memory.Make[int32](len(sa))
	before := int32(len(text) - 1)
	for i, p := range sa {
		if i%stride == 0 {
			kernel.PrefetchEach(shared, window(sa, i+ahead))
		}
		shared[p] = before
		before = p
	}
	// A suffix shares at most one byte less than the one to its left does.
	n := 0
	for p, q := range shared {
		if p%stride == 0 {
			kernel.PrefetchEach(text, window(shared, p+ahead))
		}
		for text[p+n] == text[int(q)+n] && text[p+n] != stop {
			n++
		}
		shared[p] = int32(n)
		n = max(n-1, 0)
	}
	return shared
}

// InOrder yields each row of the suffix array and its value.
func (l LCP) InOrder(sa []int32) iter.Seq2[int, int32] {
	return func(yield func(int, int32) bool) {
		for i, p := range sa {
			if i%stride == 0 {
				kernel.PrefetchEach(l, window(sa, i+ahead))
			}
			if !yield(i, l[p]) {
				return
			}
		}
	}
}

// Height bounds the number of nodes on a path of the suffix tree. On a text such as aⁿ, a stack of them
// that grew as it went would leave several times its size behind.
func (l LCP) Height() int {
	height := int32(0)
	for _, shared := range l {
		height = max(height, shared)
	}
	return int(height) + 2
}
