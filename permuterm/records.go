package permuterm

import (
	"iter"
	"slices"
)

// Records are pairs of strings, such as names and surnames, that can be found by a prefix of each. The
// second is indexed backwards after the first, which makes that one pattern with a star in the middle.
// Records are immutable and safe for concurrent use, and the zero value has none.
type Records struct{ rings rings }

// NewRecords returns the index of some records, in any order and perhaps repeated.
func NewRecords(records [][2]string, opt Options) (*Records, error) {
	symbols := 2 * int64(len(records))
	for _, record := range records {
		symbols += int64(len(record[0]) + len(record[1]))
	}
	err := checkSize(symbols)
	if err != nil {
		return nil, err
	}
	words := make([][]int32, len(records))
	for i, record := range records {
		word := appendSymbols([]int32{joint}, record[0])
		word = append(word, divider)
		second := len(word)
		word = appendSymbols(word, record[1])
		slices.Reverse(word[second:])
		words[i] = word
	}
	slices.SortFunc(words, slices.Compare)
	words = slices.CompactFunc(words, slices.Equal)
	return &Records{newRings(slices.Concat(words...), len(words), opt)}, nil
}

func (r *Records) find(first, second string) rows {
	symbols := appendSymbols([]uint16(nil), second)
	slices.Reverse(symbols)
	symbols = append(symbols, joint)
	symbols = appendSymbols(symbols, first)
	return r.rings.find(symbols)
}

// Count returns the number of records that Match yields, in O(m) time.
func (r *Records) Count(first, second string) int { return r.find(first, second).len() }

// Match yields the records whose fields start with first and second, in the order of their first fields.
func (r *Records) Match(first, second string) iter.Seq[[2]string] {
	return func(yield func([2]string) bool) {
		for _, number := range r.rings.words(r.find(first, second)) {
			// Read from the end, the second field comes first and the right way round.
			read := r.rings.word(number)
			slices.Reverse(read[1])
			if !yield([2]string{string(read[1]), string(read[0])}) {
				return
			}
		}
	}
}
