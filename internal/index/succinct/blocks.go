package succinct

import (
	"math/bits"
	"sort"
	"sync"

	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/store/container"
)

// blocks is the encoding of Raman, Raman and Rao. A block of 63 bits is stored as its class, the number
// of its ones, and its place among the blocks of that class. It holds fewer than 2³² bits.
type blocks struct {
	groups container.Array[blockGroup]
	places container.Array[uint64]
}

type blockGroup struct {
	ones, offset uint32    // before the group
	classes      [4]uint64 // ten of six bits each
}

const (
	blockBits   = 63
	groupBlocks = 40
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

func newBlocks(w *Writer) *blocks {
	words, table := container.Of(w.Words()), pascal()
	groups := make([]blockGroup, w.n/blockBits/groupBlocks+1)
	var places Writer
	ones := 0
	for i := range w.n/blockBits + 1 {
		g, block := &groups[i/groupBlocks], field(&words, i*blockBits, blockBits)
		if i%groupBlocks == 0 {
			g.ones, g.offset = uint32(ones), uint32(places.n)
		}
		class, place := bits.OnesCount64(block), uint64(0)
		for left := class; block != 0; left, block = left-1, block&(block-1) {
			place += table.choose[left][blockBits-1-bits.TrailingZeros64(block)]
		}
		g.classes[i%groupBlocks/10] |= uint64(class) << (i % 10 * 6)
		places.Write(place, int(table.width[class]))
		ones += class
	}
	return &blocks{container.Of(groups), container.Of(places.Words())}
}

// block returns the ones before a block, and its first n bits.
func (b *blocks) block(i, n int) (before int, block uint64) {
	g, table := b.groups.Ref(i/groupBlocks), pascal()
	before, offset, classes := int(g.ones), int(g.offset), g.classes[0]
	for j := 1; j <= i%groupBlocks; j++ {
		before, offset, classes = before+int(classes&63), offset+int(table.width[classes&63]), classes>>6
		if j%10 == 0 {
			classes = g.classes[j/10%4]
		}
	}
	left := classes & 63
	if left == blockBits {
		return before, 1<<n - 1
	}
	place := field(&b.places, offset, int(table.width[left]))
	for pos := 0; pos < n && left > 0; pos++ {
		rest, borrow := bits.Sub64(place, table.choose[left&63][(blockBits-1-pos)&63], 0)
		place, left, block = rest^(rest^place)&-borrow, left-(1-borrow), block|(1-borrow)<<(pos&63)
	}
	return before, block
}

func (b *blocks) Rank(i int) (ones, bit int) {
	before, block := b.block(i/blockBits, i%blockBits+1)
	bit = int(block >> (i % blockBits))
	return before + bits.OnesCount64(block) - bit, bit
}

func (b *blocks) Select(rank int) int {
	group := sort.Search(b.groups.Len(), func(g int) bool { return int(b.groups.Ref(g).ones) > rank }) - 1
	for i := group * groupBlocks; ; i++ {
		if before, block := b.block(i, blockBits); rank-before < bits.OnesCount64(block) {
			return i*blockBits + broadword.Select(block, rank-before)
		}
	}
}

func (b *blocks) Parts(c container.Codec) {
	container.Part(c, "groups", &b.groups)
	container.Part(c, "places", &b.places)
}
