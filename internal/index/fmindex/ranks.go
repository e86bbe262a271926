package fmindex

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
)

// Both sequences here store their symbols as bit planes, 64 to a word, beside the counts of all
// symbols so far. So the counts at any position take one block and a few population counts.

// counts has one for each symbol.
type counts [16]uint32

// plane returns bit b of up to 64 symbols.
func plane(symbols []byte, b int) (word uint64) {
	var padded [64]byte
	if len(symbols) < 64 {
		copy(padded[:], symbols)
		symbols = padded[:]
	}
	const lowBits = 0x0101010101010101
	const gather = 0x0102040810204080 // times this, the low bits of all bytes meet in the top byte
	for i := range 8 {
		spread := binary.LittleEndian.Uint64(symbols[8*i:]) >> b & lowBits
		word |= spread * gather >> 56 << (8 * i)
	}
	return word
}

// below returns a mask of the bits of a word that come before position i.
func below(i uint) uint64 { return 1<<(i%64) - 1 }

// pairs is a sequence over four symbols, at 2.67 bits each. A block is one cache line.
type pairs struct{ blocks container.Array[pairBlock] }

type pairBlock struct {
	before [4]uint32
	words  [3][2]uint64 // the low bits and the high bits of 64 symbols
}

const pairBlockSize = 3 * 64

func newPairs(symbols []byte) pairs {
	blocks := memory.Make[pairBlock](len(symbols)/pairBlockSize + 1)
	var sum counts
	for i := range blocks {
		b := &blocks[i]
		b.before = [4]uint32(sum[:4])
		for w := range b.words {
			rest := symbols[min(i*pairBlockSize+64*w, len(symbols)):]
			low, high := plane(rest, 0), plane(rest, 1)
			b.words[w] = [2]uint64{low, high}
			for s, mask := range [4]uint64{^low &^ high, low &^ high, high &^ low, low & high} {
				sum[s] += uint32(bits.OnesCount64(mask))
			}
		}
	}
	return pairs{container.Of(blocks)}
}

// pairMasks returns, for each word of a block, the positions before offset. It has no branch, since
// the offset is as good as random.
func pairMasks(offset uint) (m0, m1, m2 uint64) {
	part := below(offset)
	pastFirst := -uint64((offset + 64) / 128)
	pastSecond := -uint64(offset / 128)
	return part | pastFirst, part&pastFirst | pastSecond, part & pastSecond
}

// ranks returns how often each symbol occurs before i.
func (p *pairs) ranks(i uint32) (n0, n1, n2, n3 uint32) {
	b := p.blocks.Ref(int(i / pairBlockSize))
	offset := uint(i % pairBlockSize)
	m0, m1, m2 := pairMasks(offset)
	l0, l1, l2 := b.words[0][0]&m0, b.words[1][0]&m1, b.words[2][0]&m2
	h0, h1, h2 := b.words[0][1]&m0, b.words[1][1]&m1, b.words[2][1]&m2
	low := uint32(bits.OnesCount64(l0) + bits.OnesCount64(l1) + bits.OnesCount64(l2))
	high := uint32(bits.OnesCount64(h0) + bits.OnesCount64(h1) + bits.OnesCount64(h2))
	both := uint32(bits.OnesCount64(l0&h0) + bits.OnesCount64(l1&h1) + bits.OnesCount64(l2&h2))
	n0 = b.before[0] + uint32(offset) - low - high + both
	n1 = b.before[1] + low - both
	n2 = b.before[2] + high - both
	n3 = b.before[3] + both
	return n0, n1, n2, n3
}

// at returns a symbol and how often it occurs before.
func (p *pairs) at(i uint32) (symbol byte, rank uint32) {
	b := p.blocks.Ref(int(i / pairBlockSize))
	offset := uint(i % pairBlockSize)
	low := b.words[offset/64][0] >> (offset % 64) & 1
	high := b.words[offset/64][1] >> (offset % 64) & 1
	m0, m1, m2 := pairMasks(offset)
	same := func(w *[2]uint64, mask uint64) int {
		return bits.OnesCount64((w[0] ^ (low - 1)) & (w[1] ^ (high - 1)) & mask)
	}
	symbol = byte(low | high<<1)
	return symbol, b.before[symbol] + uint32(same(&b.words[0], m0)+same(&b.words[1], m1)+same(&b.words[2], m2))
}

func (p *pairs) prefetch(positions []uint32) {
	var blocks [64]int32
	for some := range slices.Chunk(positions, len(blocks)) {
		for i, position := range some {
			blocks[i] = int32(position / pairBlockSize)
		}
		p.blocks.PrefetchEach(blocks[:len(some)])
	}
}

// nibbles is a sequence over sixteen symbols, at 5.33 bits each. A block is four cache lines, and
// its counts are those at its middle, so that a query touches at most three.
type nibbles struct{ blocks container.Array[nibbleBlock] }

