package errortree

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/radix"
)

// A key of the hashed layout has 32 bits of hash, two for its deletions, and 30 for its target.
// Two strings with one hash only make a candidate too many.
type key uint64

// What a key takes while the table is built: itself, its copy in the sort, and its share of the rest.
const keyBuildBytes = 18

func newKey(hash uint32, deletions int, t target) key {
	return key(hash)<<32 | key(deletions)<<entryBits | key(t)
}

func (k key) hash() uint32   { return uint32(k >> 32) }
func (k key) deletions() int { return int(uint32(k) >> entryBits) }
func (k key) target() target { return target(k) & (1<<entryBits - 1) }

// A keyTable has keys in buckets, by the top bits of their hashes.
type keyTable struct {
	keys   []key
	starts []uint32 // of each bucket, and then the end
	shift  int      // from a hash to its bucket
}

func newKeyList(capacity int64) []key { return memory.Make[key](int(capacity))[:0] }

// newKeyTable takes over keys. A bucket gets two to four of them on average.
func newKeyTable(keys []key) keyTable {
	bucketBits := bits.Len(uint(len(keys) / 4))
	t := keyTable{shift: 32 - bucketBits, starts: memory.Make[uint32](1<<bucketBits + 1)}
	bucket := func(k *key) uint64 { return uint64(t.bucket(*k)) }
	t.keys, _ = radix.Sort(keys, memory.Make[key](len(keys)), bucketBits, bucket)
	for _, k := range t.keys {
		t.starts[t.bucket(k)+1]++
	}
	for i := 1; i < len(t.starts); i++ {
		t.starts[i] += t.starts[i-1]
	}
	return t
}

func (t *keyTable) bucket(k key) uint32 { return k.hash() >> t.shift }

func (t *keyTable) size() int64 { return 8*int64(cap(t.keys)) + 4*int64(len(t.starts)) }

// The hash of a string is its value as a number in this base, modulo 2⁶⁴, and then scrambled.
const hashBase = 0x9E3779B97F4A7C15

func scramble(value uint64) uint32 {
	value ^= value >> 29
	return uint32(value * 0xD6E8FEB86659FD93 >> 32)
}

// seed returns what tells the keys of one piece of a group from all others.
func seed(group, piece int) uint64 {
	return uint64(group*MaxHashedErrors+piece+1) * 0xC2B2AE3D27D4EB4F
}

func hashOf(symbols []byte) uint32 {
	var value uint64
	for _, s := range symbols {
		value = value*hashBase + uint64(s)
	}
	return scramble(value)
}

// A hasher hashes what deletions leave of a string, each in O(1) time, from the values of its prefixes.
type hasher struct {
	symbols     []byte
	prefixes    []uint64
	powers      []uint64 // of hashBase
	seed        uint64
	least, most int // deletions
	keys        []key
}

// appendKeys appends a key, without a target, for each string that takes from least to most
// deletions from symbols. There may be no more than three.
func (h *hasher) appendKeys(dst []key, seed uint64, symbols []byte, least, most int) []key {
	if h.powers == nil {
		h.powers = []uint64{1}
	}
	for len(h.powers) <= len(symbols) {
		h.powers = append(h.powers, h.powers[len(h.powers)-1]*hashBase)
	}
	h.prefixes = slices.Grow(h.prefixes[:0], len(symbols)+1)[:len(symbols)+1]
	var value uint64
	for i, s := range symbols {
		value = value*hashBase + uint64(s)
		h.prefixes[i+1] = value
	}

	h.symbols = symbols
	h.seed = seed
	h.least, h.most = least, most
	h.keys = dst
	h.addKeys(0, 0, 0)
	return h.keys
}

// extend returns the value of a string with symbols[from:to] added to its end.
func (h *hasher) extend(value uint64, from, to int) uint64 {
	return (value-h.prefixes[from])*h.powers[to-from] + h.prefixes[to]
}

// addKeys adds the keys that start with a string of some value, which so many deletions have
// left of symbols[:from].
func (h *hasher) addKeys(value uint64, from, deletions int) {
	end := len(h.symbols)
	if deletions >= h.least {
		h.add(h.extend(value, from, end), deletions)
	}
	if deletions == h.most {
		return
	}
	for i := from; i < end; i++ {
		if i > from && h.symbols[i] == h.symbols[i-1] { // it leaves the same as deleting that one
			continue
		}
		kept := h.extend(value, from, i)
		if deletions+1 == h.most { // most keys come from here, which spares them a call
			h.add(h.extend(kept, i+1, end), h.most)
		} else {
			h.addKeys(kept, i+1, deletions+1)
		}
	}
}

func (h *hasher) add(value uint64, deletions int) {
	h.keys = append(h.keys, newKey(scramble(value+h.seed), deletions, 0))
}

// deletionCount returns the ways to delete from least to most of so many symbols.
func deletionCount(length, least, most int) (count int64) {
	ways := int64(1)
	for deletions := range min(most, length) + 1 {
		if deletions >= least {
			count += ways
		}
		ways = ways * int64(length-deletions) / int64(deletions+1)
	}
	return count
}
