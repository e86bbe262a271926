package succinct

import (
	"github.com/approx/approx/internal/store/container"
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
		sparse := NewSparse(w)
		return Encoded{&sparse, e}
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

// NewSparse returns the positions of the ones that w has collected.
func NewSparse(w *Writer) Positions {
	ones, _ := w.Count()
	return NewPositions(w.n, ones, w.eachOne)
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
	container.Number(c, "encoding", &e.Encoding, Blocks)
	if c.Opening() {
		e.Vector = [...]Vector{new(Bits), new(Positions), new(runs), new(grammar), new(blocks)}[e.Encoding]
	}
	e.Vector.Parts(c)
}
