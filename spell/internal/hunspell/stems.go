package hunspell

import (
	"hash/maphash"
	"math/bits"

	"github.com/approx/approx/internal/machine/memory"
)

// A stem is a line of the .dic file.
type stem struct {
	word string
	*flagSet
	next int32 // the number, from 1, of the next stem in the same bucket, or 0
	// forCapitals is set in a stem that is not in the file, and serves only words all in capitals.
	forCapitals bool
}

// A stemTable is a hash table with chains. It is filled on every run, so it allocates nothing
// for a stem. Homonyms, the stems with the same word, keep the order of the file.
type stemTable struct {
	all     []stem
	buckets []int32 // the number, from 1, of each bucket's first stem, or 0
	seed    maphash.Seed
}

// newStemTable indexes stems. Linking them last to first walks no chain, so the cache misses of one
// stem need not wait for those of the one before.
func newStemTable(stems []stem) stemTable {
	t := stemTable{
		all:     stems,
		buckets: memory.Make[int32](1 << bits.Len(uint(len(stems)))),
		seed:    maphash.MakeSeed(),
	}
	for i := len(stems) - 1; i >= 0; i-- {
		t.link(i)
	}
	return t
}

func (t *stemTable) bucket(word string) *int32 {
	return &t.buckets[maphash.String(t.seed, word)&uint64(len(t.buckets)-1)]
}

// link makes a stem the first of its bucket.
func (t *stemTable) link(i int) {
	bucket := t.bucket(t.all[i].word)
	t.all[i].next = *bucket
	*bucket = int32(i + 1)
}

// add puts s before its homonyms.
func (t *stemTable) add(s stem) {
	t.all = append(t.all, s)
	t.link(len(t.all) - 1)
}

// find returns the first stem that is spelt as word, or nil.
func (t *stemTable) find(word string) *stem { return t.findFrom(*t.bucket(word), word) }

// homonym returns the next stem that is spelt as s, or nil.
func (t *stemTable) homonym(s *stem) *stem { return t.findFrom(s.next, s.word) }

func (t *stemTable) findFrom(number int32, word string) *stem {
	for number != 0 {
		s := &t.all[number-1]
		if s.word == word {
			return s
		}
		number = s.next
	}
	return nil
}
