package scheme

import (
	"encoding/binary"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/pieces"
)

// A Query is a pattern, or a piece of one, ready for a Searcher. It is immutable.
type Query struct {
	ID int // the caller's

	start, length int // of the piece
	swaps         bool
	searches      []*leg
	// The piece as read towards each side, after a margin for the band.
	sets  [2][]uint64 // each character's symbols, as Index.Extend wants them
	masks [2][]uint64 // for each symbol, a bit for each character that it matches
	words int         // of masks, for each symbol
}

const margin = MaxErrors + 1

// equal returns a bit for each character that the symbol matches, from pos-margin on.
func (q *Query) equal(side Side, symbol byte, pos int) uint64 {
	row := q.masks[side][int(symbol)*q.words+pos/64:]
	shift := uint(pos) % 64
	return row[0]>>shift | row[1]<<1<<(63-shift)
}

// A Compiler makes queries, and shares tables among those of one shape.
// It is not safe for concurrent use.
type Compiler struct {
	Symbols int // the size of the index's alphabet
	Mode    kernel.Mode

	shapes map[string][]*leg
	tables []uint64 // the memory of the latest queries, and room for more
}

// Recycle lets later queries have the memory of those so far, which must no longer be used.
func (c *Compiler) Recycle() { c.tables = c.tables[:0] }

// words returns so many, all zero.
func (c *Compiler) words(n int) []uint64 {
	used := len(c.tables)
	if used+n > cap(c.tables) { // the queries so far keep the old array
		c.tables = make([]uint64, 0, 2*used+n)
		used = 0
	}
	c.tables = c.tables[:used+n]
	clear(c.tables[used:])
	return c.tables[used:]
}

// Compile appends the queries for a pattern with at most k errors. Each character is given
// as the symbols that it matches, and there must be more than k.
func (c *Compiler) Compile(dst []*Query, id int, pattern [][]byte, k int) []*Query {
	whole := pieces.Pattern{Length: len(pattern), Errors: k}
	for piece := range whole.Cut(k/(MaxErrors+1) + 1) {
		dst = append(dst, c.query(id, pattern, piece.Start, evenCuts(piece)))
	}
	return dst
}

// evenCuts returns the edges of a piece's parts, counted from its start.
func evenCuts(piece pieces.Piece) []int {
	cuts := make([]int, 1, piece.Errors+2)
	for part := range (pieces.Pattern{Length: piece.Len(), Errors: piece.Errors}).Exact() {
		cuts = append(cuts, part.End)
	}
	return cuts
}

// query returns the query for the piece of pattern that has these cuts after start.
func (c *Compiler) query(id int, pattern [][]byte, start int, cuts []int) *Query {
	length := cuts[len(cuts)-1]
	q := &Query{
		ID:       id,
		start:    start,
		length:   length,
		swaps:    c.Mode == kernel.Damerau,
		searches: c.searches(cuts),
		words:    (length+2*margin)/64 + 2,
	}
	c.allocate(q)
	for i, symbols := range pattern[start:][:length] {
		q.allow(i, symbols)
		// A swap across a cut would be an error in two parts, so it is let through for free.
		if q.swaps && start+i > 0 && slices.Contains(cuts, i) {
			q.allow(i, pattern[start+i-1])
		}
		if q.swaps && start+i+1 < len(pattern) && slices.Contains(cuts, i+1) {
			q.allow(i, pattern[start+i+1])
		}
	}
	return q
}

// allocate makes the sets and masks of a query.
func (c *Compiler) allocate(q *Query) {
	sets := q.length + 3*margin
	masks := c.Symbols * q.words
	memory := c.words(2 * (sets + masks))
	for side := range q.sets {
		q.sets[side] = memory[:sets]
		q.masks[side] = memory[sets:][:masks]
		memory = memory[sets+masks:]
	}
}

// allow lets character i of the piece match the symbols.
func (q *Query) allow(i int, symbols []byte) {
	for side, pos := range [2]int{Right: i, Left: q.length - 1 - i} {
		bit := pos + margin
		for _, s := range symbols {
			q.sets[side][pos+MaxErrors] |= 1 << (s % 64)
			q.masks[side][int(s)*q.words+bit/64] |= 1 << (bit % 64)
		}
	}
}

// searches returns the first leg of each search for parts with these edges.
func (c *Compiler) searches(cuts []int) []*leg {
	var key []byte
	for _, cut := range cuts {
		key = binary.AppendUvarint(key, uint64(cut))
	}
	searches, known := c.shapes[string(key)]
	if !known {
		for _, s := range schemes[len(cuts)-2] {
			searches = append(searches, s.legs(cuts, c.Mode))
		}
		if c.shapes == nil {
			c.shapes = map[string][]*leg{}
		}
		c.shapes[string(key)] = searches
	}
	return searches
}
