package sais

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
)

// While they are sorted by their prefixes, suffixes are words: a key, a bit that says that the suffix
// ties with the one before, and its start.
const (
	keyMask   = (1<<keyBits - 1) << (64 - keyBits)
	tiedBit   = 1 << 31
	startMask = tiedBit - 1
)

// Suffixes that are equal for so many keys are left to the recursion.
const keysCompared = 4

// A group is a stretch of a bucket, whose suffixes are equal so far.
type group struct{ from, to uint32 }

type prefixSorter struct {
	text         []byte
	packed       *packed
	spare        []uint64
	groups, next []group
	members      []uint32
	places       [512]int32
}

// sortByPrefix returns the LMS suffixes, at the start of work, and how many begin with each symbol.
// They are in order, except that one with a mark may belong before the one that it follows. Such two are
// equal up to their next LMS suffixes, which lie equally far on.
//
// The zeros that pad the text change no order. They could only make two suffixes equal that are all
// zeros, and those are of type L.
func sortByPrefix(text []byte, t *packed, lms lmsBits, work []uint64) (sorted []int32, starting []int) {
	bucketBits := max(t.width, min(uint(bits.Len(t.length/64)), 16))
	ends := distribute(t, lms, bucketBits, work)
	m := ends[len(ends)-1]
	s := prefixSorter{text: text, packed: t, spare: work[m:]}
	sorted = memory.FromBytes[int32](memory.AsBytes(work))[:m]
	starting = make([]int, t.symbols())
	from := uint32(0)
	for bucket, to := range ends {
		s.sortBucket(work[from:to], bucketBits)
		for i, suffix := range work[from:to] { // sorted is half as wide, so this overwrites only what has been read
			sorted[int(from)+i] = int32(suffix)
		}
		starting[bucket>>(bucketBits-t.width)] += int(to - from)
		from = to
	}
	return sorted, starting
}

// distribute puts the LMS suffixes into buckets by their first bits, each with the bits that follow
// as its key, and returns where the buckets end.
func distribute(t *packed, lms lmsBits, bucketBits uint, work []uint64) (ends []uint32) {
	next := make([]uint32, 1<<bucketBits)
	lms.each(func(starts []uint32) {
		for _, p := range starts {
			next[t.after(uint(p), 0)>>((64-bucketBits)%64)]++
		}
	})
	sum := uint32(0)
	for bucket, size := range next {
		next[bucket] = sum
		sum += size
	}
	lms.each(func(starts []uint32) {
		for _, p := range starts {
			prefix := t.after(uint(p), 0)
			place := &next[prefix>>((64-bucketBits)%64)]
			work[*place] = prefix<<(bucketBits%64)&keyMask | uint64(p)
			*place++
		}
	})
	return next
}

// sortBucket sorts suffixes that share their first depth bits, and have the next as their keys.
// It takes all groups one key further at a time, so that their reads of the text overlap.
func (s *prefixSorter) sortBucket(bucket []uint64, depth uint) {
	if len(bucket) < 2 {
		return
	}
	s.groups = append(s.groups[:0], group{0, uint32(len(bucket))})
	enough := depth + keysCompared*keyBits
	for len(s.groups) > 0 {
		s.next = s.next[:0]
		for _, g := range s.groups {
			sortByKey(bucket[g.from:g.to], s.spare)
			s.next = appendTies(s.next, bucket, g)
		}
		s.groups, s.next = s.next, s.groups
		depth += keyBits
		if depth >= enough {
			s.groups = slices.DeleteFunc(s.groups, func(g group) bool { return s.markTied(bucket[g.from:g.to], depth) })
			enough = 2 * depth
		}
		s.readKeys(bucket, depth)
	}
}

