package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
)

func (s *settings) compileRegexps(patterns []string, bound func(length int) int) (corpus.Matcher, error) {
	if s.distance.Any != "" {
		return corpus.Matcher{}, errors.New("--any is for literal patterns; with -E, write . for any character")
	}
	opt := s.distanceOptions(s.smartCase && slices.ContainsFunc(patterns, expressionHasCapital))
	var compiled []*editdist.Regexp
	for i, pattern := range patterns {
		re, err := editdist.CompileRegexp(pattern, editdist.Unbounded, opt)
		if err == nil {
			re, err = s.search.Records.Regexp(re)
		}
		if err != nil && len(patterns) > 1 {
			err = fmt.Errorf("pattern %d: %w", i+1, err)
		}
		if err != nil {
			return corpus.Matcher{}, err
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

// warnOfOtherDialects warns, once each, of notation that is valid but would quietly miss what it finds
// in GNU grep.
func warnOfOtherDialects(patterns []string, std cli.Streams) {
	isWideLetter := func(r rune) bool { return r > unicode.MaxASCII && unicode.IsLetter(r) }
	mixesScripts := func(expr string) bool {
		return (hasEscape(expr, 'b') || hasEscape(expr, 'w')) && strings.ContainsFunc(expr, isWideLetter)
	}
	if slices.ContainsFunc(patterns, mixesScripts) {
		std.Warn(name, `\b and \w know only the letters of ASCII; -w and \pL know all`)
	}
	if slices.ContainsFunc(patterns, func(expr string) bool { return hasEscape(expr, '<') }) {
		std.Warn(name, `\< is the sign < itself; the edge of a word is \b`)
	}
}

func hasEscape(expr string, letter rune) bool {
	return strings.Contains(strings.ReplaceAll(expr, `\\`, ""), `\`+string(letter))
}

// fixedFlag is -F, which undoes an earlier -E.
type fixedFlag struct{ *settings }

func (fixedFlag) Type() string     { return "bool" }
func (fixedFlag) IsBoolFlag() bool { return true }
func (fixedFlag) String() string   { return "false" }

func (f fixedFlag) Set(value string) error {
	fixed, err := strconv.ParseBool(value)
	f.regexps = f.regexps && !fixed
	return err
}
