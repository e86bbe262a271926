package patterntree

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// Padding is how many foreign symbols stand at each end of a block, so that reading on needs no test.
const Padding = 128

// A Block is a stretch of text as symbols. A position is an index into Symbols.
type Block struct {
	Symbols []byte // the stretch, with context and then padding on both sides
	// The stretch is the positions from First up to Last, and it ends at the offset End of the text.
	First, Last int
	End         int

	// These have a bit for each position.
	known []uint64 // the symbol is not foreign
	open  []uint64 // walks start here

	start   int     // the offset in the text at which the context begins
	offsets []int32 // of each character after the padding, from start; empty if all are ASCII
}

// Load makes the block hold about size bytes of text, from a character boundary on. It adds up to
// context characters on each side, which must be at least MaxLength. All of the stretch is open.
func (b *Block) Load(a *Alphabet, text []byte, from, size, context int) {
	b.start = chars.Back(text, from, context)
	b.End = chars.Forward(text, min(from+size, len(text)), 0)
	whole := text[b.start:chars.Forward(text, b.End, context)]

	room := 2*Padding + len(whole)
	b.Symbols = slices.Grow(b.Symbols[:0], room)[:room]
	b.offsets = b.offsets[:0]
	count := len(whole)
	if !a.transcribeASCII(b.Symbols[Padding:], whole) {
		count = b.transcribe(a, whole)
	}
	b.Symbols = b.Symbols[:2*Padding+count]
	clear(b.Symbols[:Padding])
	clear(b.Symbols[Padding+count:])

	b.First = b.position(from)
	b.Last = b.position(b.End)
	b.markKnown()
	b.open = b.open[:0]
	for range b.known {
		b.open = append(b.open, ^uint64(0))
	}
	b.closePositions(0, b.First)
	b.closePositions(b.Last, 64*len(b.open))
}

// transcribeASCII writes the symbols of text, unless it is not all ASCII.
func (a *Alphabet) transcribeASCII(dst, text []byte) bool {
	table := (*[utf8.RuneSelf]byte)(a.symbols)
	for len(text) >= 8 && len(dst) >= 8 {
		if binary.LittleEndian.Uint64(text)&topBits != 0 {
			return false
		}
		// The compiler does not unroll, and as a loop this takes twice as long.
		dst[0] = table[text[0]&0x7F]
		dst[1] = table[text[1]&0x7F]
		dst[2] = table[text[2]&0x7F]
		dst[3] = table[text[3]&0x7F]
		dst[4] = table[text[4]&0x7F]
		dst[5] = table[text[5]&0x7F]
		dst[6] = table[text[6]&0x7F]
		dst[7] = table[text[7]&0x7F]
		text = text[8:]
		dst = dst[8:]
	}
	for i, c := range text {
		dst[i] = table[c&0x7F]
	}
	return chars.IsASCII(text)
}

// transcribe writes the symbols and offsets of any text, and returns their number.
func (b *Block) transcribe(a *Alphabet, text []byte) (count int) {
	symbols := b.Symbols[Padding:]
	offsets := slices.Grow(b.offsets, len(text)+1)[:len(text)+1]
	for offset := 0; offset < len(text); count++ {
		r, size := chars.First(text[offset:])
		symbols[count] = a.symbol(r)
		offsets[count] = int32(offset)
		offset += size
	}
	offsets[count] = int32(len(text))
	b.offsets = offsets[:count+1]
	return count
}

const topBits = 0x8080808080808080

func (b *Block) markKnown() {
	b.known = b.known[:0]
	for symbols := b.Symbols; len(symbols) >= 64; symbols = symbols[64:] {
		var word uint64
		for i := 0; i < 64; i += 8 {
			eight := binary.LittleEndian.Uint64(symbols[i:])
			// The addition carries into the top bit of each byte that is not 0,
			// and the multiplication gathers those bits.
			nonzero := (eight&^topBits + ^uint64(topBits) | eight) & topBits
			word = word>>8 | nonzero*0x0002040810204081&(0xFF<<56)
		}
		b.known = append(b.known, word)
	}
}

// Offset returns where in the text the character at a position of the stretch is.
func (b *Block) Offset(position int) int {
	if len(b.offsets) == 0 {
		return b.start + position - Padding
	}
	return b.start + int(b.offsets[position-Padding])
}

// position undoes Offset.
func (b *Block) position(offset int) int {
	if len(b.offsets) == 0 {
		return Padding + offset - b.start
	}
	index, _ := slices.BinarySearch(b.offsets, int32(offset-b.start))
	return Padding + index
}

// Close stops walks from starting in a span of the text, which overlaps the stretch.
func (b *Block) Close(from, to int) {
	b.closePositions(b.position(max(from, b.start)), b.position(min(to, b.End)))
}

func (b *Block) closePositions(from, to int) {
	for from < to {
		n := min(to-from, 64-from%64)
		b.open[from/64] &^= ^uint64(0) >> (64 - n) << (from % 64)
		from += n
	}
}

func (b *Block) isOpen(position uint32) bool { return b.open[position/64]>>(position%64)&1 != 0 }

// starts returns, for the 64 positions of one word, those that are open and at which a shape
// chooses no foreign symbol. In prose, with words for patterns, that rules out nine in ten.
func (b *Block) starts(word int, s *shape) uint64 {
	starts := b.open[word]
	here := b.known[word]
	next := b.known[word+1]
	for kept := s.kept; kept != 0; kept >>= 1 {
		if kept&1 != 0 {
			starts &= here
		}
		here = here>>1 | next<<63
		next >>= 1
	}
	return starts
}
