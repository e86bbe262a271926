package flow

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
)

// Paragraphs flows a whole block at once, 64 bytes at a step, with one line for each paragraph. It
// gives what Form.Append would for each, in far less time, and in return maps back only in order.
//
// A kernel marks the white space with a bit for each byte. From those bits, arithmetic finds the last
// byte of each run, which alone is kept, and the runs that hold a blank line. Another kernel then
// packs the kept bytes together.
//
// The zero value is ready, and can be used again.
type Paragraphs struct {
	level   kernel.Level
	marks   []kernel.SpaceMarks
	skipped int // the white space before the first paragraph

	// Source has got as far as this word of marks, before which so many bytes are kept.
	word, kept int
}

// Append appends each paragraph of a block, flowed, and an LF.
func (p *Paragraphs) Append(dst, block []byte) []byte {
	p.skipped = skipSpace(block, 0)
	p.word = 0
	p.kept = 0
	text := block[p.skipped:]
	if len(text) == 0 {
		return dst
	}

	// The last bytes are padded with blank lines, which end the last paragraph. One more word of
	// marks, for text that is no space, ends those.
	const tailWords = 2
	words := len(text) / 64
	var tail [64 * tailWords]byte
	for i := copy(tail[:], text[64*words:]); i < len(tail); i++ {
		tail[i] = '\n'
	}
	p.marks = slices.Grow(p.marks[:0], words+tailWords+1)[:words+tailWords+1]
	body, end := p.marks[:words], p.marks[words:][:tailWords]
	p.level.MarkSpaces(text, body)
	p.level.MarkSpaces(tail[:], end)
	p.marks[words+tailWords] = kernel.SpaceMarks{}

	if mayBreakWords := p.chooseKept(); mayBreakWords {
		p.joinWords(text)
	}

	n := len(dst)
	dst = slices.Grow(dst, 64*(words+tailWords))
	n += p.level.PackSpaces(dst[n:cap(dst)], text, body)
	n += p.level.PackSpaces(dst[n:cap(dst)], tail[:], end)
	return dst[:n]
}

// chooseKept fills in Keep and Breaks. It narrows Hyphens to the line feeds that have one at most two
// bytes before them, and reports whether there are any.
//
// Adding a bit to a run of ones carries it to just past the run. That moves a mark over any amount of
// white space in one step, and the carry of each word goes on into the next.
func (p *Paragraphs) chooseKept() (anyHyphens bool) {
	var feedCarry, breakCarry uint64
	var lastFeeds, lastHyphens, found uint64
	previous := new(kernel.SpaceMarks)
	for i := range p.marks {
		m := &p.marks[i]
		spaces, feeds, hyphens := m.Spaces, m.LineFeeds, m.Hyphens

		// A line feed that only blanks part from the one before ends a blank line.
		var pastBlanks, pastRun uint64
		pastBlanks, feedCarry = bits.Add64(feeds<<1|lastFeeds>>63, spaces&^feeds, feedCarry)
		pastRun, breakCarry = bits.Add64(pastBlanks&feeds, spaces, breakCarry)
		afterBreaks := pastRun &^ spaces

		// Whether a word's last byte ends a run shows only in the next word.
		m.Keep = ^(spaces & (spaces >> 1))
		m.Breaks = afterBreaks >> 1
		previous.Keep &^= previous.Spaces & (spaces << 63)
		previous.Breaks |= afterBreaks << 63

		m.Hyphens = feeds & (hyphens<<1 | hyphens<<2 | lastHyphens>>63 | lastHyphens>>62)
		found |= m.Hyphens
		lastFeeds = feeds
		lastHyphens = hyphens
		previous = m
	}
	return found != 0
}

// joinWords drops each hyphen that breaks a word within a paragraph, and the white space after it.
func (p *Paragraphs) joinWords(text []byte) {
	for i := range p.marks {
		for rest := p.marks[i].Hyphens; rest != 0; rest &= rest - 1 {
			pos := 64*i + bits.TrailingZeros64(rest)
			if pos >= len(text) {
				return
			}
			if text[pos-1] == '\r' {
				pos--
			}
			start, end, ok := BrokenWord(text, pos)
			if !ok || bytes.Count(text[start:end], []byte{'\n'}) > 1 {
				continue
			}
			for pos := start; pos < end; pos++ {
				p.marks[pos/64].Keep &^= 1 << (pos % 64)
			}
		}
	}
}

// Source returns where in the block a byte of what was appended came from. After each Append, the
// offsets must come in order.
func (p *Paragraphs) Source(offset int) int {
	for p.kept+bits.OnesCount64(p.marks[p.word].Keep) <= offset {
		p.kept += bits.OnesCount64(p.marks[p.word].Keep)
		p.word++
	}
	keep := p.marks[p.word].Keep
	for range offset - p.kept {
		keep &= keep - 1
	}
	return p.skipped + 64*p.word + bits.TrailingZeros64(keep)
}
