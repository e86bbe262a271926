// Package broadword has the operations on one word that math/bits lacks.
package broadword

import (
	"encoding/binary"
	"math/bits"
)

const everyByte = 0x0101010101010101

// Select returns the position of the set bit of x that has rank set bits below it.
// There must be one.
func Select(x uint64, rank int) int {
	// Count the bits of each pair, nibble and byte. Then byte i of sums counts those of bytes 0 to i.
	sums := x - x>>1&(0x55*everyByte)
	sums = sums&(0x33*everyByte) + sums>>2&(0x33*everyByte)
	sums = (sums + sums>>4) & (0x0F * everyByte) * everyByte

	// The bit lies past each byte whose sum is at most rank. The subtraction leaves their top bits set.
	passed := (uint64(rank|0x80)*everyByte - sums) & (0x80 * everyByte)
	skipped := bits.OnesCount64(passed) * 8 % 64
	rank -= int(sums << 8 >> skipped & 0xFF)
	return skipped + int(inByte[byte(x>>skipped)]>>(rank%8*4)&7)
}

// inByte lists the positions of each byte's set bits, a nibble each.
var inByte = func() (table [256]uint32) {
	for b := 1; b < len(table); b++ {
		table[b] = table[b&(b-1)]<<4 | uint32(bits.TrailingZeros(uint(b)))
	}
	return table
}()

// Symbols returns the eight bytes from at on, the first in the top byte, or those before a 0.
func Symbols(symbols []byte, at int) uint64 {
	w := binary.BigEndian.Uint64(symbols[at:])
	const low = 0x7F7F7F7F7F7F7F7F
	zeros := ^((w&low + low) | w | low) // the top bit of each byte that is 0
	return w &^ (1<<bits.Len64(zeros) - 1)
}

// Transpose transposes the 64×64 bit matrix whose rows are the words, by swapping ever smaller blocks.
func Transpose(m *[64]uint64) {
	mask := uint64(1<<32 - 1) // the columns of the lower block of each pair
	for size := 32; size > 0; size /= 2 {
		// The rows i are those without the bit size. The "& 63" spare the compiler its checks.
		for i := 0; i < 64; i = (i + size + 1) &^ size {
			partner := (i + size) & 63
			differing := (m[i]>>(size&63) ^ m[partner]) & mask
			m[i] ^= differing << (size & 63)
			m[partner] ^= differing
		}
		mask ^= mask << (size / 2)
	}
}
