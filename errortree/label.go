package errortree

import (
	"github.com/approx/approx/internal/machine/broadword"
)

// A label is a string of the base set and the edits applied to it, from left to right.
type label struct {
	origin uint32 // among the symbols
	edits  [MaxErrors]edit
}

type edit struct {
	pos    uint16 // in the edited string
	kind   editKind
	symbol byte
}

type editKind byte

const (
	none editKind = iota
	substitute
	insert
	remove
)

// span returns the length of the shortest prefix that holds all the edits, and how much further
// on in the base string the rest lies.
func (l *label) span() (length, shift int) {
	for _, e := range l.edits {
		switch e.kind {
		case substitute:
			length = int(e.pos) + 1
		case insert:
			length, shift = int(e.pos)+1, shift-1
		case remove:
			length, shift = int(e.pos), shift+1
		}
	}
	return length, shift
}

// at returns a symbol of the edited string, which must reach that far.
func (l *label) at(symbols []byte, pos int) byte {
	from := int(l.origin) + pos
	for _, e := range l.edits {
		switch {
		case e.kind == none || int(e.pos) > pos:
			return symbols[from]
		case e.kind == remove:
			from++
		case int(e.pos) == pos:
			return e.symbol
		case e.kind == insert:
			from--
		}
	}
	return symbols[from]
}

func (l *label) word(symbols []byte, pos int) (w uint64) {
	if length, shift := l.span(); pos >= length {
		return broadword.Symbols(symbols, int(l.origin)+pos+shift)
	}
	for i := range 8 {
		s := l.at(symbols, pos+i)
		if w |= uint64(s) << (56 - 8*i); s == 0 {
			break
		}
	}
	return w
}
