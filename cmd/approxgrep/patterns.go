package main

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// isByLines reports whether each line is searched on its own.
func (s *settings) isByLines() bool {
	records := s.search.Records
	return !records.Paragraphs && records.Heading == nil && !records.Null
}

// readPatterns returns the patterns of -e and -f. Each line is one, except that where a match may
// cross a line end, so may the pattern of -e.
func (s *settings) readPatterns(std cli.Streams) (patterns []string, err error) {
	warner := cli.PatternWarner{Streams: std, Command: name}
	reader := decode.Options{Encoding: s.search.Encoding, PreferUTF8: true, Held: true}
	for _, source := range s.sources {
		switch {
		case source.isFile:
			for line, err := range reader.Lines(source.value) {
				if err != nil {
					return nil, err
				}
				warner.Check(source.value, line)
				patterns = append(patterns, string(line.Text))
			}
		case s.isByLines():
			patterns = append(patterns, strings.Split(source.value, "\n")...)
		default:
			patterns = append(patterns, source.value)
		}
	}
	if s.regexps {
		warnOfOtherDialects(patterns, std)
	}
	return patterns, nil
}

// bound returns the errors that a pattern of so many characters may have.
func (s *settings) bound(length int) int {
	switch {
	case s.k != unset:
		return s.k
	case s.rate.Given:
		return s.rate.Errors(length)
	case s.search.BestMatch:
		return editdist.Unbounded
	case length < 4:
		return 0
	}
	return 1
}

func noBound(int) int { return editdist.Unbounded }

// distanceOptions returns how patterns are compared. A capital in any of them turns smart case off.
func (s *settings) distanceOptions(hasCapital bool) editdist.Options {
	opt := s.distance
	opt.Costs = &s.costs
	if s.smartCase {
		opt.IgnoreCase = !hasCapital
	}
	switch {
	case s.wholeLine:
		opt.Anchor = editdist.WholeLine
	case s.wholeWord:
		opt.Anchor = editdist.WholeWord
	}
	return opt
}

// compile returns the matcher for patterns, each with the bound for its length.
func (s *settings) compile(patterns []string, bound func(length int) int) (corpus.Matcher, error) {
	// A pattern takes about a kilobyte, and its sieve as much again.
	if err := memory.Check("compiling "+show.Count(len(patterns), "pattern"), 2000*int64(len(patterns))); err != nil {
		return corpus.Matcher{}, err
	}
	for i, pattern := range patterns {
		if err := cli.CheckPattern(strconv.Itoa(i+1), pattern); err != nil {
			return corpus.Matcher{}, err
		}
	}
	if s.regexps {
		return s.compileRegexps(patterns, bound)
	}
	return s.compileLiterals(patterns, bound)
}

func (s *settings) compileLiterals(patterns []string, bound func(length int) int) (corpus.Matcher, error) {
	hasCapital := func(pattern string) bool { return strings.ContainsFunc(pattern, unicode.IsUpper) }
	opt := s.distanceOptions(slices.ContainsFunc(patterns, hasCapital))
	var compiled []*editdist.Pattern
	for _, pattern := range patterns {
		pattern = s.search.Records.Pattern(pattern)
		normal, _ := chars.Form(opt.Accents).Apply([]byte(pattern))
		p, err := editdist.Compile(pattern, bound(utf8.RuneCount(normal)), opt)
		if err != nil {
			return corpus.Matcher{}, err
		}
		compiled = append(compiled, p)
	}
	return corpus.Literals(editdist.NewSet(compiled...)), nil
}
