package kernel

// IndexMarkLead returns the index of the first of the bytes CC, CD, E1 and E3, or -1. In UTF-8 they
// begin the combining accents, the Hangul jamo and the voicing marks of kana, among others.
func (l Level) IndexMarkLead(text []byte) int {
	const step = 128
	i := 0
	if l.Resolve() != Portable && len(text) >= step {
		i = findMarkVector(l.Resolve(), text[:len(text)/step*step])
	}
	i += findMarkPortable(text[i:])
	for i+8 <= len(text) && markLeads(wordAt(text, i))&topBits == 0 {
		i += 8
	}
	for ; i < len(text); i++ {
		if text[i]&^1 == 0xCC || text[i]&^2 == 0xE1 {
			return i
		}
	}
	return -1
}

// findMarkPortable returns the start of the first 64 bytes that hold a wanted byte, or are incomplete.
func findMarkPortable(text []byte) (i int) {
	for i+64 <= len(text) {
		line := text[i : i+64 : i+64]
		if (wordAt(line, 0)|wordAt(line, 8))&topBits == 0 {
			skip := asciiLines(text[i:])
			if skip > 0 {
				i += skip
				continue
			}
		}
		low := markLeads(wordAt(line, 0)) | markLeads(wordAt(line, 8)) | markLeads(wordAt(line, 16)) | markLeads(wordAt(line, 24))
		high := markLeads(wordAt(line, 32)) | markLeads(wordAt(line, 40)) | markLeads(wordAt(line, 48)) | markLeads(wordAt(line, 56))
		if (low|high)&topBits != 0 {
			break
		}
		i += 64
	}
	return i
}

// markLeads has some top bit set if x holds a wanted byte. It makes such a byte 0, and sees it borrow.
func markLeads(x uint64) uint64 {
	accents := (x | eachByte) ^ 0xCD*eachByte
	jamoAndKana := (x | 2*eachByte) ^ 0xE3*eachByte
	return ((accents - eachByte) | (jamoAndKana - eachByte)) & x
}
