package kernel

import "math/bits"

// SpaceMarks have a bit for each of 64 bytes of text.
type SpaceMarks struct {
	// MarkSpaces writes these:
	Spaces    uint64 // white space of ASCII, line ends included
	LineFeeds uint64
	Hyphens   uint64 // 2D or 10 in the low seven bits: the last byte of each kind of hyphen, among others

	// PackSpaces reads these, and Spaces:
	Keep   uint64
	Breaks uint64 // the spaces that become LF
}

// MarkSpaces marks text, whose length is 64 times that of marks.
func (l Level) MarkSpaces(text []byte, marks []SpaceMarks) {
	text = text[:64*len(marks)]
	if len(text) > 0 && !markSpacesVector(l.Resolve(), text, marks) {
		markSpacesPortable(text, marks)
	}
}

// PackSpaces copies the bytes of text that marks keep to out, and returns their number. Each space
// becomes a blank, or LF if it is a break. The lengths of text and out are 64 times that of marks.
func (l Level) PackSpaces(out, text []byte, marks []SpaceMarks) int {
	text = text[:64*len(marks)]
	out = out[:len(text)]
	if len(text) == 0 {
		return 0
	}
	if n, done := packSpacesVector(l.Resolve(), out, text, marks); done {
		return n
	}
	return packSpacesPortable(out, text, marks)
}

// spaceClasses has, for each byte, bit 0 for Spaces, bit 8 for LineFeeds and bit 16 for Hyphens.
var spaceClasses = [256]uint32{
	'\t': 1, '\n': 1 | 1<<8, '\v': 1, '\f': 1, '\r': 1, ' ': 1,
	0x2D: 1 << 16, 0xAD: 1 << 16, 0x10: 1 << 16, 0x90: 1 << 16,
}

func markSpacesPortable(text []byte, marks []SpaceMarks) {
	c := &spaceClasses
	for i := range marks {
		var m SpaceMarks
		for shift := 0; shift < 64; shift += 8 {
			b := (*[8]byte)(text[64*i+shift:])
			all := c[b[0]] | c[b[1]]<<1 | c[b[2]]<<2 | c[b[3]]<<3 | c[b[4]]<<4 | c[b[5]]<<5 | c[b[6]]<<6 | c[b[7]]<<7
			m.Spaces |= uint64(byte(all)) << shift
			m.LineFeeds |= uint64(byte(all>>8)) << shift
			m.Hyphens |= uint64(byte(all>>16)) << shift
		}
		marks[i] = m
	}
}

func packSpacesPortable(out, text []byte, marks []SpaceMarks) (n int) {
	for i, m := range marks {
		word := [64]byte(text[64*i:])
		for rest := m.Spaces & m.Keep; rest != 0; rest &= rest - 1 {
			word[bits.TrailingZeros64(rest)%64] = ' '
		}
		for rest := m.Breaks; rest != 0; rest &= rest - 1 {
			word[bits.TrailingZeros64(rest)%64] = '\n'
		}
		// What is kept comes in long runs.
		for rest := m.Keep; rest != 0; {
			start := bits.TrailingZeros64(rest)
			end := start + bits.TrailingZeros64(^(rest >> start))
			n += copy(out[n:], word[start:end])
			rest = rest >> end << end
		}
	}
	return n
}
