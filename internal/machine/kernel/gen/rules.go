package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/operand"
)

// This file has what the kernels compute, once for all instruction sets. The loops around it
// are written for x86 and for NEON apart.

// A unit emits the operations on vectors that every instruction set has. The first operand of each,
// or else the second of move, may be in memory.
type unit interface {
	temporary() Op
	move(from, to Op)
	and(a, b, dst Op)
	or(a, b, dst Op)
	xor(a, b, dst Op)
	// least takes the lesser of each two bytes.
	least(a, b, dst Op)
	// without emits dst = a &^ b.
	without(a, b, dst Op)
	// orProduct returns a function that emits dst = c | a&b. Neither a nor b may change before it is used.
	orProduct(a, b Op) func(c, dst Op)
	// shift moves every bit of x up by one, and takes the new lowest from the top of before.
	shift(before, x, dst Op)
}

var probeModes = []string{"Edit", "Hamming", "Damerau"}

// A row is the states of a probe that have one number of errors.
type row struct {
	mode        string
	first, last bool
}

func (r row) swaps() bool { return r.mode == "Damerau" && !r.last }

// A lane is one vector of positions, at one state of a row. The portable probe uses the same names.
type lane struct {
	equal, next      Op // the streams of this state's class, and of the one after it
	above, below     Op // what the row before left for this state; where this one leaves something for the next row
	open             Op // the positions that an error may consume
	shifted, partial Op // registers that pass from one state of the row to the next
}

// carries are the vectors of the lane before, whose top bits shift into this one.
type carries struct{ live, half Op }

// advance emits one state of a probe for one lane.
func (r row) advance(u unit, l lane, before carries) (after carries) {
	var swapped Op
	if r.swaps() {
		after.half = u.temporary()
		swapped = u.temporary()
		u.and(l.next, l.shifted, after.half)
		u.shift(before.half, after.half, swapped)
	}
	live := l.partial
	if !r.last {
		live = u.temporary()
	}
	if r.first {
		u.and(l.equal, l.shifted, live)
	} else {
		u.orProduct(l.equal, l.shifted)(l.above, live)
	}
	u.shift(before.live, live, l.shifted)
	after.live = live
	switch {
	case r.last:
	case r.mode == "Hamming":
		u.move(l.partial, l.below)
		u.and(l.open, l.shifted, l.partial)
	default:
		orConsumed := u.orProduct(l.open, l.shifted)
		orConsumed(l.partial, l.partial)
		u.move(l.partial, l.below)
		orConsumed(live, l.partial)
		if r.swaps() {
			u.orProduct(l.equal, swapped)(l.partial, l.partial)
		}
	}
	return after
}

// A gate has the memory that one gate of a circuit reads and writes, for one lane.
type gate struct {
	class, match, firstError, secondError, free Op
	live, shifted                               Op
}

// gateAt returns that of the gate whose fields lead to the given places. Place also adds an offset.
func gateAt(place func(field, offset int) Op) gate {
	return gate{
		class:       place(gateClass, 0),
		match:       place(gateMatch, tileSize),
		firstError:  place(gateFirstError, tileSize),
		secondError: place(gateSecondError, tileSize),
		free:        place(gateFree, 0),
		live:        place(gateOut, 0),
		shifted:     place(gateOut, tileSize),
	}
}

// step emits the gate, and leaves in the register live where it is so. Before is that of the lane before.
func (g gate) step(u unit, open, before, live Op) {
	byError, match, shifted := u.temporary(), u.temporary(), u.temporary()
	u.move(g.firstError, byError)
	u.or(g.secondError, byError, byError)
	u.orProduct(open, byError)(g.free, live)
	u.move(g.match, match)
	u.orProduct(g.class, match)(live, live)
	u.move(live, g.live)
	u.shift(before, live, shifted)
	u.move(shifted, g.shifted)
}

var callRules = []string{"Same", "Shared"}

