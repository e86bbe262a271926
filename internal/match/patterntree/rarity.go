package patterntree

import (
	"math/bits"
)

// A Rarity guesses how common a piece is in the text, from how common its runs of four symbols are in
// the patterns. Patterns tend to come from text like that which is searched. And whatever the text,
// a piece that many patterns share makes many hits at once.
type Rarity struct {
	counts []uint32 // by the hash of a run
	shift  uint
	total  int // characters of the patterns
}

const runLength = 4

// NewRarity counts the runs of the patterns, which are given as symbols.
func NewRarity(patterns [][]byte) *Rarity {
	total := 0
	for _, p := range patterns {
		total += len(p)
	}
	size := min(bits.Len(uint(total))+2, 20)
	r := &Rarity{counts: make([]uint32, 1<<size), shift: uint(32 - size), total: total}
	for _, p := range patterns {
		for i := range len(p) - runLength + 1 {
			*r.count(p[i:])++
		}
	}
	return r
}

func (r *Rarity) count(run []byte) *uint32 {
	key := uint32(run[0]) | uint32(run[1])<<8 | uint32(run[2])<<16 | uint32(run[3])<<24
	return &r.counts[key*0x9E3779B1>>r.shift]
}

// Weights returns a weight for each piece of the given form in one of the patterns, by its start.
// It is about the number of patterns that have the piece, or one much like it.
func (r *Rarity) Weights(pattern []byte, form Form) []float32 {
	weights := make([]float32, len(pattern)-form.Length()+1)
	for start := range weights {
		weights[start] = r.weight(pattern[start:][:form.Length()], form.Errors)
	}
	return weights
}

// Share returns at what share of the text's positions a piece of some weight is expected.
// A few patterns say little, so it takes them to come from at least some pages.
func (r *Rarity) Share(weight float32) float64 { return float64(weight) / float64(r.total+10_000) }

func (r *Rarity) weight(piece []byte, errors int) float32 {
	if len(piece) < runLength {
		return 1
	}
	runs := len(piece) - runLength + 1
	var counts, inverses float32
	for i := range runs {
		count := float32(*r.count(piece[i:]))
		counts += count
		inverses += 1 / count
	}
	// An exact piece is no more common than its rarest run, to which the harmonic mean is close.
	// But an error can make up for a rare run, and then it is the common ones that matter.
	weight := float32(runs) / inverses
	if errors > 0 {
		weight = counts / float32(runs)
	}
	// Runs of spaces and dashes are common in text, even if only one pattern has them.
	repeats := 0
	for i := 2; i < len(piece); i++ {
		if piece[i-2] == piece[i-1] && piece[i-1] == piece[i] {
			repeats++
		}
	}
	return weight * float32(int(1)<<repeats)
}
