package main

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/chars"
	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/internal/decode"
	"github.com/approx/approx/internal/memory"
	"github.com/approx/approx/internal/plural"
)

// readPatterns returns the patterns of -e and -f, one for each line.
func (s *settings) readPatterns(std cli.Streams) (patterns []string, err error) {
	warned := false
	for _, source := range s.sources {
		if !source.isFile {
			patterns = append(patterns, strings.Split(source.value, "\n")...)
			continue
		}
		for line, err := range (decode.Options{Encoding: s.search.Encoding, PreferUTF8: true, Held: true}).Lines(source.value) {
			if err != nil {
				return nil, err
			}
			if doubt := doubtPattern(line.Text); doubt != nil && !warned {
				std.Warn(name, decode.AtLine(source.value, line.Number, doubt).Error())
				warned = true
			}
			patterns = append(patterns, string(line.Text))
		}
	}
	return patterns, nil
}

// doubtPattern says why a line of a pattern file may not be what its author meant.
func doubtPattern(line []byte) error {
	if len(line) == 0 {
		return errors.New("this pattern is empty, so it is found in every line")
	}
	return decode.Options{Strict: true}.Check(line)
}

// compile returns the set of patterns. If k is unset, each gets the default for its length.
func (s *settings) compile(patterns []string, k int) (*editdist.Set, error) {
	opt := s.distance
	switch opt.Costs = &s.costs; {
	case s.wholeLine:
		opt.Anchor = editdist.WholeLine
	case s.wholeWord:
		opt.Anchor = editdist.WholeWord
	}
	// A pattern takes about a kilobyte, and its sieve as much again.
	if err := memory.Check("compiling "+plural.Of(len(patterns), "pattern"), 2000*int64(len(patterns))); err != nil {
		return nil, err
	}
	compiled := make([]*editdist.Pattern, len(patterns))
	for i, pattern := range patterns {
		if err := cli.CheckPattern(strconv.Itoa(i+1), pattern); err != nil {
			return nil, err
		}
		bound := k
		if k == unset {
			normal, _ := chars.Form(opt.Accents).Apply([]byte(pattern))
			bound = min(utf8.RuneCount(normal)/4, 1)
		}
		var err error
		if compiled[i], err = editdist.Compile(pattern, bound, opt); err != nil {
			return nil, err
		}
	}
	return editdist.NewSet(compiled...), nil
}
