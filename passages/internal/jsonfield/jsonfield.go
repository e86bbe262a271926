// Package jsonfield takes a few fields out of a JSON object, and checks the rest, in one pass without
// allocating. A corpus is nearly all strings, which it decodes about ten times as fast as encoding/json.
//
// Beyond RFC 8259 it accepts what data sets have: NaN and Infinity as Python writes them, and control
// characters and invalid UTF-8 in strings.
package jsonfield

import (
	"bytes"
	"errors"
	"fmt"
)

// A Field is wanted from each object. Its path is the keys that lead to it, with dots between them.
// A path goes through arrays, and so may lead to several values.
type Field struct {
	Path string

	Found bool   // it has a string, a number or a truth value
	Text  []byte // those, decoded, with a line feed between them; valid until the next object
}

// A Parser fills in its fields from one object after another.
type Parser struct {
	Fields []Field
	// Seen, if set, is told the path of each value that a field could have.
	Seen func(path []byte)

	text []byte
	pos  int
	path []byte // of the value at pos, with a dot in front
}

// The parser recurses, so nesting must have a limit.
const maxDepth = 10_000

var (
	errNoObject = errors.New("this is not a JSON object")
	errCutOff   = errors.New("the JSON is cut off")
	errTooDeep  = errors.New("the JSON is nested too deeply")
)

// Parse reads text, which is one object.
func (p *Parser) Parse(text []byte) error {
	for i := range p.Fields {
		p.Fields[i].Found = false
		p.Fields[i].Text = p.Fields[i].Text[:0]
	}
	p.text = text
	p.pos = 0
	p.path = p.path[:0]
	if !p.take('{') {
		return errNoObject
	}
	err := p.object(1)
	if err != nil {
		return err
	}
	p.skipSpace()
	if p.pos < len(text) {
		return p.want("the end of the line")
	}
	return nil
}

// IsObject reports whether text is one object.
func IsObject(text []byte) bool { return new(Parser).Parse(text) == nil }

func (p *Parser) skipSpace() {
	for p.pos < len(p.text) && isSpace(p.text[p.pos]) {
		p.pos++
	}
}

func isSpace(b byte) bool { return b == ' ' || b == '\t' || b == '\r' || b == '\n' }

// take passes white space, and then b if that is next.
func (p *Parser) take(b byte) bool {
	p.skipSpace()
	if p.pos == len(p.text) || p.text[p.pos] != b {
		return false
	}
	p.pos++
	return true
}

// want returns the error for finding something else at the present place.
func (p *Parser) want(what string) error {
	if p.pos >= len(p.text) {
		return errCutOff
	}
	return fmt.Errorf("bad JSON at byte %d of the line: want %s", p.pos+1, what)
}

// object reads what follows an opening brace.
func (p *Parser) object(depth int) error {
	if p.take('}') {
		return nil
	}
	outer := len(p.path)
	for {
		if !p.take('"') {
			return p.want("a key in double quotes")
		}
		p.path = append(p.path, '.')
		err := p.quoted(&p.path)
		if err != nil {
			return err
		}
		if !p.take(':') {
			return p.want("a colon")
		}
		err = p.value(depth)
		p.path = p.path[:outer]
		if err != nil || p.take('}') {
			return err
		}
		if !p.take(',') {
			return p.want("a comma or }")
		}
	}
}

// array reads what follows an opening bracket.
func (p *Parser) array(depth int) error {
	if p.take(']') {
		return nil
	}
	for {
		err := p.value(depth)
		if err != nil || p.take(']') {
			return err
		}
		if !p.take(',') {
			return p.want("a comma or ]")
		}
	}
}

func (p *Parser) value(depth int) error {
	switch {
	case depth > maxDepth:
		return errTooDeep
	case p.take('"'):
		return p.quoted(p.destination())
	case p.take('{'):
		return p.object(depth + 1)
	case p.take('['):
		return p.array(depth + 1)
	}
	return p.literal()
}

// destination returns where the text of the present value goes, or nil if it is not wanted.
func (p *Parser) destination() *[]byte {
	path := p.path[1:]
	if p.Seen != nil {
		p.Seen(path)
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		if f.Path != string(path) {
			continue
		}
		if f.Found {
			f.Text = append(f.Text, '\n')
		}
		f.Found = true
		return &f.Text
	}
	return nil
}

// literal reads a value without quotes or brackets.
func (p *Parser) literal() error {
	word := p.text[p.pos:]
	for i, b := range word {
		if b == ',' || b == '}' || b == ']' || isSpace(b) {
			word = word[:i]
			break
		}
	}
	switch string(word) {
	case "null":
		p.pos += len(word)
		return nil
	case "true", "false", "NaN", "Infinity", "-Infinity":
	default:
		if !isNumber(word) {
			return p.want("a value")
		}
	}
	p.pos += len(word)
	text := p.destination()
	if text != nil {
		*text = append(*text, word...)
	}
	return nil
}

func isNumber(word []byte) bool {
	// digits takes the digits off the front of the word, and reports whether there were any.
	digits := func() bool {
		before := len(word)
		for len(word) > 0 && '0' <= word[0] && word[0] <= '9' {
			word = word[1:]
		}
		return len(word) < before
	}
	// oneOf does the same for one of two bytes.
	oneOf := func(a, b byte) bool {
		found := len(word) > 0 && (word[0] == a || word[0] == b)
		if found {
			word = word[1:]
		}
		return found
	}
	word = bytes.TrimPrefix(word, []byte("-"))
	valid := digits()
	if oneOf('.', '.') {
		valid = digits() && valid
	}
	if oneOf('e', 'E') {
		oneOf('+', '-')
		valid = digits() && valid
	}
	return valid && len(word) == 0
}
