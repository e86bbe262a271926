package kernel

import (
	"encoding/binary"
	"unicode/utf8"
)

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

func classifyPortable(c *Classes, text []byte, out *[8]Stream) bool {
	for word := range len(text) / 64 {
		var rows [8]uint64
		var seen uint64
		for i := range rows {
			x := binary.LittleEndian.Uint64(text[word*64+i*8:])
			seen |= x
			rows[i] = transposeBits(uint64(c.bits[x&127]) | uint64(c.bits[x>>8&127])<<8 |
				uint64(c.bits[x>>16&127])<<16 | uint64(c.bits[x>>24&127])<<24 |
				uint64(c.bits[x>>32&127])<<32 | uint64(c.bits[x>>40&127])<<40 |
				uint64(c.bits[x>>48&127])<<48 | uint64(c.bits[x>>56&127])<<56)
		}
		if seen&0x8080808080808080 != 0 {
			return false
		}
		transposeBytes(&rows)
		for class, bits := range rows {
			out[class][word] = bits
		}
	}
	return true
}

// transposeBits transposes the 8×8 bit matrix whose rows are x's bytes.
func transposeBits(x uint64) uint64 {
	t := (x ^ x>>7) & 0x00AA00AA00AA00AA
	x ^= t ^ t<<7
	t = (x ^ x>>14) & 0x0000CCCC0000CCCC
	x ^= t ^ t<<14
	t = (x ^ x>>28) & 0x00000000F0F0F0F0
	return x ^ t ^ t<<28
}

// transposeBytes transposes an 8×8 byte matrix by swapping ever smaller blocks.
func transposeBytes(r *[8]uint64) {
	swap := func(a, b, shift int, mask uint64) {
		t := (r[a]>>shift ^ r[b]) & mask
		r[a], r[b] = r[a]^t<<shift, r[b]^t
	}
	for i := range 4 {
		swap(i, i+4, 32, 0x00000000FFFFFFFF)
	}
	for _, i := range [...]int{0, 1, 4, 5} {
		swap(i, i+2, 16, 0x0000FFFF0000FFFF)
	}
	for i := 0; i < 8; i += 2 {
		swap(i, i+1, 8, 0x00FF00FF00FF00FF)
	}
}
