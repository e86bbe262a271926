package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/cmd/internal/ispell"
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/spell"
)

// A checker lists unknown words, for --check and -l.
type checker struct {
	*speller
	out         *table.Writer
	suggestions map[string][]spell.Suggestion // a text repeats its unknown words
	found       bool                          // an unknown word
	failed      bool                          // to read a file
}

func (s *speller) checkFiles(ctx context.Context, paths []string) error {
	c := checker{speller: s, out: s.unknownTable(), suggestions: map[string][]spell.Suggestion{}}
	for path, err := range s.documents(ctx, paths) {
		if err != nil {
			c.warn(err)
			continue
		}
		err = c.checkFile(path)
		if err != nil {
			return err
		}
	}
	var outcome error
	switch {
	case c.failed:
		outcome = errReported
	case c.found && !s.list:
		outcome = errNotFound
	}
	return cmp.Or(c.out.Flush(), outcome)
}

func (c *checker) warn(err error) {
	_ = c.out.Flush() // it keeps its error
	c.Warn(name, err.Error())
	c.failed = true
}

// checkFile checks plain text line by line, so that it may be of any size. Markup is read whole.
func (c *checker) checkFile(path string) error {
	doc := spell.Document{Name: path, Mode: c.mode}
	for line, err := range c.input.Lines(path) {
		if err != nil {
			c.warn(err)
			break
		}
		if doc.Mode == spell.ByName {
			doc.Mode, _ = spell.Document{Name: path, Text: line.Text}.Detect()
		}
		if doc.Mode == spell.Text {
			err = c.checkProse(line.Text, newCursor(path, line.Text, line.Number))
			if err != nil {
				return err
			}
			continue
		}
		err = appendLine(&doc, line.Text)
		if err != nil {
			c.warn(decode.Blame(path, err))
			return nil
		}
	}
	return c.checkProse(doc.Prose(), newCursor(path, doc.Text, 1))
}

// appendLine refuses a document once there is no memory to find its prose.
func appendLine(doc *spell.Document, line []byte) error {
	room := cap(doc.Text)
	doc.Text = append(doc.Text, line...)
	doc.Text = append(doc.Text, '\n')
	if cap(doc.Text) == room {
		return nil
	}
	memoryPerByte := int64(10)
	if doc.Mode == spell.Markdown {
		memoryPerByte = 60 // its parser builds a tree
	}
	return memory.Check("reading its markup", memoryPerByte*int64(cap(doc.Text)))
}

func (c *checker) checkProse(prose []byte, at cursor) error {
	withoutSuggestions := spell.Query{CaseSensitive: c.query.CaseSensitive, KeepCapitals: c.query.KeepCapitals}
	for w, err := range c.dictionary.Check(prose, withoutSuggestions) {
		if err != nil {
			return err
		}
		if w.Known {
			continue
		}
		c.found = true
		if c.list && !c.json {
			c.out.Bytes = fmt.Appendln(c.out.Bytes, w.Text)
		} else {
			w.Suggestions, err = c.suggestionsFor(w.Text)
			at.moveTo(w.Offset)
			at.print(&c.out.Rows, w)
		}
		err := cmp.Or(err, c.out.Spill())
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) suggestionsFor(word string) ([]spell.Suggestion, error) {
	if found, ok := c.suggestions[word]; ok {
		return found, nil
	}
	const mostRemembered = 100_000
	if len(c.suggestions) == mostRemembered {
		clear(c.suggestions)
	}
	for w, err := range c.dictionary.Check([]byte(word), c.query) {
		c.suggestions[word] = w.Suggestions
		if err != nil {
			return nil, err
		}
	}
	return c.suggestions[word], nil
}

func (s *speller) unknownTable() *table.Writer {
	return s.table("path", "line", "column", "word", "suggestions")
}

// A cursor goes forward through a text, and knows its line and its column in characters.
type cursor struct {
	path                 string
	text                 []byte
	offset, line, column int
}

func newCursor(path string, text []byte, line int) cursor {
	return cursor{path: decode.Name(path), text: text, line: line, column: 1}
}

func (c *cursor) moveTo(offset int) {
	passed := c.text[c.offset:offset]
	if last := bytes.LastIndexByte(passed, '\n'); last >= 0 {
		c.line += bytes.Count(passed, []byte("\n"))
		c.column = 1
		passed = passed[last+1:]
	}
	c.column += utf8.RuneCount(passed)
	c.offset = offset
}

// print adds the row for the unknown word at the cursor.
func (c *cursor) print(out *table.Rows, w spell.Word) {
	if !out.JSON {
		message := fmt.Sprintf("%s:%d:%d: %s -> %s", c.path, c.line, c.column, w.Text, ispell.List(w.Suggestions))
		out.Bytes = show.Terminal(out.Bytes, []byte(strings.TrimSuffix(message, " ")))
		out.Bytes = append(out.Bytes, '\n')
		return
	}
	words := make([]string, len(w.Suggestions))
	for i, found := range w.Suggestions {
		words[i] = found.Word
	}
	out.Text(c.path).Int(c.line).Int(c.column).Text(w.Text).List(words)
}
