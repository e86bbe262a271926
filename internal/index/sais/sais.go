// Package sais sorts suffixes in linear time by induced sorting (Nong, Zhang and Chan 2009).
//
// A suffix is of type S if it is smaller than the next, and otherwise of type L. One of type S
// that follows one of type L is an LMS suffix. Given these in order, one sweep up the array puts
// all L suffixes in place and one sweep down all S suffixes. The same sweeps sort the stretches
// between LMS suffixes, whose ranks form a text of at most half the length, which is sorted in turn.
//
// Nearly all the time goes to cache misses and mispredicted branches. So the sweeps prefetch the
// text, and have no branch that depends on it. Where only the Burrows–Wheeler transform is wanted,
// a Transformer finds it about three times as fast.
package sais

import (
	"math"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
)

// MaxLength is the length of the longest text.
const MaxLength = math.MaxInt32 - 1

type symbol interface{ byte | int32 }

// Sort returns the starts of the suffixes of text, in order. It needs little memory beside them.
func Sort(text []byte) []int32 {
	sa := memory.Make[int32](len(text))
	sortSuffixes(text, sa, 256, nil)
	return sa
}

// SortInts is Sort for a text of numbers from 0 up to, but without, alphabet.
func SortInts(text []int32, alphabet int) []int32 {
	sa := memory.Make[int32](len(text))
	sortSuffixes(text, sa, alphabet, nil)
	return sa
}

// The sweeps work a stride at a time, and prefetch for the one that is so many ahead.
const stride, ahead = 16, 48

// window returns the entries of sa to prefetch for, when a sweep reaches i.
func window(sa []int32, i int) []int32 {
	if i < 0 || i+stride > len(sa) {
		return nil
	}
	return sa[i : i+stride]
}

// buckets are the stretches of the array for the suffixes that start with each symbol.
type buckets struct{ sizes, next []int32 }

func (b buckets) atHeads() []int32 {
	sum := int32(0)
	for c, n := range b.sizes {
		b.next[c] = sum
		sum += n
	}
	return b.next
}

func (b buckets) atTails() []int32 {
	sum := int32(0)
	for c, n := range b.sizes {
		sum += n
		b.next[c] = sum
	}
	return b.next
}

// newBuckets keeps the buckets in spare if they fit, and returns what is left of it.
func newBuckets[T symbol](text []T, alphabet int, spare []int32) (b buckets, left []int32) {
	if len(spare) < 2*alphabet {
		spare = memory.Make[int32](2 * alphabet)
	}
	b = buckets{sizes: spare[:alphabet], next: spare[alphabet : 2*alphabet]}
	clear(b.sizes)
	for _, c := range text {
		b.sizes[c]++
	}
	return b, spare[2*alphabet:]
}

// sortSuffixes fills sa. It may use spare as it likes.
func sortSuffixes[T symbol](text []T, sa []int32, alphabet int, spare []int32) {
	clear(sa)
	if len(text) < 2 {
		return
	}
	b, spare := newBuckets(text, alphabet, spare)
	m := placeLMS(text, sa, b.atTails())
	if m > 1 {
		induceL(text, sa, b.atHeads(), eraseUsed)
		induceS(text, sa, b.atTails(), eraseUsed)
		sortLMS(text, sa, m, spare)
		placeSortedLMS(text, sa, m, b.atTails())
	}
	induceL(text, sa, b.atHeads(), keepUsed)
	induceS(text, sa, b.atTails(), keepUsed)
}

// placeLMS puts the LMS suffixes at the tails of their buckets, in no order, and returns their number.
func placeLMS[T symbol](text []T, sa, tails []int32) (m int) {
	eachLMS(text, func(starts []int32) {
		for _, p := range starts {
			tails[text[p]]--
			sa[tails[text[p]]] = p
		}
		m += len(starts)
	})
	return m
}

// placeSortedLMS moves the LMS suffixes from sa[:m] to the tails of their buckets, in their order.
func placeSortedLMS[T symbol](text []T, sa []int32, m int, tails []int32) {
	clear(sa[m:])
	for i := m - 1; i >= 0; i-- {
		if i%stride == 0 {
			kernel.PrefetchEach(text, window(sa, i-ahead))
		}
		p := sa[i]
		sa[i] = 0
		tails[text[p]]--
		sa[tails[text[p]]] = p
	}
}

// eachLMS hands over the starts of the LMS suffixes, from right to left, some at a time.
func eachLMS[T symbol](text []T, use func(starts []int32)) {
	var found [256]int32
	isS := int32(0)
	for i := len(text) - 1; i > 0; {
		n := int32(0)
		for stop := max(i-255, 0); i > stop; i-- {
			beforeIsS := (int32(text[i-1]) - int32(text[i]) - isS) >> 31 & 1
			found[byte(n)] = int32(i)
			n += isS &^ beforeIsS // which keeps i if it starts an LMS suffix
			isS = beforeIsS
		}
		use(found[:n])
	}
}

// In a sweep, a positive entry is one whose predecessor that sweep has to place. The sign bit
// marks an entry whose predecessor is of the other type.
const mark = math.MinInt32

// What a sweep does with an entry once it has used it. They are masks.
const (
	eraseUsed = 0
	keepUsed  = -1
)

