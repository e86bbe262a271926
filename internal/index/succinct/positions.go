package succinct

import (
	"math/bits"

	"github.com/approx/approx/internal/store/container"
)

// Positions are numbers in ascending order, which may repeat, in about 2 + log(universe/n) bits each
// (Elias and Fano). Each is split into low bits, stored as they are, and high bits, stored in unary.
// Without repeats they are a sparse bit vector.
type Positions struct {
	width int
	low   container.Array[uint64]
	high  Bits
}

func lowBits(universe, n int) int { return max(bits.Len(uint(universe/max(n, 1)))-1, 0) }

// NewPositions returns the n numbers that all yields, none above universe.
func NewPositions(universe, n int, all func(yield func(int) bool)) Positions {
	width := lowBits(universe, n)
	var low, high Writer
	count := 0
	for pos := range all {
		low.Write(uint64(pos)&(1<<width-1), width)
		high.Zeros(pos>>width + count - high.n)
		high.Bit(true)
		count++
	}
	high.Zeros(universe>>width + count + 1 - high.n)
	return Positions{width, container.Of(low.Words()), NewBits(&high, 8)}
}

// Len returns how many numbers there are.
func (p *Positions) Len() int { return p.high.ones }

// Select returns the number that has rank others before it.
func (p *Positions) Select(rank int) int {
	return (p.high.Select(rank)-rank)<<p.width | int(field(&p.low, rank*p.width, p.width))
}

// Rank returns how many numbers are less than i, and 1 if i is one of them.
func (p *Positions) Rank(i int) (ones, bit int) {
	bucket, low := i>>p.width, uint64(i)&(1<<p.width-1)
	// The numbers with these high bits end at the bucket's zero. There is about one.
	end := p.high.find(0, bucket)
	for ones = end - bucket; ones > 0 && p.high.at(ones+bucket-1); ones-- {
		other := field(&p.low, (ones-1)*p.width, p.width)
		if other < low {
			break
		}
		if other == low {
			bit = 1
		}
	}
	return ones, bit
}

// Parts declares the structure to a file.
func (p *Positions) Parts(c container.Codec) {
	container.Number(c, "width", &p.width, 62)
	container.Part(c, "low", &p.low)
	p.high.Parts(c.In("high"))
}
