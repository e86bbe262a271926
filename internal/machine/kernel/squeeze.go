package kernel

import (
	"encoding/binary"
	"unicode/utf8"
)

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

// The portable kernel works on eight bytes at a time, and keeps a fact about a byte in its top bit.
// These say which bytes have at least one, two and three more after them, and which are continuations.
func leadsOfTwo(x uint64) uint64    { return x & (x << 1) & topBits }
func leadsOfThree(x uint64) uint64  { return leadsOfTwo(x) & (x << 2) }
func leadsOfFour(x uint64) uint64   { return leadsOfThree(x) & (x << 3) }
func continuations(x uint64) uint64 { return x&topBits ^ leadsOfTwo(x) }

// lowSeven turns each top bit into the seven bits below it.
func lowSeven(tops uint64) uint64 { return tops - tops>>7 }

func squeezePortable(text []byte, owners *Owners, symbols *Symbols, starts *Stream) (int, bool) {
	n := packLastBytes(text, symbols, starts)
	if owners == nil {
		return n, false
	}
	var firsts Symbols
	simple := packFirstBytes(text, &firsts)
	for i, symbol := range symbols[:n] {
		kept := uint32(Other)
		if owners[symbol%utf8.RuneSelf] == firsts[i] {
			kept = uint32(symbol)
		}
		symbols[i] = byte(kept)
	}
	return n, simple
}

// packLastBytes is Squeeze without owners.
func packLastBytes(text []byte, symbols *Symbols, starts *Stream) int {
	n := uint(0)
	for word := range (len(text) - Lookahead) / 64 {
		line := (*[64 + Lookahead]byte)(text[word*64:])
		var dropped uint64
		for i := 0; i < 64; i += 8 {
			next := (*[16]byte)(line[i:])[:]
			x := wordAt(next, 0)
			last := blend(x, wordAt(next, 1), lowSeven(leadsOfTwo(x)))
			if leadsOfThree(x) != 0 {
				last = blend(last, wordAt(next, 2), lowSeven(leadsOfThree(x)))
				last = blend(last, wordAt(next, 3), lowSeven(leadsOfFour(x)))
			}
			drop := gather(continuations(x))
			dropped = dropped>>8 | uint64(drop)<<56
			n = packings[drop].store(symbols, n, last&^topBits)
		}
		starts[word] = ^dropped
	}
	return int(n)
}

// packFirstBytes writes the first byte of each character, and reports whether the text is simple.
func packFirstBytes(text []byte, firsts *Symbols) (simple bool) {
	var faults uint64
	n := uint(0)
	for i := 0; i < len(text)-Lookahead; i += 8 {
		next := (*[16]byte)(text[i:])[:]
		x := wordAt(next, 0)
		n = packings[gather(continuations(x))].store(firsts, n, x)

		owed := leadsOfThree(x) | leadsOfTwo(wordAt(next, 1))
		faults |= owed ^ continuations(wordAt(next, 2))
		atLeast := func(bound uint64) uint64 { return x&^topBits + (0x100-bound)*eachByte }
		faults |= leadsOfTwo(x) &^ atLeast(0xC2)
		if leadsOfThree(x) != 0 {
			faults |= leadsOfThree(x) & (^atLeast(0xE1) | atLeast(0xED))
		}
	}
	return faults == 0
}

// A packing drops some bytes of a word, and closes the gaps: each byte that stays moves down by one,
// two and four places in turn, as the bits of its distance say. The masks are of the places moved to.
type packing struct {
	byOne, byTwo, byFour uint64
	kept                 uint
}

// packings has one for each set of bytes to drop.
var packings = newPackings()

func newPackings() (all [256]packing) {
	for drop := range all {
		p := &all[drop]
		for from := range uint(8) {
			if drop>>from&1 != 0 {
				continue
			}
			distance := from - p.kept
			p.byOne |= 0xFF * uint64(distance&1) << (8 * (from - distance&1))
			p.byTwo |= 0xFF * uint64(distance>>1&1) << (8 * (from - distance&3))
			p.byFour |= 0xFF * uint64(distance>>2) << (8 * p.kept)
			p.kept++
		}
	}
	return all
}

// store writes eight bytes at out[n], of which the first are those that stay, and returns where they end.
func (p *packing) store(out *Symbols, n uint, x uint64) uint {
	x ^= (x ^ x>>8) & p.byOne
	x ^= (x ^ x>>16) & p.byTwo
	x ^= (x ^ x>>32) & p.byFour
	binary.LittleEndian.PutUint64(out[n%Chunk:], x)
	return n + p.kept
}
