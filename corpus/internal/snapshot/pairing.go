package snapshot

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/approx/approx/corpus/internal/index"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/internal/text/decode"
)

// A pairing says what an index knows of the files of a tree. A position is that of a file in the tree.
type pairing struct {
	indexKey string  // the tree's key in the index, which differs if they have moved together
	numbers  []int32 // by position: the file's record, or NotIndexed

	indexed []int32 // the positions that have a record; both lists are in one order, so their numbers rise
	always  []int32 // the positions that every search has to read, or to warn of
	unknown int     // how many files the index lacks, or has in another state
	toScan  int64   // see ToScan
}

// NotIndexed is the number of a file that the index lacks, or has with another stamp.
const NotIndexed = -1

// WithIndex returns the snapshot paired with another index, which must be open for index.ManySearches.
func (s *Snapshot) WithIndex(x *index.Index) *Snapshot {
	if !decode.SameEncoding(x.Files.Encoding, s.Files.Encoding) { // it holds other text for the same bytes
		x = nil
	}
	paired := &Snapshot{Options: s.Options, Index: x, inputs: s.inputs}
	for _, old := range s.trees {
		t := &tree{path: old.path, key: old.key, files: old.files}
		t.pair(x)
		paired.trees = append(paired.trees, t)
	}
	return paired
}

// Unindexed returns the number of files that the index lacks, or has in another state.
func (s *Snapshot) Unindexed() (n int) {
	for _, t := range s.trees {
		n += t.unknown
	}
	return n
}

// pair fills in the pairing of a new tree.
func (t *tree) pair(x *index.Index) {
	if x != nil {
		t.indexKey, _ = x.KeyOf(t.path) // a path that is not there has no files to look up
	}
	t.appendNumbers(x)
	t.classify(x)
}

// appendNumbers looks up the files that have no number yet.
func (t *tree) appendNumbers(x *index.Index) {
	guess := 0
	for _, f := range t.files[len(t.numbers):] {
		number := int32(NotIndexed)
		if x != nil && f.Err == nil {
			record, known := x.Find(t.indexKey+f.below, guess)
			if known && x.Records.At(record).Stamp == f.stamp {
				number = int32(record)
			}
			guess = record + 1
		}
		t.numbers = append(t.numbers, number)
	}
}

// classify derives the rest of a pairing from its numbers.
func (t *tree) classify(x *index.Index) {
	t.indexed = make([]int32, 0, len(t.numbers))
	for position, number := range t.numbers {
		if number == NotIndexed {
			t.always = append(t.always, int32(position))
			if t.files[position].Err == nil {
				t.unknown++
			}
			t.toScan += t.files[position].stamp.Size + bytesPerOpening
			continue
		}
		t.indexed = append(t.indexed, int32(position))
		flags := x.Records.At(int(number)).Flags
		if !flags.Has(index.Indexed) || flags.Warnings() != 0 {
			t.always = append(t.always, int32(position))
		}
		if !flags.Has(index.Indexed) && (t.files[position].Named || !flags.Has(index.Binary)) {
			t.toScan += t.files[position].stamp.Size + bytesPerOpening
		}
	}
}

// Opening a file takes about as long as scanning so many bytes.
const bytesPerOpening = 16 << 10

// ToScan returns about how many bytes each search has to read, whatever the index says.
func (s *Snapshot) ToScan() (bytes int64) {
	for _, t := range s.trees {
		bytes += t.toScan
	}
	return bytes
}

// All yields each file that a filter lets through, in the order of a walk, with its number in the index.
func (s *Snapshot) All(filter *walk.Options) iter.Seq2[*File, int] {
	return s.among(filter, func(t *tree) iter.Seq[int32] {
		return func(yield func(int32) bool) {
			for position := range int32(len(t.files)) {
				if !yield(position) {
					return
				}
			}
		}
	})
}

// Proposed is All for the files with some numbers, and those that the index cannot answer for. Its time
// does not depend on how many others there are.
func (s *Snapshot) Proposed(filter *walk.Options, numbers []int) iter.Seq2[*File, int] {
	return s.among(filter, func(t *tree) iter.Seq[int32] {
		positions := slices.Clone(t.always)
		byNumber := func(position int32, number int) int { return cmp.Compare(int(t.numbers[position]), number) }
		for _, number := range numbers {
			i, found := slices.BinarySearchFunc(t.indexed, number, byNumber)
			if found {
				positions = append(positions, t.indexed[i])
			}
		}
		slices.Sort(positions)
		return slices.Values(slices.Compact(positions))
	})
}

func (s *Snapshot) among(filter *walk.Options, pick func(*tree) iter.Seq[int32]) iter.Seq2[*File, int] {
	return func(yield func(*File, int) bool) {
		for _, t := range s.trees {
			keeps := filter.Keeper(t.path)
			for position := range pick(t) {
				f := t.files[position]
				isLeftOut := f.below != "" && !keeps(strings.TrimPrefix(f.below, "/"))
				if !isLeftOut && !yield(f, int(t.numbers[position])) {
					return
				}
			}
		}
	}
}
