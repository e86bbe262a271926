// Package ispell speaks the pipe protocol of "ispell -a", as editors expect it.
//
// The editor sends lines. One that starts with a command character gets no reply, but for some of
// the $$ commands that aspell and Enchant have added. Any other is text, and gets a line for each
// word and then an empty one:
//
//	'*'                                    the word is right
//	'& WORD COUNT OFFSET: FIRST, SECOND'   it is not, and these are the suggestions
//	'# WORD OFFSET'                        it is not, and there are none
package ispell

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

// Banner is the first line of a session. Editors read the protocol's version from it.
func Banner(version string) string {
	return "@(#) International Ispell Version 3.1.20 (but really " + version + ")"
}

// HunspellBanner makes an editor use what Hunspell adds to ispell: -D, -i and its dictionaries.
func HunspellBanner(version string) string {
	return Banner("Hunspell 1.7.0") + " as emulated by " + version
}

// A Session is one conversation.
type Session struct {
	Dictionary *spell.Dictionary
	Query      spell.Query
	Personal   string // the user's own word list, which need not exist yet
	Language   string // what to call the dictionary
	Out        io.Writer
	// Encoding is that of both directions. With "", a line is UTF-8 if it can be, and otherwise
	// Latin-1, which is what editors send to an ispell unless they are told better.
	Encoding string

	Mode  spell.Mode            // the markup of the text; each line is read on its own
	Modes map[string]spell.Mode // by the names that an editor may use

	IgnoreUpTo    int  // words of at most so many characters are right
	RunTogether   bool // two right words are right without their space
	NoSuggestions bool

	terse       bool              // right words get no line
	personal    []string          // saved or not
	unsaved     []string          // the end of personal
	accepted    []string          // for this session only
	corrections map[string]string // what the user has chosen for a misspelling
	extended    *spell.Dictionary // Dictionary with the user's words; nil if they have changed
	wire        encoding.Encoding // of the current line and its reply; nil is UTF-8
}

// Serve answers each line of in.
func (s *Session) Serve(in io.Reader, banner string) error {
	named, err := decode.Named(s.Encoding)
	if err != nil {
		return err
	}
	s.personal, err = ReadWords(s.Personal)
	if err != nil {
		return err
	}
	s.Query.KeepCapitals = true
	s.corrections = map[string]string{}
	_, err = fmt.Fprintln(s.Out, banner)
	if err != nil {
		return err
	}

	readErr := decode.Options{}.EachLine(in, func(line decode.Line) bool {
		s.wire = named
		if s.Encoding == "" && !utf8.Valid(line.Text) {
			s.wire = charmap.Windows1252
		}
		err = s.answerBytes(line.Text)
		return err == nil
	})
	return errors.Join(err, readErr)
}

func (s *Session) answerBytes(line []byte) (err error) {
	if s.wire != nil {
		line, err = s.wire.NewDecoder().Bytes(line)
		if err != nil {
			return err
		}
	}
	reply, err := s.answer(string(line))
	if err != nil || reply == "" {
		return err
	}
	if s.wire != nil {
		reply, err = encoding.ReplaceUnsupported(s.wire.NewEncoder()).String(reply)
		if err != nil {
			return err
		}
	}
	_, err = io.WriteString(s.Out, reply)
	return err
}

// answer obeys a line, and returns the reply, which is "" for most commands.
func (s *Session) answer(line string) (string, error) {
	if command, ok := strings.CutPrefix(line, "$$"); ok {
		return s.answerExtension(command), nil
	}
	if line == "" {
		return "\n", nil
	}
	argument := strings.TrimSpace(line[1:])
	switch line[0] {
	case '!':
		s.terse = true
	case '%':
		s.terse = false
	case '*':
		s.addPersonal(argument)
	case '&':
		s.addPersonal(strings.ToLower(argument))
	case '@':
		s.accepted = append(s.accepted, argument)
		s.extended = nil
	case '#':
		return "", s.save()
	case '+':
		s.Mode = s.Modes[cmp.Or(argument, "tex")]
	case '-':
		s.Mode = spell.Text
	case '~': // names a formatter's way to write accents
	case '`': // asks for the roots of words, which the replies do not give
	default:
		return s.check(line)
	}
	return "", nil
}

