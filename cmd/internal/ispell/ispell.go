// Package ispell speaks the pipe protocol of "ispell -a", as editors expect it.
package ispell

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

// Banner is the first line of a session. Editors read the protocol's version from it.
func Banner(version string) string {
	return "@(#) International Ispell Version 3.1.20 (but really " + version + ")"
}

// A Session is one conversation.
type Session struct {
	Dictionary *spell.Dictionary
	Query      spell.Query
	Personal   string // the user's own word list, which need not exist yet
	Out        io.Writer

	terse    bool
	accepted map[string]bool
	unsaved  []string
}

// Serve answers each line of in.
func (s *Session) Serve(in io.Reader, banner string) (err error) {
	s.accepted = map[string]bool{}
	for line, err := range (decode.Options{}).Lines(s.Personal) {
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		s.accept(string(line.Text))
	}
	if _, err := fmt.Fprintln(s.Out, banner); err != nil {
		return err
	}
	readErr := decode.Options{}.EachLine(in, func(line decode.Line) bool {
		err = s.answer(string(line.Text))
		return err == nil
	})
	return errors.Join(err, readErr)
}

func (s *Session) accept(word string) { s.accepted[strings.ToLower(strings.TrimSpace(word))] = true }

func (s *Session) answer(line string) error {
	command := (line + " ")[0]
	switch command {
	case '!', '%':
		s.terse = command == '!'
	case '&':
		return s.answer("*" + strings.ToLower(line[1:]))
	case '*':
		s.unsaved = append(s.unsaved, strings.TrimSpace(line[1:]))
		fallthrough
	case '@':
		s.accept(line[1:])
	case '#':
		return s.save()
	case '+', '-', '~': // they choose a markup filter, and there is only plain text
	default:
		if !strings.HasPrefix(line, "$$") { // aspell's own commands
			return s.check(line)
		}
	}
	return nil
}

func (s *Session) check(line string) error {
	var reply []byte
	counted, offset := 0, 0
	for w, err := range s.Dictionary.Check([]byte(line), s.Query) {
		offset += utf8.RuneCountInString(line[counted:w.Offset])
		counted = w.Offset
		switch {
		case err != nil:
			return err
		case w.Known || s.accepted[strings.ToLower(w.Text)]:
			if !s.terse {
				reply = append(reply, "*\n"...)
			}
		case len(w.Suggestions) == 0:
			reply = fmt.Appendf(reply, "# %s %d\n", w.Text, offset)
		default:
			reply = fmt.Appendf(reply, "& %s %d %d: %s\n", w.Text, len(w.Suggestions), offset, List(w.Suggestions))
		}
	}
	_, err := s.Out.Write(append(reply, '\n'))
	return err
}

// List returns the words with commas between them.
func List(suggestions []spell.Suggestion) string {
	words := make([]string, len(suggestions))
	for i, s := range suggestions {
		words[i] = s.Word
	}
	return strings.Join(words, ", ")
}

// save only appends, so that two editors lose none of each other's words.
func (s *Session) save() error {
	if len(s.unsaved) == 0 {
		return nil
	}
	text := strings.Join(s.unsaved, "\n") + "\n"
	old, _ := os.ReadFile(s.Personal)
	if len(old) > 0 && old[len(old)-1] != '\n' {
		text = "\n" + text
	}
	file, err := os.OpenFile(s.Personal, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err == nil {
		_, err = file.WriteString(text)
		err = errors.Join(err, file.Close())
		s.unsaved = nil
	}
	return decode.Blame(s.Personal, err)
}
