package rmq

import "iter"

// Colors list the distinct values of a range (Muthukrishnan 2002). They take under five
// bytes an element, do not keep the array, and are safe for concurrent use.
type Colors struct {
	// One more than the index of the previous element of the same colour, or 0.
	previous *Table[uint32]
}

// NewColors preprocesses n < 2³² elements in O(n + colors) time. Color gives element i's
// colour, in [0, colors), and is called once for each, in order.
func NewColors(n, colors int, color func(i int) int) *Colors {
	previous, latest := make([]uint32, n), make([]uint32, colors)
	for i := range previous {
		c := color(i)
		previous[i], latest[c] = latest[c], uint32(i+1)
	}
	return &Colors{New(previous)}
}

// Distinct yields, in order, the first index of each colour in [from, to). It takes O(1)
// time for each.
func (c *Colors) Distinct(from, to int) iter.Seq[int] {
	return c.previous.AtMost(from, to, uint32(max(from, 0)))
}

// Size returns the bytes that the structure takes.
func (c *Colors) Size() int { return 4*len(c.previous.values) + c.previous.Size() }
