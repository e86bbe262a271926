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
	zeros  []int64
}

func newInterleaved(values []int32) *interleaved {
	var all int32
	for _, v := range values {
		all |= v
	}
	m, high := new(interleaved), make([]int32, 0, len(values))
	for bit := bits.Len32(uint32(all)) - 1; bit >= 0; bit-- {
		var w succinct.Writer
		low := values[:0]
		high = high[:0]
		for _, v := range values {
			if w.Bit(v>>bit&1 != 0); v>>bit&1 != 0 {
				high = append(high, v)
			} else {
				low = append(low, v)
			}
		}
		copy(values[len(low):], high)
		m.levels, m.zeros = append(m.levels, succinct.Encode(&w, succinct.RunLength)), append(m.zeros, int64(len(low)))
	}
	return m
}

func (m *interleaved) count(from, to, length int) (smaller int) {
	if length>>len(m.levels) > 0 {
		return to - from
	}
	for level := 0; level < len(m.levels) && from < to; level++ {
		a, _ := m.levels[level].Rank(from)
		b, _ := m.levels[level].Rank(to)
		if zeros := int(m.zeros[level]); length>>(len(m.levels)-1-level)&1 != 0 {
			smaller, from, to = smaller+to-from-(b-a), zeros+a, zeros+b
		} else {
			from, to = from-a, to-b
		}
	}
	return smaller
}

func (m *interleaved) parts(c container.Codec) {
	if container.Slice(c, "zeros", &m.zeros); c.Opening() {
		m.levels = make([]succinct.Encoded, len(m.zeros))
	}
	for i := range m.levels {
		m.levels[i].Parts(c.In(fmt.Sprint("level", i)))
	}
}
