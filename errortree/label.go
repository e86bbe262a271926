package errortree

import (
	"github.com/approx/approx/internal/machine/broadword"
)

// A label is a string of the base set and the edits applied to it, from left to right.
// The edited string is never written out.
type label struct {
	origin uint32
	edits  [MaxErrors]edit
}

type edit struct {
	pos    uint16 // in the edited string
	kind   editKind
	symbol byte // that is put there
}

type editKind byte

const (
	none editKind = iota
	substitute
	insert
	remove
	swap // with the next symbol
)

// span returns the length of the shortest prefix that holds all the edits, and how much further
// on in the base string the rest lies.
func (l *label) span() (length, shift int) {
	for _, e := range l.edits {
		switch e.kind {
		case substitute:
			length = int(e.pos) + 1
		case insert:
			length = int(e.pos) + 1
			shift--
		case remove:
			length = int(e.pos)
			shift++
		case swap:
			length = int(e.pos) + 2
		}
	}
	return length, shift
}

// isOrdered reports whether each edit is of a known kind, and lies to the right of the one before.
func (l *label) isOrdered() bool {
	var earlier label
	for i, e := range l.edits {
		length, _ := earlier.span()
		if e.kind > swap || e.kind != none && int(e.pos) < length {
			return false
		}
		earlier.edits[i] = e
	}
	return true
}

// at returns a symbol of the edited string, which must reach that far.
func (l *label) at(symbols []byte, pos int) byte {
	from := int(l.origin) + pos // where the symbol comes from, by the edits seen so far
	for _, e := range l.edits {
		switch {
		case e.kind == none || int(e.pos) > pos:
			return symbols[from]
		case e.kind == remove:
			from++
		case e.kind == swap && int(e.pos) == pos:
			return symbols[from+1]
		case e.kind == swap && int(e.pos)+1 == pos:
			return symbols[from-1]
		case int(e.pos) == pos:
			return e.symbol
		case e.kind == insert:
			from--
		}
	}
	return symbols[from]
}

// word returns eight symbols of the edited string, as weaktrie.Strings asks.
func (l *label) word(symbols []byte, pos int) (word uint64) {
	length, shift := l.span()
	if pos >= length {
		return broadword.Symbols(symbols, int(l.origin)+pos+shift)
	}
	for i := range 8 {
		symbol := l.at(symbols, pos+i)
		if symbol == 0 {
			break
		}
		word |= uint64(symbol) << (56 - 8*i)
	}
	return word
}

// sameFrom reports whether two labels are past their edits at pos, and read the same place of the
// text there. They are then equal from pos on.
func (l *label) sameFrom(other *label, pos int) bool {
	length, shift := l.span()
	otherLength, otherShift := other.span()
	return max(length, otherLength) <= pos && int(l.origin)+shift == int(other.origin)+otherShift
}