// readKeys gives the groups their next keys. It lists their members first, to prefetch for many at once.
func (s *prefixSorter) readKeys(bucket []uint64, depth uint) {
	s.members = s.members[:0]
	for _, g := range s.groups {
		for i := g.from; i < g.to; i++ {
			s.members = append(s.members, i)
		}
	}
	for some := range slices.Chunk(s.members, len(s.places)) {
		for j, i := range some {
			s.places[j] = s.packed.placeOf(uint(bucket[i]&startMask), depth+keyBits)
		}
		s.packed.prefetch(s.places[:len(some)])
		for _, i := range some {
			p := bucket[i] & startMask
			bucket[i] = s.packed.after(uint(p), depth)&keyMask | p
		}
	}
}

// appendTies appends the runs of equal keys in a group that is sorted. Whether a run begins or ends
// is unpredictable, so it writes every one and keeps those that count.
func appendTies(dst []group, bucket []uint64, g group) []group {
	n := len(dst)
	dst = slices.Grow(dst, int(g.to-g.from)/2+1)
	dst = dst[:cap(dst)]
	from := g.from
	for i := g.from + 1; i < g.to; i++ {
		dst[n] = group{from, i}
		differs := uint32(-int64((bucket[i]^bucket[i-1])>>keyBits) >> 63) // a mask
		n += int(differs & (from + 1 - i) >> 31)
		from += (i - from) & differs
	}
	dst[n] = group{from, g.to}
	n += int((from + 1 - g.to) >> 31)
	return dst[:n]
}

// markTied marks suffixes that share their first depth bits, provided that those show where the next
// LMS suffix starts. They do if the symbols fall, and later rise.
func (s *prefixSorter) markTied(suffixes []uint64, depth uint) bool {
	shared := s.text[suffixes[0]&startMask:]
	shared = shared[:min(uint(len(shared)), depth/s.packed.width)]
	if !fallsAndRises(shared) {
		return false
	}
	for i := range suffixes[1:] {
		suffixes[i+1] |= tiedBit
	}
	return true
}

func fallsAndRises(text []byte) bool {
	fell := false
	for i := 1; i < len(text); i++ {
		if fell && text[i] > text[i-1] {
			return true
		}
		fell = fell || text[i] < text[i-1]
	}
	return false
}

// Up to so many suffixes, insertion is faster than a radix sort.
const fewSuffixes = 48

// sortByKey sorts suffixes, and leaves those with equal keys in any order. It may use spare.
func sortByKey(suffixes, spare []uint64) {
	switch {
	case len(suffixes) == 2:
		suffixes[0], suffixes[1] = min(suffixes[0], suffixes[1]), max(suffixes[0], suffixes[1])
	case len(suffixes) <= fewSuffixes:
		insertionSort(suffixes)
	case len(suffixes) <= len(spare):
		radixSort(suffixes, spare[:len(suffixes)])
	default:
		slices.Sort(suffixes)
	}
}

func insertionSort(suffixes []uint64) {
	for i, suffix := range suffixes {
		for ; i > 0 && suffixes[i-1] > suffix|^uint64(keyMask); i-- {
			suffixes[i] = suffixes[i-1]
		}
		suffixes[i] = suffix
	}
}

// radixSort goes by the bytes of the key, from the last.
func radixSort(suffixes, spare []uint64) {
	var places [keyBits / 8][256]uint32
	for _, suffix := range suffixes {
		places[0][byte(suffix>>32)]++
		places[1][byte(suffix>>40)]++
		places[2][byte(suffix>>48)]++
		places[3][byte(suffix>>56)]++
	}
	from, to := suffixes, spare
	for digit := range places {
		next, shift := &places[digit], uint(keyBits+8*digit)
		if int(next[byte(from[0]>>shift)]) == len(from) {
			continue
		}
		sum := uint32(0)
		for b, size := range next {
			next[b] = sum
			sum += size
		}
		moveByDigit(to, from, next, shift)
		from, to = to, from
	}
	if &from[0] != &suffixes[0] {
		copy(suffixes, from)
	}
}

func moveByDigit(to, from []uint64, next *[256]uint32, shift uint) {
	for _, suffix := range from {
		b := byte(suffix >> (shift % 64))
		place := next[b]
		next[b] = place + 1
		to[place] = suffix
	}
}
