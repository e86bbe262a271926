package compile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
)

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
	return warnings
}

func hasEscape(expr string, letter rune) bool {
	return strings.Contains(strings.ReplaceAll(expr, `\\`, ""), `\`+string(letter))
}