// differ emits QueryCalls.Differ. It spoils a and b.
func differ(u unit, rule string, query [3]Op, a, b Op) (differing, called Op) {
	called = u.temporary()
	u.or(a, b, called)
	u.and(query[2], called, called)
	if rule == "Same" {
		u.xor(query[0], a, a)
		u.xor(query[1], b, b)
		u.or(b, a, a)
		u.and(called, a, a)
	} else {
		u.and(query[0], a, a)
		u.orProduct(query[1], b)(a, a)
		u.without(called, a, a)
	}
	return a, called
}

// A lead byte of at least leads[i] has i+1 bytes after it.
var leads = [...]byte{0xC0, 0xE0, 0xF0}

const (
	other            = 0x7F
	lastContinuation = 0xBF
)

// The lead bytes that simple text lacks lie at or above an odd number of these.
var leadBounds = []byte{0xC0, 0xC2, 0xE0, 0xE1, 0xED}

// checkSimple sets a top bit in faults unless the text is simple. Text has the vectors at three offsets
// in a row, of which it spoils the last. AtLeast answers in the top bit of each byte, for the leadBounds.
func checkSimple(u unit, text [3]Op, atLeast func(x Op, bound byte) Op, faults Op) {
	bad := atLeast(text[0], leadBounds[0])
	for _, b := range leadBounds[1:] {
		u.xor(atLeast(text[0], b), bad, bad)
	}
	u.or(bad, faults, faults)
	owed := atLeast(text[0], 0xE0)
	u.or(atLeast(text[1], 0xC0), owed, owed)
	continues := text[2]
	u.xor(atLeast(continues, 0xC0), continues, continues)
	u.xor(continues, owed, owed)
	u.or(owed, faults, faults)
}

// markTester loads constants, and returns a function that gives 0 for each byte that begins a mark,
// as IndexMarkLead defines them. Text has the vectors at three offsets in a row.
func markTester[V Op](u unit, splat func(b byte) V) func(text [3]Op) Op {
	constants := map[byte]Op{}
	for _, b := range []byte{1, 3, 0xCD, 0xE1, 0x87, 0xE3, 0x82, 0x9B} {
		constants[b] = splat(b)
	}
	// differs compares bytes with one, but for some low bits.
	differs := func(x Op, wanted, ignored byte) Op {
		t := u.temporary()
		if ignored != 0 {
			u.or(x, constants[ignored], t)
			x = t
		}
		u.xor(x, constants[wanted], t)
		return t
	}
	return func(text [3]Op) Op {
		kana := differs(text[0], 0xE3, 0)
		u.or(differs(text[1], 0x82, 0), kana, kana)
		u.or(differs(text[2], 0x9B, 3), kana, kana)
		found := differs(text[0], 0xE1, 0)
		u.or(differs(text[1], 0x87, 3), found, found)
		u.least(kana, found, found)
		u.least(differs(text[0], 0xCD, 1), found, found)
		return found
	}
}

// packOrder is a table for the instruction sets that cannot compress a vector. For each mask of eight
// bits, it has the shuffle that brings those bytes to the front.
func packOrder(i int) int {
	mask := uint8(i / 8)
	for range i % 8 {
		mask &= mask - 1
	}
	return bits.TrailingZeros8(mask)
}

const packOrderSize = 256 * 8

// To make a byte of each bit of a mask, byte i gets the mask's byteOfBit(i), and tests bitInByte(i).
func byteOfBit(i int) int { return i / 8 }
func bitInByte(i int) int { return 1 << (i % 8) }

// The bytes of each set differ in their low nibbles, so a shuffle can look each up by that.
const (
	spaceBytes  = "\t\n\v\f\r "
	hyphenBytes = "-\x10" // without their top bits
	markLeads   = "\xCC\xCD\xE1\xE3"
)

// byNibble returns the table that has each byte of a set at its low nibble. The other entries do not
// have their own index as their low nibble, so they equal no byte that is looked up there.
func byNibble(set string) func(i int) int {
	return func(i int) int {
		for _, b := range []byte(set) {
			if int(b)%16 == i%16 {
				return int(b)
			}
		}
		return 0x80 | (i+1)%16
	}
}
