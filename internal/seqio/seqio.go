// Package seqio reads FASTA and FASTQ, in memory that does not grow with a record or a line.
package seqio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/approx/approx/internal/text/decode"
)

// A Chunk is a stretch of one record. Every record has a first and a last, which may be empty.
type Chunk struct {
	Name   string // the header up to the first blank
	Line   int    // of the header
	Offset int    // of Bases in the record
	Bases  []byte // as written, without blanks; valid until the next chunk
	Last   bool
}

const (
	chunkSize = 256 << 10
	maxName   = 64 << 10
)

// Chunks yields the records of a file in chunks, and then the error, if one ends it early.
func Chunks(path string) iter.Seq2[*Chunk, error] {
	return func(yield func(*Chunk, error) bool) {
		err := decode.Options{}.Read(path, func(text io.Reader) error {
			return Parse(text, nil, func(c *Chunk) bool { return yield(c, nil) })
		})
		if err != nil {
			yield(nil, err)
		}
	}
}

// Cut yields the chunks of a record of n bases, which read gives stretch by stretch.
func Cut(name string, n int, read func(from, to int) ([]byte, error)) iter.Seq2[*Chunk, error] {
	return func(yield func(*Chunk, error) bool) {
		for from := 0; from < max(n, 1); from += chunkSize {
			to := min(from+chunkSize, n)
			if bases, err := read(from, to); !yield(&Chunk{Name: name, Offset: from, Bases: bases, Last: to == n}, err) || err != nil {
				return
			}
		}
	}
}

// Parse calls yield with each chunk of text until it returns false. If check is not nil, it is
// asked about each letter.
func Parse(text io.Reader, check func(letter byte) error, yield func(*Chunk) bool) error {
	p := &parser{yield: yield, check: check, line: 1, fresh: true}
	for buffer := make([]byte, chunkSize); !p.stopped; {
		n, readErr := text.Read(buffer)
		if err := p.feed(buffer[:n]); err != nil {
			return decode.InLine(p.line, err)
		}
		if errors.Is(readErr, io.EOF) && !p.stopped {
			return p.finish()
		}
		if readErr != nil && !p.stopped {
			return readErr
		}
	}
	return nil
}

type state int

const (
	between state = iota // before a record
	header
	sequence
	comment
	separator // FASTQ's "+" line
	quality
)

type parser struct {
	yield   func(*Chunk) bool
	check   func(byte) error
	stopped bool
	state   state
	line    int
	fresh   bool // at the start of a line
	afterCR bool
	fastq   bool
	header  []byte
	chunk   Chunk
	owed    int // quality values still to come
}

func (p *parser) feed(data []byte) error {
	hasCR := bytes.IndexByte(data, '\r') >= 0
	for len(data) > 0 && !p.stopped {
		if p.afterCR && data[0] == '\n' {
			data, p.afterCR = data[1:], false
			continue
		}
		end := bytes.IndexByte(data, '\n')
		if end < 0 {
			end = len(data)
		}
		if hasCR {
			if cr := bytes.IndexByte(data[:end], '\r'); cr >= 0 {
				end = cr
			}
		}
		if p.state == sequence && p.check == nil && allLetters(data[:end]) { // nearly every line
			p.chunk.Bases, p.fresh = append(p.chunk.Bases, data[:end]...), false
		} else if err := p.take(data[:end]); err != nil {
			return err
		}
		if p.afterCR = false; end < len(data) {
			p.endLine()
			p.afterCR, end = data[end] == '\r', end+1
		}
		if data = data[end:]; len(p.chunk.Bases) >= chunkSize {
			p.emit(false)
		}
	}
	return nil
}

func isLetter(b byte) bool { return b|0x20-'a' < 26 }

func allLetters(s []byte) bool {
	const every = 0x0101010101010101
	if len(s) < 8 {
		return false
	}
	letters := func(x uint64) uint64 {
		x |= 0x20 * every
		return (x + (0x80-'a')*every) &^ (x + (0x7F-'z')*every) &^ x
	}
	all := letters(binary.LittleEndian.Uint64(s[len(s)-8:]))
	for ; len(s) > 8; s = s[8:] {
		all &= letters(binary.LittleEndian.Uint64(s))
	}
	return all&(0x80*every) == 0x80*every
}

// take handles a line, or a part of one.
func (p *parser) take(text []byte) error {
	if p.fresh {
		if text = bytes.TrimLeft(text, " \t"); len(text) == 0 {
			return nil
		}
		if p.fresh = false; p.begin(text[0]) {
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
		p.header = append(p.header, text[:min(len(text), maxName-len(p.header))]...)
	case sequence:
		for _, b := range text {
			if p.check != nil && b != ' ' && b != '\t' {
				if err := p.check(b); err != nil {
					return err
				}
			}
			if isLetter(b) || b == '-' || b == '*' || b == '.' {
				p.chunk.Bases = append(p.chunk.Bases, b)
			} else if b != ' ' && b != '\t' {
				return fmt.Errorf("%q cannot be part of a sequence", []byte{b})
			}
		}
	case quality:
		if p.owed -= len(bytes.TrimRight(text, " \t")); p.owed < 0 {
			return fmt.Errorf("record %s has not as many quality values as bases", p.chunk.Name)
		}
	}
	return nil
}

// begin looks at the first byte of a line, and reports whether that is a marker.
func (p *parser) begin(b byte) bool {
	switch {
	case p.state == quality:
		return false
	case b == '>' && !p.fastq, b == '@' && p.state == between:
		if p.state == sequence {
			p.emit(true)
		}
		p.state, p.fastq, p.header = header, b == '@', p.header[:0]
	case b == '+' && p.fastq && p.state == sequence:
		p.state, p.owed = separator, p.chunk.Offset+len(p.chunk.Bases)
	case b == ';' && !p.fastq && p.state == sequence:
		p.state = comment
	default:
		return false
	}
	return true
}

func (p *parser) endLine() {
	switch p.state {
	case header:
		name := bytes.TrimLeft(p.header, " \t")
		if blank := bytes.IndexAny(name, " \t"); blank >= 0 {
			name = name[:blank]
		}
		p.state, p.chunk = sequence, Chunk{Name: string(name), Line: p.line, Bases: p.chunk.Bases[:0]}
	case comment:
		p.state = sequence
	case separator, quality:
		if p.state = quality; p.owed == 0 {
			p.emit(true)
			p.state = between
		}
	}
	p.line, p.fresh = p.line+1, true
}

func (p *parser) emit(last bool) {
	p.chunk.Last = last
	p.stopped = p.stopped || !p.yield(&p.chunk)
	p.chunk.Offset, p.chunk.Bases = p.chunk.Offset+len(p.chunk.Bases), p.chunk.Bases[:0]
}

func (p *parser) finish() error {
	switch p.endLine(); {
	case p.state == between:
	case p.fastq:
		return decode.InLine(p.chunk.Line, fmt.Errorf("record %s is cut off", p.chunk.Name))
	default:
		p.emit(true)
	}
	return nil
}
