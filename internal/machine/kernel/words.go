package kernel

import "encoding/binary"

// The portable kernels treat a word as a vector of eight bytes.
const (
	eachByte = 0x0101010101010101
	topBits  = 0x80 * eachByte
)

func wordAt(text []byte, i int) uint64 { return binary.LittleEndian.Uint64(text[i:]) }

// spread moves each bit to the bottom of a byte of its own.
func spread(bits byte) uint64 {
	const bitInByte = 0x8040201008040201
	return (uint64(bits)*eachByte&bitInByte + 0x7F*eachByte) & topBits >> 7
}

// gather returns the top bits of a word that has no others.
func gather(tops uint64) byte { return byte(tops * 0x0002040810204081 >> 56) }

// blend returns a, with the bits of b where the mask has one.
func blend(a, b, mask uint64) uint64 { return a ^ (a^b)&mask }

// asciiLines returns how many bytes at the start of text are ASCII, in whole lines of 64.
func asciiLines(text []byte) (n int) {
	for ; n+64 <= len(text); n += 64 {
		line := text[n : n+64 : n+64]
		low := wordAt(line, 0) | wordAt(line, 8) | wordAt(line, 16) | wordAt(line, 24)
		high := wordAt(line, 32) | wordAt(line, 40) | wordAt(line, 48) | wordAt(line, 56)
		if (low|high)&topBits != 0 {
			break
		}
	}
	return n
}
