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
	spine := uint(s)>>(j*(j-1)/2)&(1<<j-1) | 1<<j
	return i + bits.TrailingZeros(spine>>i)
}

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
		row := make([]uint32, len(values)-width+1)
		for i := range row {
			left, right := t.sparseAt(len(t.sparse), i), t.sparseAt(len(t.sparse), i+width/2)
			if row[i] = uint32(left); values[right] < values[left] {
				row[i] = uint32(right)
			}
		}
		t.sparse = append(t.sparse, row)
	}
	return t
}

func blockShapes[T cmp.Ordered](values []T) (shapes []shape, minima []T) {
	shapes, minima = make([]shape, (len(values)+7)/8), make([]T, (len(values)+7)/8)
	for b := range shapes {
		block := values[8*b : min(8*b+8, len(values))]
		var spine uint
		for j, v := range block {
			for spine != 0 && block[bits.Len(spine)-1] > v {
				spine &^= 1 << (bits.Len(spine) - 1)
			}
			shapes[b] |= shape(spine << (j * (j - 1) / 2))
			spine |= 1 << j
		}
		minima[b] = block[bits.TrailingZeros(spine)]
	}
	return shapes, minima
}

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
		if i = t.descend(level, i); best < 0 || t.values[i] < t.values[best] || i < best && t.values[i] == t.values[best] {
			best = i
		}
	}
	from, to = max(from, 0), min(to, len(t.values))
	for level := 0; level < levels && from < to; level++ {
		shapes, first, last := t.shapes[level], from/8, (to-1)/8
		if first == last {
			offer(level, 8*first+shapes[first].min(from%8, (to-1)%8))
			return best
		}
		offer(level, 8*first+shapes[first].min(from%8, 7))
		offer(level, 8*last+shapes[last].min(0, (to-1)%8))
		from, to = first+1, last
	}
	if from < to {
		height := bits.Len(uint(to-from)) - 1
		offer(levels, t.sparseAt(height, from))
		offer(levels, t.sparseAt(height, to-1<<height))
	}
	return best
}

// A range this short is faster to read than to query, and costs O(1) all the same.
const shortRange = 32

// AtMost yields, in order, the indices in [from, to) whose values are at most bound.
// It takes O(1) time for each.
func (t *Table[T]) AtMost(from, to int, bound T) iter.Seq[int] {
	return func(yield func(int) bool) {
		from, to := max(from, 0), min(to, len(t.values))
		// Each entry is a hit that is still to be yielded and the end of the range it split.
		pending := make([][2]int, 0, 16)
		for {
			if to-from > shortRange {
				if i := t.Min(from, to); t.values[i] <= bound {
					pending, to = append(pending, [2]int{i, to}), i
					continue
				}
				from = to
			}
			for ; from < to; from++ {
				if t.values[from] <= bound && !yield(from) {
					return
				}
			}
			last := len(pending) - 1
			if last < 0 || !yield(pending[last][0]) {
				return
			}
			from, to, pending = pending[last][0]+1, pending[last][1], pending[:last]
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
