package dna

import (
	"encoding/binary"
	"math/bits"

	"github.com/approx/approx/internal/machine/memory"
)

// A pattern and a text are compared as sets of bases, a byte each. A code of the pattern matches a
// letter of the text if it covers all that the letter may be. So eight are compared by one AND NOT.

const wordSize = 8

// misses is 0 if a code matches a letter, and otherwise 1. It has no branch, since the outcome is as
// good as random.
func misses(code, letter baseSet) int { return (int(letter&^code) + 15) >> 4 }

// uncovered compares eight codes with eight letters. Its byte is 0 for each that matches.
func uncovered(codes, text []baseSet) uint64 {
	return binary.LittleEndian.Uint64(memory.AsBytes(text)) &^ binary.LittleEndian.Uint64(memory.AsBytes(codes))
}

// mismatches counts those between codes and the start of text. It may stop once it is past limit.
func mismatches(codes, text []baseSet, limit int) (n int) {
	const everyByte = 0x0101010101010101
	at := 0
	for ; at+wordSize <= len(codes); at += wordSize {
		// A set has four bits, so adding 15 carries into the fifth unless it is empty.
		carried := uncovered(codes[at:], text[at:]) + 15*everyByte
		n += bits.OnesCount64(carried & (16 * everyByte))
		if n > limit {
			return n
		}
	}
	for ; at < len(codes); at++ {
		n += misses(codes[at], text[at])
	}
	return n
}

// startsWith reports whether codes match the start of text without error.
func startsWith(text, codes []baseSet) bool { return commonPrefix(codes, text) == len(codes) }

// commonPrefix returns how many of the first codes match the first letters.
func commonPrefix(codes, text []baseSet) (n int) {
	most := min(len(codes), len(text))
	for ; n+wordSize <= most; n += wordSize {
		if word := uncovered(codes[n:], text[n:]); word != 0 {
			return n + bits.TrailingZeros64(word)/8
		}
	}
	for n < most && text[n]&^codes[n] == 0 {
		n++
	}
	return n
}

// commonSuffix returns how many of the last codes match the last letters.
func commonSuffix(codes, text []baseSet) int {
	most := min(len(codes), len(text))
	codes = codes[len(codes)-most:]
	text = text[len(text)-most:]
	left := most // the codes before those that are known to match
	for ; left >= wordSize; left -= wordSize {
		if word := uncovered(codes[left-wordSize:], text[left-wordSize:]); word != 0 {
			return most - left + bits.LeadingZeros64(word)/8
		}
	}
	for left > 0 && text[left-1]&^codes[left-1] == 0 {
		left--
	}
	return most - left
}
