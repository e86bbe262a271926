package succinct

import (
	"math/bits"
	"slices"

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
	// maxBits is the length of the longest vector.
	maxBits = min(1<<headBits, 1<<(bits.UintSize-1)) - 1
)

func (l *line) before() int { return int(l.head & (1<<headBits - 1)) }

// within returns the ones in the first 2×pairs words.
func (l *line) within(pairs uint) int {
	counts := l.head >> headBits << 9 // with a 0 in front, for no pairs
	return int(counts >> (9 * pairs % 64) & 511)
}

// count returns the head that the line has if so many ones come before it, and the ones in the line.
func (l *line) count(before int) (head uint64, ones int) {
	head = uint64(before)
	for i, word := range l.words {
		if i > 0 && i%2 == 0 {
			head |= uint64(ones) << (headBits + 9*(i/2-1))
		}
		ones += bits.OnesCount64(word)
	}
	return head, ones
}

// Bits is a plain bit vector with rank in O(1) and select in O(1) on most data. It takes 1.143 bits
// a bit, and 32 for each hint.
type Bits struct {
	lines   container.Array[line]
	n, ones int
	step    int                        // one in 2^step ones, and zeros, has its line noted
	hints   [2]container.Array[uint32] // for the zeros and the ones; the last line ends each
}

// NoHints is the step for a vector that is seldom asked to select.
const NoHints = 30

// NewBits returns the bits that w has collected, with a hint for select at every 2^step-th
// one and zero. Without hints, select is a binary search.
func NewBits(w *Writer, step int) Bits {
	words := w.Words()
	lines := make([]line, w.n/lineBits+1)
	b := Bits{lines: container.Of(lines), n: w.n, step: step}
	for i := range lines {
		l := &lines[i]
		copy(l.words[:], words[i*lineWords:])
		head, ones := l.count(b.ones)
		l.head = head
		b.ones += ones
	}
	for bit := range b.hints {
		b.hints[bit] = container.Of(b.findHints(bit))
	}
	return b
}

// matching returns how many of some bits equal bit, given the ones among them.
func matching(bit, ones, of int) int { return ones*(2*bit-1) + of*(1-bit) }

func (b *Bits) findHints(bit int) (hints []uint32) {
	lines := b.lines.All()
	for i := range lines {
		ones := b.ones
		if i+1 < len(lines) {
			ones = lines[i+1].before()
		}
		soFar := matching(bit, ones, (i+1)*lineBits)
		for len(hints)<<b.step < soFar {
			hints = append(hints, uint32(i))
		}
	}
	return append(hints, uint32(len(lines)-1))
}

// Len returns the number of bits.
func (b *Bits) Len() int { return b.n }

// Ones returns the number of set bits.
func (b *Bits) Ones() int { return b.ones }

// Prefetch hints that bit i is about to be asked for.
func (b *Bits) Prefetch(i int) { b.lines.Prefetch(i / lineBits) }

// PrefetchEach is Prefetch for many positions, and faster.
func (b *Bits) PrefetchEach(positions []uint32) {
	var lines [64]int32
	for some := range slices.Chunk(positions, len(lines)) {
		for i, position := range some {
			lines[i] = int32(position / lineBits)
		}
		b.lines.PrefetchEach(lines[:len(some)])
	}
}

// Rank returns the number of ones before position i, which may be Len, and the bit there.
func (b *Bits) Rank(i int) (ones, bit int) {
	l := b.lines.Ref(int(uint(i) / lineBits))
	w := uint(i) % lineBits / 64
	offset := uint(i) % 64
	word := l.words[w]
	unpaired := l.words[w&^1] & -uint64(w&1) // the word before, if the head does not count it
	ones = l.before() + l.within(w/2) + bits.OnesCount64(unpaired) + bits.OnesCount64(word&(1<<offset-1))
	return ones, int(word >> offset & 1)
}

func (b *Bits) at(i int) bool {
	l := b.lines.Ref(int(uint(i) / lineBits))
	return l.words[uint(i)%lineBits/64]>>(uint(i)%64)&1 != 0
}

// Select returns the position of the one that has rank ones before it.
func (b *Bits) Select(rank int) int { return b.find(1, rank) }

// find is Select for the ones or the zeros.
func (b *Bits) find(bit, rank int) int {
	// The line is the last one with at most rank such bits before it. It lies between two hints.
	hint := rank >> b.step
	span := b.hints[bit].Slice(hint, hint+2)
	low, high := int(span[0]), int(span[1])
	for low < high {
		middle := (low + high + 1) / 2
		if matching(bit, b.lines.Ref(middle).before(), middle*lineBits) <= rank {
			low = middle
		} else {
			high = middle - 1
		}
	}
	l := b.lines.Ref(low)
	rank -= matching(bit, l.before(), low*lineBits)

	flip := uint64(bit) - 1
	for w := range l.words {
		word := l.words[w] ^ flip
		n := bits.OnesCount64(word)
		if uint(rank) < uint(n) {
			return low*lineBits + w*64 + broadword.Select(word, rank)
		}
		rank -= n
	}
	b.lines.Fault("count of ones")
	return 0
}

// WithMissCost returns a view of an opened vector: see container.Array.WithMissCost.
func (b *Bits) WithMissCost(cost container.MissCost) Bits {
	view := *b
	view.lines = b.lines.WithMissCost(cost)
	return view
}

// Parts declares the structure to a file.
func (b *Bits) Parts(c container.Codec) {
	container.Part(c, "lines", &b.lines)
	container.Part(c, "hints0", &b.hints[0])
	container.Part(c, "hints1", &b.hints[1])
	container.Number(c, "n", &b.n, maxBits)
	container.Number(c, "step", &b.step, NoHints)
	container.Number(c, "ones", &b.ones, b.n)
	c.Require(b.lines.Len() == b.n/lineBits+1, "lines")
	if c.OpeningWhole() {
		b.check(c)
	}
}

// check requires that all counts and hints follow from the bits.
func (b *Bits) check(c container.Codec) {
	lines := b.lines.All()
	total := 0
	for i := range lines {
		head, ones := lines[i].count(total)
		c.Require(lines[i].head == head, "lines")
		total += ones
	}
	inRange, _ := b.Rank(b.n)
	c.Require(total == b.ones && inRange == b.ones, "ones")
	for bit := range b.hints {
		c.Require(slices.Equal(b.hints[bit].All(), b.findHints(bit)), "hints")
	}
}

func (b *Bits) holds(n int) bool { return b.n == n }
