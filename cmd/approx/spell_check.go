package main

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/cmd/internal/ispell"
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/spell"
)

func (s *speller) checkFiles(paths []string) (outcome error) {
	out, failed := s.table("path", "line", "column", "word", "suggestions"), false
	for _, path := range paths {
		for line, err := range s.input.Lines(path) {
			if err != nil {
				_ = out.Flush() // it keeps its error
				s.Warn(name, err.Error())
				failed = true
			}
			counted, column := 0, 1
			for w, err := range s.dictionary.Check(line.Text, s.query) {
				if err = cmp.Or(err, out.Spill()); err != nil {
					return err
				}
				if !w.Known {
					counted, column = w.Offset, column+utf8.RuneCount(line.Text[counted:w.Offset])
					s.printUnknown(out, decode.Name(path), line.Number, column, w)
					outcome = errNotFound
				}
			}
		}
	}
	switch {
	case failed:
		outcome = errReported
	case s.list:
		outcome = nil
	}
	return cmp.Or(out.Flush(), outcome)
}

func (s *speller) printUnknown(out *table.Writer, path string, line, column int, w spell.Word) {
	switch {
	case s.json:
		words := make([]string, len(w.Suggestions))
		for i, found := range w.Suggestions {
			words[i] = found.Word
		}
		out.Text(path).Int(line).Int(column).Text(w.Text).List(words)
	case s.list:
		out.Bytes = append(append(out.Bytes, w.Text...), '\n')
	default:
		message := fmt.Sprintf("%s:%d:%d: %s -> %s", path, line, column, w.Text, ispell.List(w.Suggestions))
		out.Bytes = append(show.Terminal(out.Bytes, []byte(strings.TrimSuffix(message, " "))), '\n')
	}
}
