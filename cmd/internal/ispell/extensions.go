package ispell

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// answerExtension obeys what follows $$. A question gets exactly one line, even if there is no
// answer, since the editor waits for it. Any other command gets none.
func (s *Session) answerExtension(line string) string {
	command, argument, _ := strings.Cut(strings.TrimSpace(line), " ")
	first, second, _ := strings.Cut(argument, ",")
	first = strings.TrimSpace(first)
	second = strings.TrimSpace(second)

	switch command {
	case "ra": // the user has replaced first by second
		if second != "" {
			s.corrections[first] = second
		}
	case "cs":
		s.change(first, second)
	case "cr":
		return s.setting(first) + "\n"
	case "l":
		return s.Language + "\n"
	case "pp":
		return counted(s.personal)
	case "ps":
		return counted(s.accepted)
	case "wc": // what a word may hold beside letters
		return "'\n"
	}
	return ""
}

// change ignores a setting that it does not know, or a bad value: there is no way to say so.
func (s *Session) change(name, value string) {
	switch name {
	case "ignore":
		if n, err := strconv.Atoi(value); err == nil {
			s.IgnoreUpTo = n
		}
	case "mode":
		if mode, ok := s.Modes[value]; ok {
			s.Mode = mode
		}
	case "run-together":
		s.RunTogether = value == "true"
	case "suggest":
		s.NoSuggestions = value == "false"
	}
}

func (s *Session) setting(name string) string {
	switch name {
	case "lang", "master":
		return s.Language
	case "encoding":
		return cmp.Or(s.Encoding, "utf-8")
	case "personal", "personal-path":
		return s.Personal
	case "ignore":
		return strconv.Itoa(s.IgnoreUpTo)
	case "run-together":
		return strconv.FormatBool(s.RunTogether)
	case "suggest":
		return strconv.FormatBool(!s.NoSuggestions)
	}
	return fmt.Sprintf("Error: there is no setting %q", name)
}

// counted returns a line such as "2: bar, foo".
func counted(words []string) string {
	words = slices.Compact(slices.Sorted(slices.Values(words)))
	return strings.TrimSpace(fmt.Sprintf("%d: %s", len(words), strings.Join(words, ", "))) + "\n"
}
