package kernel

import "unicode/utf8"

const (
	// Chunk is the most text positions that one call handles.
	Chunk = 16384
	// Block is the unit of Classify and Squeeze: their input is a multiple of it.
	Block = 512
	// Tile is the unit of Probe.Run, in positions.
	Tile = 2048
	// Lookahead is how far Squeeze reads past its input and writes past its output.
	Lookahead = 64
)

// Symbols are a squeezed chunk, with the room that Squeeze writes past it.
type Symbols = [Chunk + Lookahead]byte

// A Stream has one bit for each position of a chunk, the first in the lowest bit.
type Stream [Chunk / 64]uint64

// Classes are eight sets of 7-bit symbols. Each is the product of a set of low
// nibbles and a set of high nibbles, which is what AVX2 can look up, so a class
// may hold more symbols than were added to it.
type Classes struct {
	bits      [utf8.RuneSelf]byte // low & high, spelt out for AVX-512 and portable Go
	low, high [16]byte
}

// Add puts symbols into a class, and reports whether it then holds no others.
func (c *Classes) Add(class int, symbols []byte) (exact bool) {
	for _, s := range symbols {
		c.low[s&15] |= 1 << class
		c.high[s>>4] |= 1 << class
	}
	members := 0
	for s := range c.bits {
		c.bits[s] = c.low[s&15] & c.high[s>>4]
		members += int(c.bits[s] >> class & 1)
	}
	return members == len(symbols)
}

// classifyPortable adds up, for eight bytes of text at a time, words that have one byte for each class.
// Eight such sums are a matrix of bytes, whose transpose is a word of each stream.
func classifyPortable(c *Classes, text []byte, out *[8]Stream) bool {
	if asciiLines(text) < len(text) {
		return false
	}
	var t classTables
	t.fill(c)
	var sums [Block / 8]uint64
	for block := range len(text) / Block {
		t.sum((*[Block]byte)(text[block*Block:]), &sums)
		transposeSums(&sums, out, block)
	}
	return true
}

// classTables have, for each of eight places and each symbol, the bit of that place in the byte of
// each class that holds the symbol. Their upper halves are unused, and spare a check of each index.
type classTables [8][256]uint64

func (t *classTables) fill(c *Classes) {
	for symbol, classes := range &c.bits {
		if classes == 0 {
			continue
		}
		firstPlace := spread(classes)
		for place := range t {
			t[place][symbol] = firstPlace << place
		}
	}
}

func (t *classTables) sum(text *[Block]byte, sums *[Block / 8]uint64) {
	_, _, _ = t[0][0], text[0], sums[0] // spares the checks for nil in the loop
	for i := 0; i < len(sums)-1; i += 2 {
		b := (*[16]byte)(text[8*i : 8*i+16])
		sums[i] = t[0][b[0]] | t[1][b[1]] | t[2][b[2]] | t[3][b[3]] | t[4][b[4]] | t[5][b[5]] | t[6][b[6]] | t[7][b[7]]
		sums[i+1] = t[0][b[8]] | t[1][b[9]] | t[2][b[10]] | t[3][b[11]] |
			t[4][b[12]] | t[5][b[13]] | t[6][b[14]] | t[7][b[15]]
	}
}

// transposeSums writes one block of each stream.
func transposeSums(sums *[Block / 8]uint64, out *[8]Stream, block int) {
	for i := 0; i < len(sums)-7; i += 8 {
		word := uint8(8*block + i/8)
		r0, r4 := swapBlocks(sums[i], sums[i+4], 32, lowHalf)
		r2, r6 := swapBlocks(sums[i+2], sums[i+6], 32, lowHalf)
		r1, r5 := swapBlocks(sums[i+1], sums[i+5], 32, lowHalf)
		r3, r7 := swapBlocks(sums[i+3], sums[i+7], 32, lowHalf)
		r0, r2 = swapBlocks(r0, r2, 16, lowQuarters)
		r1, r3 = swapBlocks(r1, r3, 16, lowQuarters)
		out[0][word], out[1][word] = swapBlocks(r0, r1, 8, lowEighths)
		out[2][word], out[3][word] = swapBlocks(r2, r3, 8, lowEighths)
		r4, r6 = swapBlocks(r4, r6, 16, lowQuarters)
		r5, r7 = swapBlocks(r5, r7, 16, lowQuarters)
		out[4][word], out[5][word] = swapBlocks(r4, r5, 8, lowEighths)
		out[6][word], out[7][word] = swapBlocks(r6, r7, 8, lowEighths)
	}
}

const (
	lowHalf     = 0x00000000FFFFFFFF
	lowQuarters = 0x0000FFFF0000FFFF
	lowEighths  = 0x00FF00FF00FF00FF
)

// swapBlocks is a step of a transposition: it swaps the high blocks of a with the low blocks of b.
func swapBlocks(a, b uint64, size uint, low uint64) (uint64, uint64) {
	differ := (a>>size ^ b) & low
	return a ^ differ<<size, b ^ differ
}
