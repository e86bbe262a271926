package hunspell

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// A condition is what the start or the end of a word must be for an affix to apply. It has a
// set for each character.
type condition []characterSet

type characterSet struct {
	members []rune
	negated bool
}

func (s *characterSet) has(c rune) bool { return slices.Contains(s.members, c) != s.negated }

// parseCondition reads characters, dots for any character, and sets such as [aeiou] and [^aeiou].
func parseCondition(text string) (condition, error) {
	if text == "." {
		return nil, nil
	}
	var sets condition
	for rest := text; rest != ""; {
		first := firstCharacter(rest)
		rest = rest[len(first):]
		switch first {
		case ".":
			sets = append(sets, characterSet{negated: true})
		case "[":
			inside, after, closed := strings.Cut(rest, "]")
			if !closed {
				return nil, fmt.Errorf("the condition %q lacks a ]", text)
			}
			members, negated := strings.CutPrefix(inside, "^")
			sets = append(sets, characterSet{[]rune(members), negated})
			rest = after
		default:
			sets = append(sets, characterSet{members: []rune(first)})
		}
	}
	return sets, nil
}

func (c condition) fitsStart(word string) bool {
	for i := range c {
		first, size := utf8.DecodeRuneInString(word)
		if size == 0 || !c[i].has(first) {
			return false
		}
		word = word[size:]
	}
	return true
}

func (c condition) fitsEnd(word string) bool {
	for i := len(c) - 1; i >= 0; i-- {
		last, size := utf8.DecodeLastRuneInString(word)
		if size == 0 || !c[i].has(last) {
			return false
		}
		word = word[:len(word)-size]
	}
	return true
}
