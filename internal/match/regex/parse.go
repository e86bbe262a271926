package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// parse returns the syntax tree of source, or an error that shows the place of the fault.
func parse(source string, ignoreCase bool) (*syntax.Regexp, error) {
	flags := syntax.Perl
	if ignoreCase {
		flags |= syntax.FoldCase
	}
	tryPrefix := func(length int) (*syntax.Regexp, error) {
		return syntax.Parse(escapeInvalid(source[:length]), flags)
	}
	tree, err := tryPrefix(len(source))
	fault, isSyntax := errors.AsType[*syntax.Error](err)
	switch {
	case !isSyntax:
		return tree, err
	case fault.Code == syntax.ErrLarge:
		return nil, errTooLarge
	case fault.Code == syntax.ErrNestingDepth:
		return nil, errors.New("the regular expression nests more than 1000 deep")
	case fault.Code == syntax.ErrMissingParen, fault.Code == syntax.ErrTrailingBackslash:
		return nil, errorAt(source, len(source), fault.Code.String())
	}

	// The parser quotes the faulty part, but does not say where it is. It reads from left to
	// right, so the part ends the shortest prefix that has the same fault.
	part := faultyPart(fault)
	end := sort.Search(len(source), func(length int) bool {
		_, err := tryPrefix(length)
		other, failed := errors.AsType[*syntax.Error](err)
		return failed && other.Code == fault.Code && faultyPart(other) == part
	})
	place := max(end-len(part), 0)
	return nil, errorAt(source, place, describe(fault, source[place:]))
}

func faultyPart(fault *syntax.Error) string {
	if fault.Code == syntax.ErrUnexpectedParen {
		return ")" // the parser quotes the whole expression
	}
	return fault.Expr
}

// describe says what is wrong with an expression from rest on.
// It names the features that other dialects have, and that no linear-time matcher can.
func describe(fault *syntax.Error, rest string) string {
	startsWith := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if strings.HasPrefix(rest, prefix) {
				return true
			}
		}
		return false
	}
	switch {
	case startsWith(`\1`, `\2`, `\3`, `\4`, `\5`, `\6`, `\7`, `\8`, `\9`, `\k`, `\g`, `(?P=`):
		return "back-references are not supported"
	case startsWith(`(?=`, `(?!`):
		return "look-around (look-ahead) is not supported"
	case startsWith(`(?<=`, `(?<!`):
		return "look-around (look-behind) is not supported"
	case fault.Code == syntax.ErrInvalidRepeatSize:
		return "invalid repeat count (the most is 1000, nested counts multiplied)"
	}
	return fault.Code.String()
}

// errorAt returns an error that quotes source around an offset, with a mark at the place.
func errorAt(source string, offset int, cause string) error {
	const shown = 30 // characters on each side
	before := []rune(source[:offset])
	after := []rune(source[offset:])
	column := len(before) + 1
	if len(before) > shown {
		before = append([]rune("..."), before[len(before)-shown:]...)
	}
	if len(after) > shown {
		after = append(after[:shown], []rune("...")...)
	}
	return fmt.Errorf("%s at character %d of the regular expression: %s<HERE>%s",
		cause, column, string(before), string(after))
}

// escapeInvalid writes each byte that is not UTF-8, which the parser would refuse, as an escape
// for the character that stands for it in a text.
func escapeInvalid(source string) string {
	if utf8.ValidString(source) {
		return source
	}
	var escaped strings.Builder
	quoted := false // between \Q and \E
	afterBackslash := false
	for _, r := range chars.Decode(nil, []byte(source)) {
		switch {
		case chars.IsInvalid(r) && quoted:
			fmt.Fprintf(&escaped, `\E\x{%X}\Q`, r)
		case chars.IsInvalid(r) && afterBackslash:
			fmt.Fprintf(&escaped, `x{%X}`, r)
		case chars.IsInvalid(r):
			fmt.Fprintf(&escaped, `\x{%X}`, r)
		default:
			escaped.WriteRune(r)
		}
		if afterBackslash {
			quoted = r == 'Q' || quoted && r != 'E'
		}
		afterBackslash = r == '\\' && (quoted || !afterBackslash)
	}
	return escaped.String()
}
