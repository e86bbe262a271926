package succinct

import (
	"math/bits"

	"github.com/approx/approx/internal/container"
)

// A Vector is a sequence of bits in some encoding.
type Vector interface {
	// Rank returns the number of ones before position i, which may be the length, and the bit there.
	Rank(i int) (ones, bit int)
	// Select returns the position of the one that has rank ones before it.
	Select(rank int) int
	Parts(c container.Codec)
}

// An Encoding is a way to store a Vector.
type Encoding uint8

// The encodings.
const (
	Plain     Encoding = iota
	Sparse             // for few ones
	RunLength          // for few runs
	Grammar            // for repetitions
	Blocks             // for stretches that are mostly ones or mostly zeros
)

// An Encoded is a vector that knows its encoding, so that it can be saved.
type Encoded struct {
	Vector
	Encoding Encoding
}

// Encode returns the bits that w has collected.
func Encode(w *Writer, e Encoding) Encoded {
	switch e {
	case Sparse:
		ones, _ := w.Count()
		s := NewPositions(w.n, ones, func(yield func(int) bool) {
			for start, end := range w.Runs {
				for start < end && yield(start) {
					start++
				}
			}
		})
		return Encoded{&s, e}
	case RunLength:
		return Encoded{newRuns(w), e}
	case Grammar:
		return Encoded{newGrammar(w), e}
	case Blocks:
		return Encoded{newBlocks(w), e}
	}
	plain := NewBits(w, 13)
	return Encoded{&plain, Plain}
}

// PredictBits returns about the size of a plain, sparse or run-length vector of n bits.
func PredictBits(e Encoding, n, ones, runs int) float64 {
	positions := func(universe, n int) float64 { return float64(n) * (float64(lowBits(universe, n)) + 2.8) }
	switch e {
	case Sparse:
		return positions(n, ones)
	case RunLength:
		return positions(n, runs) + positions(ones, runs)
	}
	return 1.15 * float64(n)
}

// Parts declares the structure to a file.
func (e *Encoded) Parts(c container.Codec) {
	if container.Number(c, "encoding", &e.Encoding, Blocks); c.Opening() {
		e.Vector = [...]Vector{new(Bits), new(Positions), new(runs), new(grammar), new(blocks)}[e.Encoding]
	}
	e.Vector.Parts(c)
}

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

func (b *Bits) at(i int) bool { return b.lines.Ref(i / lineBits).words[i%lineBits/64]>>(i%64)&1 != 0 }

// Parts declares the structure to a file.
func (p *Positions) Parts(c container.Codec) {
	container.Number(c, "width", &p.width, 62)
	container.Part(c, "low", &p.low)
	p.high.Parts(c.In("high"))
}

// runs has where each run of ones starts, and how many ones come before it.
type runs struct {
	starts, before Positions
}

func newRuns(w *Writer) *runs {
	ones, n := w.Count()
	r := new(runs)
	r.starts = NewPositions(w.n+1, n, func(yield func(int) bool) { w.Runs(func(start, _ int) bool { return yield(start) }) })
	r.before = NewPositions(ones+1, n+1, func(yield func(int) bool) {
		sum := 0
		yield(0)
		w.Runs(func(start, end int) bool { sum += end - start; return yield(sum) })
	})
	return r
}

func (r *runs) Rank(i int) (ones, bit int) {
	begun, _ := r.starts.Rank(i + 1)
	if begun == 0 {
		return 0, 0
	}
	ones, end := r.before.Select(begun-1)+i-r.starts.Select(begun-1), r.before.Select(begun)
	if ones < end {
		return ones, 1
	}
	return end, 0
}

func (r *runs) Select(rank int) int {
	begun, _ := r.before.Rank(rank + 1)
	return r.starts.Select(begun-1) + rank - r.before.Select(begun-1)
}

func (r *runs) Parts(c container.Codec) {
	r.starts.Parts(c.In("starts"))
	r.before.Parts(c.In("before"))
}
