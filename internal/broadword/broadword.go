// Package broadword has the operations on one word that math/bits lacks.
package broadword

import "math/bits"

const everyByte = 0x0101010101010101

// Select returns the position of the set bit of x that has rank set bits below it.
// There must be one.
func Select(x uint64, rank int) int {
	sums := x - x>>1&(0x55*everyByte)
	sums = sums&(0x33*everyByte) + sums>>2&(0x33*everyByte)
	sums = (sums + sums>>4) & (0x0F * everyByte) * everyByte // byte i counts the bits of bytes 0 to i
	skipped := bits.OnesCount64((uint64(rank|0x80)*everyByte-sums)&(0x80*everyByte)) * 8 % 64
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
