package succinct

import (
	"math/bits"
	"sort"
	"sync"

	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/store/container"
)

// blocks is the encoding of Raman, Raman and Rao (2002). A block of 63 bits is stored as its class, the
// number of its ones, and its place among the blocks of that class. A place is short where a block is
// mostly ones or mostly zeros. Rank takes O(1) time and select O(log n). It holds fewer than 2³² bits.
type blocks struct {
	groups container.Array[blockGroup]
	places container.Array[uint64]
}

type blockGroup struct {
	ones, offset uint32    // before the group: the ones, and the bits of places
	classes      [4]uint64 // ten of six bits each
}

const (
	blockBits   = 63
	groupBlocks = 40
	wordClasses = 10
	classBits   = 6
	classMask   = 1<<classBits - 1
)

type binomials struct {
	choose [64][64]uint64 // [k][n] is n choose k
	width  [64]uint8      // of a place, by class
}

var pascal = sync.OnceValue(func() *binomials {
	b := new(binomials)
	for n := range b.choose {
		b.choose[0][n] = 1
		for k := 1; k <= n; k++ {
			b.choose[k][n] = b.choose[k-1][n-1] + b.choose[k][n-1]
		}
	}
	for k := range b.width {
		b.width[k] = uint8(bits.Len64(b.choose[k][blockBits] - 1))
	}
	return b
})

// encode returns the place of a block. Each of its ones passes over the blocks that have a zero
// there, and so all the remaining ones after it.
func (t *binomials) encode(block uint64) (place uint64) {
	for left := bits.OnesCount64(block); left > 0; left-- {
		after := blockBits - 1 - bits.TrailingZeros64(block)
		place += t.choose[left][after]
		block &= block - 1
	}
	return place
}

// decode returns the first n bits of the block at a place in a class. Whether a bit is set is
// unpredictable, so no branch depends on it.
func (t *binomials) decode(class, place uint64, n int) (block uint64) {
	left := class
	for pos := 0; pos < n && left > 0; pos++ {
		withZeroHere := t.choose[left&63][(blockBits-1-pos)&63]
		rest, isZero := bits.Sub64(place, withZeroHere, 0)
		place = rest ^ (rest^place)&-isZero // rest for a one, and unchanged for a zero
		left -= 1 - isZero
		block |= (1 - isZero) << (pos & 63)
	}
	return block
}

func newBlocks(w *Writer) *blocks {
	words := container.Of(w.Words())
	table := pascal()
	groups := make([]blockGroup, w.n/blockBits/groupBlocks+1)
	var places Writer
	ones := 0
	for i := range w.n/blockBits + 1 {
		g := &groups[i/groupBlocks]
		if i%groupBlocks == 0 {
			g.ones = uint32(ones)
			g.offset = uint32(places.n)
		}
		block := field(&words, i*blockBits, blockBits)
		class := bits.OnesCount64(block)
		g.classes[i%groupBlocks/wordClasses] |= uint64(class) << (i % wordClasses * classBits)
		places.Write(table.encode(block), int(table.width[class]))
		ones += class
	}
	return &blocks{container.Of(groups), container.Of(places.Words())}
}

// block returns the ones before a block, and its first n bits.
func (b *blocks) block(i uint, n int) (before int, block uint64) {
	g := b.groups.Ref(int(i / groupBlocks))
	table := pascal()
	before = int(g.ones)
	offset := int(g.offset)
	classes := g.classes[0] // the lowest is that of the block which has been reached
	for j := uint(1); j <= i%groupBlocks; j++ {
		before += int(classes & classMask)
		offset += int(table.width[classes&classMask])
		classes >>= classBits
		if j%wordClasses == 0 {
			classes = g.classes[j/wordClasses%4]
		}
	}
	class := classes & classMask
	if class == blockBits {
		return before, 1<<n - 1
	}
	place := field(&b.places, offset, int(table.width[class]))
	return before, table.decode(class, place, n)
}

func (b *blocks) Rank(i int) (ones, bit int) {
	offset := uint(i) % blockBits
	before, block := b.block(uint(i)/blockBits, int(offset)+1)
	bit = int(block >> offset)
	return before + bits.OnesCount64(block) - bit, bit
}

func (b *blocks) Select(rank int) int {
	past := sort.Search(b.groups.Len(), func(g int) bool { return int(b.groups.Ref(g).ones) > rank })
	for i := (past - 1) * groupBlocks; ; i++ {
		before, block := b.block(uint(i), blockBits)
		if rank-before < bits.OnesCount64(block) {
			return i*blockBits + broadword.Select(block, rank-before)
		}
	}
}

func (b *blocks) Parts(c container.Codec) {
	container.Part(c, "groups", &b.groups)
	container.Part(c, "places", &b.places)
	if c.OpeningWhole() {
		b.check(c)
	}
}

// check requires that the sums follow from the classes. Any place decodes to some block of its class.
func (b *blocks) check(c container.Codec) {
	table := pascal()
	ones, offset := 0, 0
	for _, g := range b.groups.All() {
		c.Require(int(g.ones) == ones && int(g.offset) == offset, "groups")
		for _, classes := range g.classes {
			for range wordClasses {
				ones += int(classes & classMask)
				offset += int(table.width[classes&classMask])
				classes >>= classBits
			}
		}
	}
	c.Require(b.places.Len() >= wordsFor(offset), "places")
}

func (b *blocks) holds(n int) bool { return b.groups.Len() == n/blockBits/groupBlocks+1 }