// ifPositive returns a mask: all ones if x is positive, and otherwise 0.
func ifPositive(x int32) int32 { return (-x &^ x) >> 31 }

// choose returns a where the mask is set, and otherwise b.
func choose(mask, a, b int32) int32 { return b ^ (b^a)&mask }

// leftOf returns p-1, or 0 for 0.
func leftOf(p int32) int32 { return p + (-p >> 31) }

// prefetchBuckets helps where the alphabet is too large for the cache.
func prefetchBuckets[T symbol](text []T, next, entries []int32) {
	if len(next) > 1<<16 {
		var symbols [stride]int32
		for i, entry := range entries {
			symbols[i%stride] = int32(text[(entry-1)&ifPositive(entry)])
		}
		kernel.PrefetchEach(next, symbols[:len(entries)])
	}
}

// induceL sweeps up the array, and puts each predecessor of type L at the head of its bucket.
func induceL[T symbol](text []T, sa, heads []int32, keep int32) {
	last := len(text) - 1
	sa[heads[text[last]]] = int32(last) | (int32(text[last-1])-int32(text[last]))&mark
	heads[text[last]]++
	for from := 0; from < len(sa); from += stride {
		kernel.PrefetchEach(text, window(sa, from+ahead))
		prefetchBuckets(text, heads, window(sa, from+ahead/2))
		for i := from; i < min(from+stride, len(sa)); i++ {
			// An entry with nothing to do goes through the motions, and writes over itself.
			entry := sa[i]
			active := ifPositive(entry)
			p := (entry - 1) & active
			c := int32(text[p])
			head := heads[c]
			heads[c] = head - active
			markIfS := (int32(text[leftOf(p)]) - c) & mark
			sa[choose(active, head, int32(i))] = p | markIfS
			sa[i] = (entry ^ mark) & (keep | entry>>31) // a marked entry is left for the sweep down
		}
	}
}

// induceS sweeps down the array, and puts each predecessor of type S at the tail of its bucket.
func induceS[T symbol](text []T, sa, tails []int32, keep int32) {
	for to := len(sa); to > 0; to -= stride {
		kernel.PrefetchEach(text, window(sa, to-stride-ahead))
		prefetchBuckets(text, tails, window(sa, to-stride-ahead/2))
		for i := to - 1; i >= max(to-stride, 0); i-- {
			entry := sa[i]
			active := ifPositive(entry)
			p := (entry - 1) & active
			c := int32(text[p])
			tail := tails[c] + active
			tails[c] = tail
			markIfL := (c - int32(text[leftOf(p)])) & mark
			sa[choose(active, tail, int32(i))] = p | markIfL
			sa[i] = entry &^ (mark & keep) & (keep | entry>>31)
		}
	}
}

// sortLMS takes an array in which the m LMS suffixes are marked and in the order of their first
// stretches, and leaves them fully sorted in sa[:m].
func sortLMS[T symbol](text []T, sa []int32, m int, spare []int32) {
	// Move the marked entries to the front.
	n := len(text)
	kept := int32(0)
	for _, entry := range sa {
		sa[kept] = entry &^ mark
		kept -= entry >> 31
	}
	// No two starts are adjacent, so each has a slot at half its value.
	sorted, slots := sa[:m], sa[m:]
	clear(slots)
	end := int32(n) // the last stretch runs past the end, and so equals no other
	eachLMS(text, func(starts []int32) {
		for _, p := range starts {
			slots[p/2] = end - p + 1
			end = p
		}
	})
	ranks := rankStretches(text, sorted, slots)
	if ranks == m {
		return
	}

	// The ranks, in the order of the text and without the empty slots, are the reduced text.
	reduced := sa[n-m:]
	at := n - 1
	for i := m + (n-1)/2; at >= n-m; i-- {
		rank := sa[i]
		sa[at] = rank - 1
		at += int(-rank >> 31)
	}
	middle := sa[m : n-m]
	if len(middle) > len(spare) {
		spare = middle
	}
	sortSuffixes(reduced, sorted, ranks, spare)

	// Turn positions in the reduced text into positions in the text.
	at = m
	eachLMS(text, func(starts []int32) {
		for _, p := range starts {
			at--
			reduced[at] = p
		}
	})
	for i, r := range sorted {
		if i%stride == 0 {
			kernel.PrefetchEach(reduced, window(sorted, i+ahead))
		}
		sorted[i] = reduced[r]
	}
}

// rankStretches replaces each stretch's length, in its slot, by its rank from 1.
func rankStretches[T symbol](text []T, sorted, slots []int32) int {
	var halves [stride]int32
	var before []T
	rank := int32(0)
	for i, p := range sorted {
		if i%stride == 0 {
			coming := window(sorted, i+ahead)
			for j, q := range coming {
				halves[j] = q / 2
			}
			kernel.PrefetchEach(text, coming)
			kernel.PrefetchEach(slots, halves[:len(coming)])
		}
		var stretch []T
		end := int(p) + int(slots[p/2])
		if end <= len(text) {
			stretch = text[p:end]
		}
		if stretch == nil || !slices.Equal(stretch, before) {
			rank++
		}
		slots[p/2] = rank
		before = stretch
	}
	return int(rank)
}
