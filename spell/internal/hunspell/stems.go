package hunspell

import (
	"hash/maphash"
	"math/bits"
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

func newStemTable(size int) stemTable {
	return stemTable{
		all:     make([]stem, 0, size),
		buckets: make([]int32, 2<<bits.Len(uint(size))),
		seed:    maphash.MakeSeed(),
	}
}

func (t *stemTable) bucket(word string) *int32 {
	return &t.buckets[maphash.String(t.seed, word)&uint64(len(t.buckets)-1)]
}

func (t *stemTable) add(s stem) {
	t.all = append(t.all, s)
	link := t.bucket(s.word)
	for *link != 0 {
		link = &t.all[*link-1].next
	}
	*link = int32(len(t.all))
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
