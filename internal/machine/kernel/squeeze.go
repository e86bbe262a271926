package kernel

import "unicode/utf8"

// Symbol returns what Squeeze makes of a valid character: the low seven bits of
// its last byte.
func Symbol(r rune) byte {
	if r < utf8.RuneSelf {
		return byte(r)
	}
	return byte(r & 0x3F)
}

// Other is the symbol of the characters that Owners turn away.
const Other = 0x7F

// Owners give each symbol to one character of one or two bytes, by naming its first byte.
type Owners [utf8.RuneSelf]byte

// Claim gives r its symbol, and reports whether that was possible.
func (o *Owners) Claim(r rune) bool {
	first := utf8.AppendRune(make([]byte, 0, 4), r)[0]
	owner := &o[Symbol(r)]
	if r == 0 || r == Other || r >= 0x800 || *owner != 0 && *owner != first {
		return false
	}
	*owner = first
	return true
}

// tailBytes gives the bytes that follow a lead byte, by its high nibble.
var tailBytes = [16]byte{0xC: 1, 0xD: 1, 0xE: 2, 0xF: 3}

func squeezePortable(text []byte, owners *Owners, symbols *[Chunk + Lookahead]byte, starts *Stream) (n int, simple bool) {
	simple = owners != nil
	for word := range (len(text) - Lookahead) / 64 {
		var kept uint64
		window := (*[64 + Lookahead]byte)(text[word*64:])
		for i, b := range window[:64] {
			symbols[n] = window[i+int(tailBytes[b>>4]&3)] & 0x7F
			if owners != nil {
				if owners[symbols[n]] != b {
					symbols[n] = Other
				}
				owed := b >= 0xE0 || window[i+1] >= 0xC0
				simple = simple && owed != utf8.RuneStart(window[i+2]) && b&^1 != 0xC0 && b != 0xE0 && b < 0xED
			}
			keep := uint64(0xF0FF) >> (b >> 4) & 1 // all but continuation bytes
			kept |= keep << i
			n += int(keep)
		}
		starts[word] = kept
	}
	return n, simple
}
