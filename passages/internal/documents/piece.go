package documents

import (
	"iter"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
)

// A Piece is a document, or some of a long one.
//
// Pieces start and end at cuts. A cut is a place where nothing on one side changes how the other is
// compared, whatever a search ignores. So a piece, in any form, is a substring of its document in that form.
type Piece struct {
	Number int64  // of its line or row in the stretch, from 1
	Name   []byte // empty if it has none
	Offset int64  // the characters before it, in the document and the stretch
	// Text[:Own] is in no other piece. The rest starts the next piece too. It has at least Options.Overlap
	// solid characters, or else reaches the end of the document.
	Text      []byte
	Own       int
	Continues bool // it is not the start of the document
}

// isSolid reports whether a character is at least one character in every form, and changes none before it.
func isSolid(r rune) bool {
	if r < utf8.RuneSelf {
		return r != '-' && !flow.IsSpace(byte(r))
	}
	plain, hasPlainForm := flow.Plain(r)
	if hasPlainForm {
		return plain != "" && plain != " " && plain != "-"
	}
	isStray := chars.IsInvalid(r) && !utf8.RuneStart(byte(r)) // it might join what is before a zero-width character
	return !chars.Combines(r) && !isStray
}

// isCut reports whether there is a solid character at pos, and no hyphen can break a word just before it.
// It says no if text does not show enough of either side.
func isCut(text []byte, pos int) bool {
	if !utf8.FullRune(text[pos:]) {
		return false
	}
	next, _ := chars.First(text[pos:])
	if !isSolid(next) {
		return false
	}
	for pos > 0 && flow.IsSpace(text[pos-1]) {
		pos--
	}
	if pos == 0 {
		return false
	}
	before, _ := chars.Last(text[:pos])
	return isSolid(before) || chars.Combines(before)
}

// Ahead returns the first cut that is so many solid characters after pos, or else len(text).
func Ahead(text []byte, pos, solids int) int {
	for solids > 0 && pos < len(text) {
		r, size := chars.First(text[pos:])
		pos += size
		if isSolid(r) {
			solids--
		}
	}
	for pos < len(text) && !isCut(text, pos) {
		pos++
	}
	return pos
}

// Behind returns the last cut that is so many solid characters before pos, or else 0.
func Behind(text []byte, pos, solids int) int {
	for solids > 0 && pos > 0 {
		r, size := chars.Last(text[:pos])
		pos -= size
		if isSolid(r) {
			solids--
		}
	}
	for pos > 0 && !isCut(text, pos) {
		pos--
	}
	return pos
}

// Split returns the piece up to the first cut after so many bytes, and the rest if there is any.
func (p Piece) Split(size, overlap int) (front, rest Piece, isSplit bool) {
	if size >= p.Own {
		return p, Piece{}, false
	}
	own := Ahead(p.Text, size, 0)
	if own >= p.Own {
		return p, Piece{}, false
	}
	front = p
	front.Text = p.Text[:Ahead(p.Text, own, overlap)]
	front.Own = own
	rest = p
	rest.Offset += int64(chars.Count(p.Text[:own]))
	rest.Text = p.Text[own:]
	rest.Own -= own
	rest.Continues = true
	return front, rest, true
}

// Pieces yields the piece in pieces of about so many bytes.
func (p Piece) Pieces(size, overlap int) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for more := true; more; {
			var front Piece
			front, p, more = p.Split(size, overlap)
			if !yield(front) {
				return
			}
		}
	}
}