func (s *Session) addPersonal(word string) {
	if word != "" && !slices.Contains(s.personal, word) {
		s.personal = append(s.personal, word)
		s.unsaved = append(s.unsaved, word)
		s.extended = nil
	}
}

func (s *Session) save() error {
	err := appendWords(s.Personal, s.unsaved)
	s.unsaved = nil
	return err
}

// check returns the reply to a line of text. Offsets count characters, a leading ^ too.
func (s *Session) check(line string) (_ string, err error) {
	if s.extended == nil {
		s.extended, err = s.Dictionary.With(Entries(slices.Concat(s.personal, s.accepted)))
		if err != nil {
			return "", err
		}
	}
	query := s.Query
	if s.NoSuggestions {
		query.Errors = 0
	}
	text := []byte(line)
	if text[0] == '^' {
		text[0] = ' '
	}
	prose := spell.Document{Mode: cmp.Or(s.Mode, spell.Text), Text: text}.Prose()

	var reply strings.Builder
	counted := 0 // bytes of the line
	offset := 0  // characters in them
	for w, err := range s.extended.Check(prose, query) {
		if err != nil {
			return "", err
		}
		offset += utf8.RuneCountInString(line[counted:w.Offset])
		counted = w.Offset

		suggestions := s.suggestions(w)
		switch {
		case w.Known || s.excuses(w.Text):
			if !s.terse {
				reply.WriteString("*\n")
			}
		case len(suggestions) == 0:
			fmt.Fprintf(&reply, "# %s %d\n", w.Text, offset)
		default:
			fmt.Fprintf(&reply, "& %s %d %d: %s\n", w.Text, len(suggestions), offset, List(suggestions))
		}
	}
	return reply.String() + "\n", nil
}

// shortestRunTogether is in characters. Shorter words would excuse most slips.
const shortestRunTogether = 3

// excuses reports whether the session's settings make an unknown word right.
func (s *Session) excuses(word string) bool {
	letters := []rune(word)
	if len(letters) <= s.IgnoreUpTo {
		return true
	}
	isRight := func(piece []rune) bool {
		ok, _ := s.extended.Accepts(string(piece)) // Check reports a damaged file
		return ok
	}
	for cut := shortestRunTogether; s.RunTogether && cut <= len(letters)-shortestRunTogether; cut++ {
		if isRight(letters[:cut]) && isRight(letters[cut:]) {
			return true
		}
	}
	return false
}

// suggestions puts the user's earlier choice first, and leaves out what the editor could not read.
func (s *Session) suggestions(w spell.Word) []spell.Suggestion {
	if s.NoSuggestions {
		return nil
	}
	found := w.Suggestions
	if chosen, ok := s.corrections[w.Text]; ok {
		found = slices.DeleteFunc(found, func(other spell.Suggestion) bool { return other.Word == chosen })
		found = slices.Insert(found, 0, spell.Suggestion{Entry: spell.Entry{Word: chosen}})
	}
	return slices.DeleteFunc(found, func(suggestion spell.Suggestion) bool {
		return strings.Contains(suggestion.Word, ", ") || !s.canSend(suggestion.Word)
	})
}

func (s *Session) canSend(text string) bool {
	if s.wire == nil {
		return true
	}
	_, err := s.wire.NewEncoder().String(text)
	return err == nil
}

// List returns the words with commas between them.
func List(suggestions []spell.Suggestion) string {
	words := make([]string, len(suggestions))
	for i, s := range suggestions {
		words[i] = s.Word
	}
	return strings.Join(words, ", ")
}
