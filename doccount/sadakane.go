package doccount

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/store/container"
)

// sadakane is the document counter of Sadakane (2007), with the filters of Gagie and others (2015).
//
// A pattern's occurrences are a range of rows, and between each two neighbouring rows lies a border.
// Every occurrence but the first in its document is a repeat. Building assigns each repeat to a border,
// in such a way that the repeats of any pattern lie on the borders inside its range. The number of repeats
// on a border is its excess. So
//
//	documents = borders + 1 − the sum of their excesses.
//
// The excesses are stored in unary, each as a one and then so many zeros. Their sum over any range
// takes two selects. Up to three filters shorten that vector, at two ranks each. A filter has a bit
// for each border that the filters before it have kept.
type sadakane struct {
	has     vectorSet
	vectors [vectorCount]succinct.Encoded
}

// The vectors of the counter.
const (
	// mixedFilter keeps the borders whose node has several documents. Inside any other node the
	// borders and their excesses cancel out.
	mixedFilter = iota
	// onesFilter marks the borders of excess 1. It keeps them, with an excess of 0.
	onesFilter
	// largeFilter keeps the borders whose excess is still not 0.
	largeFilter
	// unary has the excesses of the borders that are left, and a last one to end them.
	unary
	vectorCount
)

var vectorNames = [vectorCount]string{"mixed", "ones", "large", "excesses"}

// A vectorSet says which vectors a variant of the counter has.
type vectorSet [vectorCount]bool

func (o Options) vectors() vectorSet {
	return vectorSet{mixedFilter: o.Prune, onesFilter: o.Ones, largeFilter: o.Zeros, unary: true}
}

// leastExcess returns the smallest excess that can pass the filters. It is taken off each one in unary.
func (has vectorSet) leastExcess() int {
	switch {
	case !has[largeFilter]:
		return 0
	case has[onesFilter]:
		return 2
	}
	return 1
}

// writeVectors returns the bits of a variant. Pure has the borders whose node has only one document.
func writeVectors(excesses []int32, pure *bitset.BitSet, has vectorSet) *[vectorCount]succinct.Writer {
	bits := new([vectorCount]succinct.Writer)
	least := has.leastExcess()
	for border, excess := range excesses {
		if has[mixedFilter] {
			mixed := !pure.Test(uint(border))
			bits[mixedFilter].Bit(mixed)
			if !mixed {
				continue
			}
		}
		if has[onesFilter] {
			bits[onesFilter].Bit(excess == 1)
			if excess == 1 {
				excess = 0
			}
		}
		if has[largeFilter] {
			bits[largeFilter].Bit(excess > 0)
			if excess == 0 {
				continue
			}
		}
		bits[unary].Bit(true)
		bits[unary].Zeros(int(excess) - least)
	}
	bits[unary].Bit(true)
	return bits
}

func newSadakane(excesses []int32, pure *bitset.BitSet, opt Options) *sadakane {
	s := &sadakane{has: opt.vectors()}
	bits := writeVectors(excesses, pure, s.has)
	for filter := range unary {
		if s.has[filter] {
			encoding, _ := smallest(&bits[filter])
			s.vectors[filter] = succinct.Encode(&bits[filter], encoding)
		}
	}
	s.vectors[unary] = succinct.Encode(&bits[unary], succinct.Encoding(opt.Encoding))
	return s
}

// marked turns a range of borders into the range of those among them that a filter marks.
func (s *sadakane) marked(filter, from, to int) (int, int) {
	from, _ = s.vectors[filter].Rank(from)
	to, _ = s.vectors[filter].Rank(to)
	return from, to
}

func (s *sadakane) count(from, to, _ int) int {
	from++ // the border before the first row is outside the range
	if s.has[mixedFilter] {
		from, to = s.marked(mixedFilter, from, to)
	}
	documents := to - from + 1
	if s.has[onesFilter] {
		before, after := s.marked(onesFilter, from, to)
		documents -= after - before
	}
	if s.has[largeFilter] {
		from, to = s.marked(largeFilter, from, to)
	}
	borders := to - from
	if borders == 0 {
		return documents
	}
	zeros := s.vectors[unary].Select(to) - s.vectors[unary].Select(from) - borders
	return documents - zeros - borders*s.has.leastExcess()
}

func (s *sadakane) parts(c container.Codec) {
	for i, name := range vectorNames {
		container.Flag(c, name, &s.has[i])
		if s.has[i] {
			s.vectors[i].Parts(c.In(name))
		}
	}
	c.Require(s.has[unary], vectorNames[unary])
}
