package compile

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
)

// A RegexpError is a fault in one of the expressions. Only the caller knows where that one came from.
type RegexpError struct {
	Index int
	Err   error
}

func (e *RegexpError) Error() string { return e.Err.Error() }

// regexpMemory returns about the bytes that an expression takes, as measured with 5,000 short ones and
// with one of 99,000 characters. One that is a plain literal needs no automaton to select lines.
func regexpMemory(expr string) int64 {
	const perCharacter, perAutomaton = 2000, 40_000
	need := perCharacter * int64(utf8.RuneCountInString(expr))
	if regexp.QuoteMeta(expr) != expr {
		need += perAutomaton
	}
	return need
}

func (o *Options) regexps(patterns []string, records corpus.Records, bound Bound) (corpus.Matcher, error) {
	if o.Distance.Any != "" {
		return corpus.Matcher{}, errors.New("--any is for literal patterns; with -E, write . for any character")
	}
	opt := o.distance(o.SmartCase && slices.ContainsFunc(patterns, expressionHasCapital))
	var compiled []*editdist.Regexp
	for i, pattern := range patterns {
		re, err := editdist.CompileRegexp(pattern, editdist.Unbounded, opt)
		if err == nil {
			re, err = records.Regexp(re)
		}
		if err != nil {
			return corpus.Matcher{}, &RegexpError{Index: i, Err: err}
		}
		compiled = append(compiled, re.Limit(bound(re.Shortest())))
	}
	return corpus.Regexps(editdist.NewRegexpSet(compiled...)), nil
}

// notation matches what may have capitals that stand for no letters: escapes, names of groups, and flags.
var notation = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\[pPx]\{[^}]*\}|\\[pP].|\\x..|\\.|\(\?P?<\w+>|\(\?[a-zA-Z-]+`)
})

// expressionHasCapital reports whether an expression spells out a capital, as [A-Z] does and \S does not.
func expressionHasCapital(expr string) bool {
	return strings.ContainsFunc(notation().ReplaceAllString(expr, ""), unicode.IsUpper)
}

// Warnings tells, once each, of notation that is valid but would quietly miss what it finds in GNU grep.
func (o *Options) Warnings(patterns []string) (warnings []string) {
	if !o.Regexps {
		return nil
	}
	isWideLetter := func(r rune) bool { return r > unicode.MaxASCII && unicode.IsLetter(r) }
	mixesScripts := func(expr string) bool {
		return (hasEscape(expr, 'b') || hasEscape(expr, 'w')) && strings.ContainsFunc(expr, isWideLetter)
	}
	if slices.ContainsFunc(patterns, mixesScripts) {
		warnings = append(warnings, `\b and \w know only the letters of ASCII; -w and \pL know all`)
	}
	if slices.ContainsFunc(patterns, func(expr string) bool { return hasEscape(expr, '<') }) {
		warnings = append(warnings, `\< is the sign < itself; the edge of a word is \b`)
	}
	if slices.ContainsFunc(patterns, openCount().MatchString) {
		warnings = append(warnings, `{,N} is literal text; up to N times is {0,N}`)
	}
	return warnings
}

// openCount matches a count without its lower bound.
var openCount = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[^\\]\{,\d+\}`) })

func hasEscape(expr string, letter rune) bool {
	return strings.Contains(strings.ReplaceAll(expr, `\\`, ""), `\`+string(letter))
}
