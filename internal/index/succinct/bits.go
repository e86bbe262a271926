package succinct

import (
	"math"
	"math/bits"

	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/store/container"
)

// A line is a cache line of a bit vector, which is all that a rank needs. The head has the ones
// before the line in its low 37 bits, and above them those in its first 2, 4 and 6 words, 9 bits each.
type line struct {
	head  uint64
	words [lineWords]uint64
}

const (
	lineWords = 7
	lineBits  = 64 * lineWords
	headBits  = 37
)

func (l *line) before() int { return int(l.head & (1<<headBits - 1)) }

// within returns the ones in the first 2×pairs words.
func (l *line) within(pairs uint) int { return int(l.head >> headBits << 9 >> (9 * pairs % 64) & 511) }

// Bits is a plain bit vector with rank in O(1) and select in O(1) on most data. It takes 1.143 bits
// a bit, and 32 for each hint.
type Bits struct {
	lines   container.Array[line]
	n, ones int
	step    int // one in 2^step ones, and zeros, has its line noted
	hints   [2]container.Array[uint32]
}

// NoHints is the step for a vector that is seldom asked to select.
const NoHints = 30

// NewBits returns the bits that w has collected, with a hint for select at every 2^step-th
// one and zero. Without hints, select is a binary search.
func NewBits(w *Writer, step int) Bits {
	words, lines := w.Words(), make([]line, w.n/lineBits+1)
	var hints [2][]uint32
	ones := 0
	for i := range lines {
		l, n := &lines[i], 0
		copy(l.words[:], words[i*lineWords:])
		l.head = uint64(ones)
		for j, word := range l.words {
			if j > 0 && j%2 == 0 {
				l.head |= uint64(n) << (headBits + 9*(j/2-1))
			}
			n += bits.OnesCount64(word)
		}
		ones += n
		for bit, count := range [2]int{(i+1)*lineBits - ones, ones} {
			for len(hints[bit])<<step < count {
				hints[bit] = append(hints[bit], uint32(i))
			}
		}
	}
	b := Bits{lines: container.Of(lines), n: w.n, ones: ones, step: step}
	for bit := range hints {
		b.hints[bit] = container.Of(append(hints[bit], uint32(len(lines)-1)))
	}
	return b
}

// Len returns the number of bits.
func (b *Bits) Len() int { return b.n }

// Ones returns the number of set bits.
func (b *Bits) Ones() int { return b.ones }

// Prefetch hints that bit i is about to be asked for.
func (b *Bits) Prefetch(i int) { b.lines.Prefetch(i / lineBits) }

// Rank returns the number of ones before position i, which may be Len, and the bit there.
func (b *Bits) Rank(i int) (ones, bit int) {
	l, w := b.lines.Ref(int(uint(i)/lineBits)), uint(i)%lineBits/64
	word := l.words[w]
	ones = l.before() + l.within(w/2) + bits.OnesCount64(l.words[w&^1]&-uint64(w&1)) + bits.OnesCount64(word&(1<<(uint(i)%64)-1))
	return ones, int(word >> (uint(i) % 64) & 1)
}

// Select returns the position of the one that has rank ones before it.
func (b *Bits) Select(rank int) int { return b.find(1, rank) }

func (b *Bits) find(bit, rank int) int {
	flip := uint64(bit) - 1
	count := func(ones, of int) int { return ones*(2*bit-1) + of*(1-bit) }
	span := b.hints[bit].Slice(rank>>b.step, rank>>b.step+2)
	low, high := int(span[0]), int(span[1])
	for low < high {
		if mid := (low + high + 1) / 2; count(b.lines.Ref(mid).before(), mid*lineBits) <= rank {
			low = mid
		} else {
			high = mid - 1
		}
	}
	l, w := b.lines.Ref(low), 0
	rank -= count(l.before(), low*lineBits)
	for n := bits.OnesCount64(l.words[0] ^ flip); n <= rank; n = bits.OnesCount64(l.words[w] ^ flip) {
		w, rank = w+1, rank-n
	}
	return low*lineBits + w*64 + broadword.Select(l.words[w]^flip, rank)
}

// Parts declares the structure to a file.
func (b *Bits) Parts(c container.Codec) {
	container.Part(c, "lines", &b.lines)
	container.Part(c, "hints0", &b.hints[0])
	container.Part(c, "hints1", &b.hints[1])
	container.Number(c, "n", &b.n, math.MaxInt)
	container.Number(c, "step", &b.step, NoHints)
	container.Number(c, "ones", &b.ones, b.n)
}

func (b *Bits) at(i int) bool { return b.lines.Ref(i / lineBits).words[i%lineBits/64]>>(i%64)&1 != 0 }

// WithMissCost returns a view of an opened vector: see container.Array.WithMissCost.
func (b *Bits) WithMissCost(cost container.MissCost) Bits {
	view := *b
	view.lines = b.lines.WithMissCost(cost)
	return view
}
