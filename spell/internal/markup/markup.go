// Package markup finds the prose in Markdown, reStructuredText, HTML, TeX and source code.
//
// Each reader returns a copy of the source in which all else is overwritten, byte for byte, so a
// word of the copy has its offset in the source. Line ends stay. Markup that parts words becomes
// spaces. Markup that may be part of a word, such as an accent or the code in "`grep`ped", becomes
// underscores, which make an identifier of whatever they touch.
//
// The readers take linear time, however much is nested or left open. Only goldmark, which parses
// Markdown, is quadratic in the quotes, links and emphases that one paragraph leaves open.
package markup

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Prose is what a reader leaves of a source.
type Prose struct {
	Text []byte

	source []byte
	rigid  []span // in order
}

// A span is a half-open range of bytes.
type span struct{ from, to int }

// Plain returns all of source as prose. The two share their bytes.
func Plain(source []byte) *Prose { return &Prose{Text: source, source: source} }

// everything returns a copy of source, for a reader that takes markup away.
func everything(source []byte) *Prose { return &Prose{Text: bytes.Clone(source), source: source} }

// nothing returns a blank copy of source, for a reader that puts prose back.
func nothing(source []byte) *Prose {
	p := everything(source)
	p.blank(0, len(source))
	return p
}

// IsRigid reports whether the markup would break if the word at offset changed its length, as in
// a table that is drawn with characters.
func (p *Prose) IsRigid(offset int) bool {
	i, _ := slices.BinarySearchFunc(p.rigid, offset, func(s span, offset int) int { return s.to - 1 - offset })
	return i < len(p.rigid) && p.rigid[i].from <= offset
}

func (p *Prose) keep(from, to int)  { copy(p.Text[from:to], p.source[from:to]) }
func (p *Prose) blank(from, to int) { p.fill(from, to, ' ') }
func (p *Prose) hide(from, to int)  { p.fill(from, to, '_') }

func (p *Prose) fill(from, to int, filler byte) {
	for i := from; i < to; i++ {
		if !isLineEnd(p.Text[i]) {
			p.Text[i] = filler
		}
	}
}

// hideBetween hides each stretch of text[from:to] that runs from opening to closing.
func (p *Prose) hideBetween(from, to int, opening, closing string) {
	text := p.Text[:to]
	for {
		start := find(text, from, opening)
		end := find(text, start+len(opening), closing)
		if end == to {
			return
		}
		from = end + len(closing)
		p.hide(start, from)
	}
}

// hideTemplates hides what site generators fill in.
func (p *Prose) hideTemplates() {
	p.hideBetween(0, len(p.Text), "{{", "}}")
	p.hideBetween(0, len(p.Text), "{%", "%}")
}

// joinAcross hides markup that stands in the middle of a word, as the stars do in "**un**known".
func (p *Prose) joinAcross(from, to int) {
	before, _ := utf8.DecodeLastRune(p.Text[:from])
	after, _ := utf8.DecodeRune(p.Text[to:])
	if unicode.IsLetter(before) && unicode.IsLetter(after) {
		p.hide(from, to)
	}
}

// find returns where s first stands in text at or after from, or len(text).
func find(text []byte, from int, s string) int {
	if from < len(text) {
		if i := bytes.Index(text[from:], []byte(s)); i >= 0 {
			return from + i
		}
	}
	return len(text)
}

// past returns the end of the first s at or after from, or len(text).
func past(text []byte, from int, s string) int { return min(find(text, from, s)+len(s), len(text)) }

// skip returns the first position from i on whose byte is not of some kind.
func skip(text []byte, i int, isOfKind func(byte) bool) int {
	for i < len(text) && isOfKind(text[i]) {
		i++
	}
	return i
}

func hasAt(text []byte, i int, s string) bool {
	return i+len(s) <= len(text) && string(text[i:i+len(s)]) == s
}

// byteAt returns text[i], or a line end outside text.
func byteAt(text []byte, i int) byte {
	if i < 0 || i >= len(text) {
		return '\n'
	}
	return text[i]
}

func lineEnd(text []byte, i int) int {
	return skip(text, i, func(b byte) bool { return !isLineEnd(b) })
}

// lines returns the spans of the lines of text[from:to], without their ends.
func lines(text []byte, from, to int) (all []span) {
	for from < to {
		end := lineEnd(text[:to], from)
		all = append(all, span{from, end})
		from = end + 1
		if hasAt(text, end, "\r\n") {
			from++
		}
	}
	return all
}

// paragraphEnd returns the start of the first blank line after i.
func paragraphEnd(text []byte, i int) int {
	for i < len(text) {
		i = past(text, i, "\n")
		if isBlankLine(text, i) {
			break
		}
	}
	return i
}

// isBlankLine reports whether the line that starts at i is.
func isBlankLine(text []byte, i int) bool { return isLineEnd(byteAt(text, skip(text, i, isIndent))) }

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }
func isIndent(b byte) bool  { return b == ' ' || b == '\t' }
func isSpace(b byte) bool   { return isIndent(b) || isLineEnd(b) }
func isLetter(b byte) bool  { return 'a' <= b|0x20 && b|0x20 <= 'z' }
func isDigit(b byte) bool   { return '0' <= b && b <= '9' }
func isName(b byte) bool    { return isLetter(b) || isDigit(b) || b == '_' }

func isOneOf(b byte, set string) bool { return strings.IndexByte(set, b) >= 0 }

// A list is names with one space between each two.
type list string

func (l list) has(name string) bool {
	for listed := range strings.SplitSeq(string(l), " ") {
		if listed == name {
			return name != ""
		}
	}
	return false
}
