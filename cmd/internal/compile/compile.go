// Package compile turns what a user asks for into a matcher. approxgrep and approx serve both use it, so
// the same request finds the same lines in either.
package compile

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
	"github.com/approx/approx/internal/text/show"
)

// Options say how patterns are read and compared. Start from Defaults.
type Options struct {
	Regexps              bool
	Distance             editdist.Options
	Costs                editdist.Costs
	SmartCase            bool
	WholeWord, WholeLine bool
}

// Defaults returns the options of a search without flags.
func Defaults() Options {
	return Options{
		Distance: editdist.Options{Accents: editdist.Composed},
		Costs:    editdist.Costs{Insert: 1, Delete: 1, Substitute: 1},
	}
}

// A Bound returns the errors that a pattern of so many characters may have.
type Bound func(length int) int

// DefaultBound is the Bound where the user has given none.
func DefaultBound(length int) int {
	if length < 4 {
		return 0
	}
	return 1
}

// NoBound is the Bound with which every line matches.
func NoBound(int) int { return editdist.Unbounded }

// IsByLines reports whether each line is searched on its own.
func IsByLines(records corpus.Records) bool {
	return !records.Paragraphs && records.Heading == nil && !records.Null
}

// Split returns the patterns in an argument. Each line is one, except that where a match may cross a
// line end, so may a pattern.
func Split(argument string, records corpus.Records) []string {
	if IsByLines(records) {
		return strings.Split(argument, "\n")
	}
	return []string{argument}
}

// Matcher returns the matcher for patterns in some kind of record, each with the bound for its length.
func (o *Options) Matcher(patterns []string, records corpus.Records, bound Bound) (corpus.Matcher, error) {
	var need int64
	for i, pattern := range patterns {
		err := cli.CheckPattern(strconv.Itoa(i+1), pattern)
		if err != nil {
			return corpus.Matcher{}, err
		}
		need += o.memoryFor(pattern)
	}
	err := memory.Check("compiling "+show.Count(len(patterns), "pattern"), need)
	if err != nil {
		return corpus.Matcher{}, err
	}
	if o.Regexps {
		return o.regexps(patterns, records, bound)
	}
	return o.literals(patterns, records, bound)
}

// memoryFor returns about the bytes that a pattern takes in a search.
func (o *Options) memoryFor(pattern string) int64 {
	if o.Regexps {
		return regexpMemory(pattern)
	}
	// A short pattern takes about a kilobyte, and its sieve as much again.
	const short, shortLength = 2000, 256
	if len(pattern) <= shortLength {
		return short
	}
	// Each distinct character has a mask with a bit for each position. Growing them leaves four times that behind.
	characters := []rune(pattern)
	slices.Sort(characters)
	length := int64(len(characters))
	distinct := int64(len(slices.Compact(characters)))
	return short + 5*distinct*length/8
}

// distance returns how patterns are compared. A capital in any of them turns smart case off.
func (o *Options) distance(hasCapital bool) editdist.Options {
	opt := o.Distance
	opt.Costs = &o.Costs
	if o.SmartCase {
		opt.IgnoreCase = !hasCapital
	}
	switch {
	case o.WholeLine:
		opt.Anchor = editdist.WholeLine
	case o.WholeWord:
		opt.Anchor = editdist.WholeWord
	}
	return opt
}

func (o *Options) literals(patterns []string, records corpus.Records, bound Bound) (corpus.Matcher, error) {
	hasCapital := func(pattern string) bool { return strings.ContainsFunc(pattern, unicode.IsUpper) }
	opt := o.distance(slices.ContainsFunc(patterns, hasCapital))
	var compiled []*editdist.Pattern
	for _, pattern := range patterns {
		pattern = records.Pattern(pattern)
		normal, _ := chars.Form(opt.Accents).Apply([]byte(pattern))
		p, err := editdist.Compile(pattern, bound(utf8.RuneCount(normal)), opt)
		if err != nil {
			return corpus.Matcher{}, err
		}
		compiled = append(compiled, p)
	}
	return corpus.Literals(editdist.NewSet(compiled...)), nil
}
