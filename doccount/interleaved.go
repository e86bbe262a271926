package doccount

import (
	"fmt"
	"math/bits"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/store/container"
)

// interleaved has, for each row, how much it shares with the last row of its document. That is less than
// the pattern's length just for a document's first occurrence. The values are in a wavelet matrix, top
// bit first, and among similar documents they come in long runs.
type interleaved struct {
	levels []succinct.Encoded
	zeros  []int64 // of each level
}

func newInterleaved(values []int32) *interleaved {
	var all int32
	for _, v := range values {
		all |= v
	}
	m := new(interleaved)
	high := make([]int32, 0, len(values))
	for bit := bits.Len32(uint32(all)) - 1; bit >= 0; bit-- {
		// Write this bit of each value, and move those that have it behind the others.
		var w succinct.Writer
		low := values[:0]
		high = high[:0]
		for _, v := range values {
			isSet := v>>bit&1 != 0
			w.Bit(isSet)
			if isSet {
				high = append(high, v)
			} else {
				low = append(low, v)
			}
		}
		copy(values[len(low):], high)
		m.levels = append(m.levels, succinct.Encode(&w, succinct.RunLength))
		m.zeros = append(m.zeros, int64(len(low)))
	}
	return m
}

// count returns how many values in the range are less than length.
func (m *interleaved) count(from, to, length int) (smaller int) {
	if length>>len(m.levels) > 0 {
		return to - from
	}
	// The range holds the values that agree with length in the bits so far.
	for level := 0; level < len(m.levels) && from < to; level++ {
		onesAtFrom, _ := m.levels[level].Rank(from)
		onesAtTo, _ := m.levels[level].Rank(to)
		from -= onesAtFrom
		to -= onesAtTo
		bit := len(m.levels) - 1 - level
		if length>>bit&1 != 0 {
			smaller += to - from
			from = int(m.zeros[level]) + onesAtFrom
			to = int(m.zeros[level]) + onesAtTo
		}
	}
	return smaller
}

func (m *interleaved) parts(c container.Codec) {
	container.Slice(c, "zeros", &m.zeros)
	c.Require(len(m.zeros) <= 31, "zeros")
	if c.Opening() {
		m.levels = make([]succinct.Encoded, len(m.zeros))
	}
	for i := range m.levels {
		m.levels[i].Parts(c.In(fmt.Sprint("level", i)))
	}
}
