package rmq

import (
	"iter"
	"math"
	"sync"

	"github.com/approx/approx/internal/store/container"
)

// Colors list the distinct values of a range (Muthukrishnan 2002): they are the elements whose previous
// one of the same colour lies before the range. Colors do not keep the array, and are safe for concurrent use.
type Colors struct {
	step int
	// For each block, the least of: one more than the index of an element's previous one, or 0.
	previous container.Array[uint32]
	table    func() *Table[uint32]
}

// NewColors preprocesses n < 2³² elements in O(n + colors) time, into under 5/step bytes each. Color gives
// element i's colour, in [0, colors), and is called once for each, in order. A step below 1 is 1.
func NewColors(n, colors, step int, color func(i int) int) *Colors {
	step = max(step, 1)
	previous := make([]uint32, (n+step-1)/step)
	latest := make([]uint32, colors) // one more than the last index of each colour so far
	for block := range previous {
		previous[block] = math.MaxUint32
		for i := block * step; i < min(block*step+step, n); i++ {
			c := color(i)
			previous[block] = min(previous[block], latest[c])
			latest[c] = uint32(i + 1)
		}
	}
	c := &Colors{step: step, previous: container.Of(previous)}
	c.prepare()
	return c
}

// prepare has the table built when it is first needed.
func (c *Colors) prepare() {
	c.table = sync.OnceValue(func() *Table[uint32] { return New(c.previous.All()) })
}

// Distinct yields, in order, the first index of each colour in [from, to). It takes O(step) time for
// each. With a step above 1 it also yields the indices that share a block with one of those, or with an end.
func (c *Colors) Distinct(from, to int) iter.Seq[int] {
	return func(yield func(int) bool) {
		from := max(from, 0)
		firstBlock := from / c.step
		endBlock := (to + c.step - 1) / c.step
		for block := range c.table().AtMost(firstBlock, endBlock, uint32(from)) {
			for i := max(block*c.step, from); i < min(block*c.step+c.step, to); i++ {
				if !yield(i) {
					return
				}
			}
		}
	}
}

// Size returns the bytes that the structure takes.
func (c *Colors) Size() int64 { return 4*int64(c.previous.Len()) + c.table().Size() }

// Parts declares the structure to the file formats of this module. Others cannot call it.
func (c *Colors) Parts(codec container.Codec) {
	container.Number(codec, "step", &c.step, math.MaxInt32)
	codec.Require(c.step > 0, "step")
	container.Part(codec, "previous", &c.previous)
	if codec.Opening() {
		c.prepare()
	}
}