type nibbleBlock struct {
	middle counts
	words  [6][4]uint64
}

const nibbleBlockSize = 6 * 64

// tally adds the symbols at the positions in mask, times sign.
func tally(w *[4]uint64, mask uint64, sign uint32, out *counts) {
	// The positions at which the low two bits, and then the high two, are 0, 1, 2 and 3.
	low0 := ^w[0] &^ w[1]
	low1 := w[0] &^ w[1]
	low2 := w[1] &^ w[0]
	low3 := w[0] & w[1]
	for h, high := range [4]uint64{
		mask &^ w[2] &^ w[3],
		mask & w[2] &^ w[3],
		mask & w[3] &^ w[2],
		mask & w[2] & w[3],
	} {
		out[4*h] += sign * uint32(bits.OnesCount64(high&low0))
		out[4*h+1] += sign * uint32(bits.OnesCount64(high&low1))
		out[4*h+2] += sign * uint32(bits.OnesCount64(high&low2))
		out[4*h+3] += sign * uint32(bits.OnesCount64(high&low3))
	}
}

// newNibbles takes the four bits from shift on of each symbol.
func newNibbles(symbols []byte, shift int) nibbles {
	blocks := memory.Make[nibbleBlock](len(symbols)/nibbleBlockSize + 1)
	var sum counts
	for i := range blocks {
		b := &blocks[i]
		for w := range b.words {
			for p := range 4 {
				b.words[w][p] = plane(symbols[min(i*nibbleBlockSize+64*w, len(symbols)):], shift+p)
			}
			tally(&b.words[w], ^uint64(0), 1, &sum)
			if w == len(b.words)/2-1 {
				b.middle = sum
			}
		}
	}
	return nibbles{container.Of(blocks)}
}

// toMiddle describes the way from an offset to the middle of its block: the part of its own word,
// the whole words beyond that, and whether their symbols come on top of the counts or off them.
func toMiddle(offset uint) (part uint64, from, to uint, sign uint32) {
	if offset < nibbleBlockSize/2 {
		return ^below(offset), offset/64 + 1, 3, ^uint32(0)
	}
	return below(offset), 3, offset / 64, 1
}

// ranks stores how often each symbol occurs before i.
func (n *nibbles) ranks(i uint32, out *counts) {
	b := n.blocks.Ref(int(i / nibbleBlockSize))
	offset := uint(i % nibbleBlockSize)
	part, from, to, sign := toMiddle(offset)
	*out = b.middle
	tally(&b.words[offset/64], part, sign, out)
	for ; from < to; from++ {
		tally(&b.words[from], ^uint64(0), sign, out)
	}
}

// at returns a symbol and how often it occurs before.
func (n *nibbles) at(i uint32) (symbol byte, rank uint32) {
	b := n.blocks.Ref(int(i / nibbleBlockSize))
	offset := uint(i % nibbleBlockSize)
	for p, word := range &b.words[offset/64] {
		symbol |= byte(word>>(offset%64)&1) << p
	}
	return symbol, b.rank(offset, symbol)
}

// rank returns how often a symbol occurs before i.
func (n *nibbles) rank(i uint32, symbol byte) uint32 {
	return n.blocks.Ref(int(i/nibbleBlockSize)).rank(uint(i%nibbleBlockSize), symbol)
}

func (b *nibbleBlock) rank(offset uint, symbol byte) uint32 {
	// A plane is flipped where the symbol has a 0, so that all four have a 1 where it occurs.
	s := uint64(symbol)
	flip0 := s&1 - 1
	flip1 := s>>1&1 - 1
	flip2 := s>>2&1 - 1
	flip3 := s>>3&1 - 1
	same := func(w *[4]uint64) uint64 { return (w[0] ^ flip0) & (w[1] ^ flip1) & (w[2] ^ flip2) & (w[3] ^ flip3) }
	part, from, to, sign := toMiddle(offset)
	count := bits.OnesCount64(same(&b.words[offset/64]) & part)
	for ; from < to; from++ {
		count += bits.OnesCount64(same(&b.words[from]))
	}
	return b.middle[symbol] + sign*uint32(count)
}

func (n *nibbles) prefetch(positions []uint32) {
	blocks := n.blocks.Loaded()
	for _, i := range positions {
		if int(i/nibbleBlockSize) >= len(blocks) {
			continue
		}
		b := &blocks[i/nibbleBlockSize]
		kernel.Prefetch(&b.middle)
		kernel.Prefetch(&b.words[2])
		kernel.Prefetch(&b.words[i%nibbleBlockSize/64])
	}
}

func (n *nibbles) parts(c container.Codec, name string, length int) {
	container.Part(c, name, &n.blocks)
	c.Require(n.blocks.Len() == length/nibbleBlockSize+1, name)
}
