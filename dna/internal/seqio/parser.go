package seqio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/approx/approx/internal/text/decode"
)

// Parse calls yield with each chunk of text until it returns false. If clean is not nil, it makes
// the bases of each line of a sequence, and lines are held whole.
func Parse(text io.Reader, clean func(line string) (string, error), yield func(*Chunk) bool) error {
	p := &parser{yield: yield, clean: clean, line: 1, atLineStart: true}
	p.chunk.Bases = make([]byte, 0, 2*chunkSize) // a read may add as many to a chunk that is nearly full
	buffer := make([]byte, chunkSize)
	for {
		n, readErr := text.Read(buffer)
		err := p.feed(buffer[:n])
		if err != nil {
			return decode.InLine(p.line, err)
		}
		switch {
		case p.stopped:
			return nil
		case errors.Is(readErr, io.EOF):
			return p.finish()
		case readErr != nil:
			return readErr
		}
	}
}

// A state is the kind of line that the parser is in.
type state int

const (
	between state = iota // before a record
	header
	sequence
	comment
	separator // FASTQ's "+" line
	quality
)

// A parser is fed text in pieces that may end anywhere, even between a CR and its LF.
type parser struct {
	yield   func(*Chunk) bool
	clean   func(string) (string, error)
	stopped bool // yield has returned false

	state       state
	line        int
	atLineStart bool // the line has had only blanks so far
	afterCR     bool

	fastq         bool
	header        []byte
	typed         []byte // the line so far, if it is to be cleaned
	chunk         Chunk
	qualitiesLeft int
}

// feed handles the next piece of text, line by line.
func (p *parser) feed(data []byte) error {
	hasCR := bytes.IndexByte(data, '\r') >= 0
	for len(data) > 0 && !p.stopped {
		secondOfCRLF := p.afterCR && data[0] == '\n'
		p.afterCR = false
		if secondOfCRLF {
			data = data[1:]
			continue
		}

		end := lineEnd(data, hasCR)
		if p.state == sequence && p.clean == nil && allLetters(data[:end]) { // nearly every line
			p.chunk.Bases = append(p.chunk.Bases, data[:end]...)
			p.atLineStart = false
		} else {
			err := p.take(data[:end])
			if err != nil {
				return err
			}
		}
		if end < len(data) {
			err := p.endLine()
			if err != nil {
				return err
			}
			p.afterCR = data[end] == '\r'
			end++
		}
		data = data[end:]

		if len(p.chunk.Bases) >= chunkSize {
			p.emit(false)
		}
	}
	return nil
}

// lineEnd returns the offset of the first CR or LF, or else the length of data.
func lineEnd(data []byte, hasCR bool) int {
	end := bytes.IndexByte(data, '\n')
	if end < 0 {
		end = len(data)
	}
	if hasCR {
		if cr := bytes.IndexByte(data[:end], '\r'); cr >= 0 {
			return cr
		}
	}
	return end
}

func isLetter(b byte) bool { return b|0x20-'a' < 26 }

const everyByte = 0x0101010101010101

// letterBits sets the top bit of each byte of a word that is an ASCII letter.
func letterBits(word uint64) uint64 {
	lower := word | 0x20*everyByte
	fromA := lower + (0x80-'a')*everyByte
	pastZ := lower + (0x7F-'z')*everyByte
	return fromA &^ pastZ &^ lower
}

// allLetters reports whether s has eight bytes or more, and all are letters.
func allLetters(s []byte) bool {
	if len(s) < 8 {
		return false
	}
	all := letterBits(binary.LittleEndian.Uint64(s[len(s)-8:]))
	for ; len(s) > 8; s = s[8:] {
		all &= letterBits(binary.LittleEndian.Uint64(s))
	}
	return all&(0x80*everyByte) == 0x80*everyByte
}

// take handles a line, or a part of one.
func (p *parser) take(text []byte) error {
	if p.atLineStart {
		text = bytes.TrimLeft(text, " \t")
		if len(text) == 0 {
			return nil
		}
		p.atLineStart = false
		isMarker := p.beginLine(text[0])
		if isMarker {
			text = text[1:]
		}
	}
	switch p.state {
	case between:
		if p.fastq {
			return errors.New("a FASTQ record must start with @")
		}
		return errors.New("this is neither FASTA nor FASTQ: a record must start with > or @")
	case header:
		room := maxName - len(p.header)
		p.header = append(p.header, text[:min(len(text), room)]...)
	case sequence:
		return p.takeBases(text)
	case quality:
		p.qualitiesLeft -= len(bytes.TrimRight(text, " \t"))
		if p.qualitiesLeft < 0 {
			return fmt.Errorf("record %s has not as many quality values as bases", p.chunk.Name)
		}
	}
	return nil
}

func (p *parser) takeBases(text []byte) error {
	if p.clean != nil {
		p.typed = append(p.typed, text...)
		return nil
	}
	for _, b := range text {
		if b == ' ' || b == '\t' {
			continue
		}
		if !isLetter(b) && b != '-' && b != '*' && b != '.' {
			return fmt.Errorf("%q cannot be part of a sequence", []byte{b})
		}
		p.chunk.Bases = append(p.chunk.Bases, b)
	}
	return nil
}

// beginLine sets the state from the first byte of a line, and reports whether that is a marker.
func (p *parser) beginLine(b byte) bool {
	switch {
	case p.state == quality:
		return false
	case b == '>' && !p.fastq, b == '@' && p.state == between:
		if p.state == sequence {
			p.emit(true)
		}
		p.state = header
		p.fastq = b == '@'
		p.header = p.header[:0]
	case b == '+' && p.fastq && p.state == sequence:
		p.state = separator
		p.qualitiesLeft = p.chunk.Offset + len(p.chunk.Bases)
	case b == ';' && !p.fastq && p.state == sequence:
		p.state = comment
	default:
		return false
	}
	return true
}

func (p *parser) endLine() error {
	if len(p.typed) > 0 {
		bases, err := p.clean(string(p.typed))
		if err != nil {
			return err
		}
		p.chunk.Bases = append(p.chunk.Bases, bases...)
		p.typed = p.typed[:0]
	}
	switch p.state {
	case header:
		p.state = sequence
		p.chunk = Chunk{Name: firstWord(p.header), Line: p.line, Bases: p.chunk.Bases[:0]}
	case comment:
		p.state = sequence
	case separator, quality:
		p.state = quality
		if p.qualitiesLeft == 0 {
			p.emit(true)
			p.state = between
		}
	}
	p.line++
	p.atLineStart = true
	return nil
}

func firstWord(text []byte) string {
	text = bytes.TrimLeft(text, " \t")
	if blank := bytes.IndexAny(text, " \t"); blank >= 0 {
		text = text[:blank]
	}
	return string(text)
}

// emit hands over the bases that have been gathered.
func (p *parser) emit(last bool) {
	p.chunk.Last = last
	if !p.stopped {
		p.stopped = !p.yield(&p.chunk)
	}
	p.chunk.Offset += len(p.chunk.Bases)
	p.chunk.Bases = p.chunk.Bases[:0]
}

// finish handles the end of the text.
func (p *parser) finish() error {
	err := p.endLine()
	if err != nil {
		return decode.InLine(p.line, err)
	}
	if p.state == between {
		return nil
	}
	if p.fastq {
		return decode.InLine(p.chunk.Line, fmt.Errorf("record %s is cut off", p.chunk.Name))
	}
	p.emit(true)
	return nil
}
