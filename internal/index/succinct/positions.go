package succinct

import (
	"iter"
	"math/bits"

	"github.com/approx/approx/internal/store/container"
)

// Positions are numbers in ascending order, which may repeat, in about 2 + log(universe/n) bits each
// (Elias and Fano). Each is split into low bits, stored as they are, and high bits, stored in unary.
// Without repeats they are a sparse bit vector.
type Positions struct {
	width int // of the low bits
	low   container.Array[uint64]
	high  Bits // for each value of the high bits, or bucket: a one for each of its numbers, and a zero
}

func lowBits(universe, n int) int {
	gap := universe / max(n, 1)
	return max(bits.Len(uint(gap))-1, 0)
}

// NewPositions returns the n numbers that all yields, none above universe.
func NewPositions(universe, n int, all iter.Seq[int]) Positions {
	width := lowBits(universe, n)
	var low, high Writer
	ended := 0 // buckets
	for pos := range all {
		low.Write(uint64(pos)&(1<<width-1), width)
		bucket := pos >> width
		high.Zeros(bucket - ended)
		ended = bucket
		high.Bit(true)
	}
	high.Zeros(universe>>width + 1 - ended)
	return Positions{width, container.Of(low.Words()), NewBits(&high, 8)}
}

// Len returns how many numbers there are.
func (p *Positions) Len() int { return p.high.ones }

// Covers reports whether Rank takes all numbers from 0 to i.
func (p *Positions) Covers(i int) bool { return i>>p.width < p.high.n-p.high.ones }

// Select returns the number that has rank others before it.
func (p *Positions) Select(rank int) int {
	bucket := p.high.Select(rank) - rank
	return bucket<<p.width | int(field(&p.low, rank*p.width, p.width))
}

// Rank returns how many numbers are less than i, and 1 if i is one of them.
func (p *Positions) Rank(i int) (ones, bit int) {
	bucket := i >> p.width
	low := uint64(i) & (1<<p.width - 1)
	// Go back from the bucket's zero through its numbers. There is about one.
	ones = p.high.find(0, bucket) - bucket
	for ones > 0 && p.high.at(ones+bucket-1) {
		other := field(&p.low, (ones-1)*p.width, p.width)
		if other < low {
			break
		}
		if other == low {
			bit = 1
		}
		ones--
	}
	return ones, bit
}

// Fault reports an answer that the caller knows to be impossible: see container.Array.Fault.
func (p *Positions) Fault(what string) { p.low.Fault(what) }

// Parts declares the structure to a file.
func (p *Positions) Parts(c container.Codec) {
	container.Number(c, "width", &p.width, 62)
	container.Part(c, "low", &p.low)
	p.high.Parts(c.In("high"))
	c.Require(p.low.Len() == wordsFor(p.Len()*p.width), "low")
}
