package kernel

import "math/bits"

// markTail is how many bytes after its first a mark is known by.
const markTail = 2

// IndexMarkLead returns the index of the first byte that may begin a combining mark in UTF-8, or -1. That is
// CC or CD, for accents; E1 before 84 to 87, for Hangul jamo; and E3 82 before 98 to 9B, for the voicing of kana.
//
// Each form looks for the four first bytes, and at those after them only where it finds one.
func (l Level) IndexMarkLead(text []byte) int {
	const step = 128
	i := 0
	if l.Resolve() != Portable && len(text) >= step+markTail {
		i = findMarkVector(l.Resolve(), text[:(len(text)-markTail)/step*step])
	}
	for {
		i += findLeadPortable(text[i:])
		line := text[i:]
		if len(line) < 64+markTail {
			var padded [128]byte
			copy(padded[:], line)
			line = padded[:]
		}
		for w := 0; w < 64; w += 8 {
			found := firstMark(wordAt(line, w), wordAt(line, w+1), wordAt(line, w+2))
			if found != 0 {
				return i + w + bits.TrailingZeros64(found)/8
			}
		}
		i += 64
		if i >= len(text) {
			return -1
		}
	}
}

// findLeadPortable returns the start of the first 64 bytes that hold the first byte of a mark, or are incomplete.
func findLeadPortable(text []byte) (i int) {
	for i+64 <= len(text) {
		line := text[i : i+64 : i+64]
		if (wordAt(line, 0)|wordAt(line, 8))&topBits == 0 {
			skip := asciiLines(text[i:])
			if skip > 0 {
				i += skip
				continue
			}
		}
		found := markLeads(wordAt(line, 0)) | markLeads(wordAt(line, 8)) | markLeads(wordAt(line, 16))
		found |= markLeads(wordAt(line, 24)) | markLeads(wordAt(line, 32)) | markLeads(wordAt(line, 40))
		found |= markLeads(wordAt(line, 48)) | markLeads(wordAt(line, 56))
		if found&topBits != 0 {
			break
		}
		i += 64
	}
	return i
}

// markLeads has some top bit set if x holds the first byte of a mark. It makes such a byte 0, and sees it borrow.
func markLeads(x uint64) uint64 {
	accents := (x | eachByte) ^ 0xCD*eachByte
	jamoAndKana := (x | 2*eachByte) ^ 0xE3*eachByte
	return ((accents - eachByte) | (jamoAndKana - eachByte)) & x
}

// firstMark takes words of text that start at three bytes in a row. Its lowest bit is in the first byte of a mark.
func firstMark(x, y, z uint64) uint64 {
	accents := (x | eachByte) ^ 0xCD*eachByte
	jamo := (x ^ 0xE1*eachByte) | ((y | 3*eachByte) ^ 0x87*eachByte)
	kana := (x ^ 0xE3*eachByte) | (y ^ 0x82*eachByte) | ((z | 3*eachByte) ^ 0x9B*eachByte)
	return ((accents-eachByte)&^accents | (jamo-eachByte)&^jamo | (kana-eachByte)&^kana) & topBits
}
