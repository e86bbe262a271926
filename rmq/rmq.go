// Package rmq answers questions about a range of an array after linear preprocessing:
// where its minimum is, which values are within a bound, and which distinct values it has
// (Maaß 2006, section 2.3.2). Ranges are half-open.
package rmq

import (
	"cmp"
	"iter"
	"math/bits"
)

// The array is cut into blocks of eight, the blocks' minima into blocks again, three
// times over. A block is stored as the shape of its Cartesian tree, and a sparse table
// covers what is left: n/512 values, so O(n) bits for any n that fits in memory.
const levels = 3

// A shape is the Cartesian tree of a block, as the right spine that the tree has after
// each insertion. Spine j is a mask of the j earlier elements that are on it.
type shape uint32

// min returns the leftmost minimum of the elements i to j inclusive: the highest node
// on spine j that is not left of i.
func (s shape) min(i, j int) int {
	earlier := uint(s) >> spineOffset(j) & (1<<j - 1)
	spine := earlier | 1<<j
	return i + bits.TrailingZeros(spine>>i)
}

// spineOffset returns the bit of a shape at which spine j starts.
func spineOffset(j int) int { return j * (j - 1) / 2 }

// A Table finds range minima. Beside the array it takes less than 0.8 bytes an element.
// It is safe for concurrent use.
type Table[T cmp.Ordered] struct {
	values []T
	shapes [levels][]shape
	sparse [][]uint32 // [h][i] is the top-level element with the minimum of the 2<<h from i on
}

// New preprocesses values in O(n) time. They must not change afterwards, nor hold a NaN.
func New[T cmp.Ordered](values []T) *Table[T] {
	t := &Table[T]{values: values}
	for level := range t.shapes {
		t.shapes[level], values = blockShapes(values)
	}
	for width := 2; width <= len(values); width *= 2 {
		t.sparse = append(t.sparse, t.sparseRow(values, width))
	}
	return t
}

// sparseRow returns the next row of the sparse table, given the values of the top level.
func (t *Table[T]) sparseRow(top []T, width int) []uint32 {
	height := len(t.sparse)
	row := make([]uint32, len(top)-width+1)
	for i := range row {
		left := t.sparseAt(height, i)
		right := t.sparseAt(height, i+width/2)
		if top[right] < top[left] {
			row[i] = uint32(right)
		} else {
			row[i] = uint32(left)
		}
	}
	return row
}

// blockShapes returns the shape and the minimum of each block.
func blockShapes[T cmp.Ordered](values []T) (shapes []shape, minima []T) {
	blocks := (len(values) + 7) / 8
	shapes = make([]shape, blocks)
	minima = make([]T, blocks)
	for b := range shapes {
		block := values[8*b : min(8*b+8, len(values))]
		var spine uint
		for j, v := range block {
			// The spine's values ascend, and v displaces those that are greater.
			for spine != 0 && block[bits.Len(spine)-1] > v {
				spine &^= 1 << (bits.Len(spine) - 1)
			}
			shapes[b] |= shape(spine << spineOffset(j))
			spine |= 1 << j
		}
		minima[b] = block[bits.TrailingZeros(spine)]
	}
	return shapes, minima
}

// sparseAt returns the top-level element with the minimum of the 1<<height from i on.
func (t *Table[T]) sparseAt(height, i int) int {
	if height == 0 {
		return i
	}
	return int(t.sparse[height-1][i])
}

// descend returns the index of the minimum that element i of a level stands for.
// That element must stand for a full block.
func (t *Table[T]) descend(level, i int) int {
	for level--; level >= 0; level-- {
		i = 8*i + t.shapes[level][i].min(0, 7)
	}
	return i
}

// Min returns the index of the leftmost minimum of values[from:to] in O(1) time,
// or -1 if the range is empty.
func (t *Table[T]) Min(from, to int) int {
	best := -1
	offer := func(level, i int) {
		i = t.descend(level, i)
		if best < 0 || t.values[i] < t.values[best] || i < best && t.values[i] == t.values[best] {
			best = i
		}
	}
	from, to = max(from, 0), min(to, len(t.values))
	// Each level answers for the blocks at the two ends, and leaves those between to the next.
	for level := 0; level < levels && from < to; level++ {
		shapes := t.shapes[level]
		first, last := from/8, (to-1)/8
		if first == last {
			offer(level, 8*first+shapes[first].min(from%8, (to-1)%8))
			return best
		}
		offer(level, 8*first+shapes[first].min(from%8, 7))
		offer(level, 8*last+shapes[last].min(0, (to-1)%8))
		from, to = first+1, last
	}
	if from < to { // two spans of the sparse table, which may overlap
		height := bits.Len(uint(to-from)) - 1
		offer(levels, t.sparseAt(height, from))
		offer(levels, t.sparseAt(height, to-1<<height))
	}
	return best
}

// A range this short is faster to read than to query, and costs O(1) all the same.
const shortRange = 32

// A split is an index whose value is within the bound, and the end of the range that it lay in.
type split struct{ index, to int }

// AtMost yields, in order, the indices in [from, to) whose values are at most bound.
// It takes O(1) time for each.
func (t *Table[T]) AtMost(from, to int, bound T) iter.Seq[int] {
	return func(yield func(int) bool) {
		from, to := max(from, 0), min(to, len(t.values))
		// A range is split at its minimum, and the left part is done first. What remains to be
		// done is [from, to) and then, last first, each pending index and the part right of it.
		pending := make([]split, 0, 16)
		for {
			if to-from > shortRange {
				least := t.Min(from, to)
				if t.values[least] <= bound {
					pending = append(pending, split{least, to})
					to = least
					continue
				}
				from = to
			}
			for i := from; i < to; i++ {
				if t.values[i] <= bound && !yield(i) {
					return
				}
			}
			if len(pending) == 0 {
				return
			}
			next := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if !yield(next.index) {
				return
			}
			from, to = next.index+1, next.to
		}
	}
}

// Size returns the bytes that the table takes beside the array.
func (t *Table[T]) Size() (bytes int64) {
	for _, shapes := range t.shapes {
		bytes += 4 * int64(len(shapes))
	}
	for _, row := range t.sparse {
		bytes += 4 * int64(len(row))
	}
	return bytes
}
