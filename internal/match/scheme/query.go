package scheme

import (
	"encoding/binary"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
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
	words int
}

const margin = MaxErrors + 1

// equal returns a bit for each character that the symbol matches, from pos-margin on.
func (q *Query) equal(side Side, symbol byte, pos int) uint64 {
	row := q.masks[side][int(symbol)*q.words+pos/64:]
	return row[0]>>(uint(pos)%64) | row[1]<<1<<(63-uint(pos)%64)
}

// A Compiler makes queries, and shares tables among those of one shape.
// It is not safe for concurrent use.
type Compiler struct {
	Symbols int // the size of the index's alphabet
	Mode    kernel.Mode
	// Cut, if set, returns the n+1 edges of n non-empty parts of pattern[from:to],
	// counted from the piece's start. By default the parts are equal.
	Cut func(from, to, n int) []int

	shapes map[string][]*leg
}

// Compile appends the queries for a pattern with at most k errors. Each character is given
// as the symbols that it matches, and there must be more than k.
func (c *Compiler) Compile(dst []*Query, id int, pattern [][]byte, k int) []*Query {
	pieces := k/(MaxErrors+1) + 1
	// A piece with s shares may have s−1 errors, and the shares add up to k+1.
	for shares, i := 0, 0; i < pieces; i++ {
		n := (k + 1 + i) / pieces
		from, to := shares*len(pattern)/(k+1), (shares+n)*len(pattern)/(k+1)
		cuts := make([]int, n+1)
		for p := range cuts {
			cuts[p] = p * (to - from) / n
		}
		if c.Cut != nil {
			cuts = c.Cut(from, to, n)
		}
		dst, shares = append(dst, c.piece(id, pattern, from, cuts)), shares+n
	}
	return dst
}

func (c *Compiler) piece(id int, pattern [][]byte, start int, cuts []int) *Query {
	length := cuts[len(cuts)-1]
	q := &Query{ID: id, start: start, length: length, swaps: c.Mode == kernel.Damerau, searches: c.searches(cuts), words: (length+2*margin)/64 + 2}
	sets, masks := length+3*margin, c.Symbols*q.words
	memory := make([]uint64, 2*(sets+masks))
	for side := range q.sets {
		q.sets[side], q.masks[side], memory = memory[:sets], memory[sets:][:masks], memory[sets+masks:]
	}
	allow := func(i int, symbols []byte) {
		for side, pos := range [2]int{Right: i, Left: length - 1 - i} {
			for _, s := range symbols {
				q.sets[side][pos+MaxErrors] |= 1 << (s % 64)
				q.masks[side][int(s)*q.words+(pos+margin)/64] |= 1 << ((pos + margin) % 64)
			}
		}
	}
	for i, symbols := range pattern[start:][:length] {
		allow(i, symbols)
		// A swap across a cut would be an error in two parts, so it is let through for free.
		if q.swaps && start+i > 0 && slices.Contains(cuts, i) {
			allow(i, pattern[start+i-1])
		}
		if q.swaps && start+i+1 < len(pattern) && slices.Contains(cuts, i+1) {
			allow(i, pattern[start+i+1])
		}
	}
	return q
}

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
