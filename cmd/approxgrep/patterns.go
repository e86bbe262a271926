package main

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// readPatterns returns the patterns of -e and -f, one for each line.
func (s *settings) readPatterns(std cli.Streams) (patterns []string, err error) {
	doubter := cli.PatternDoubter{Streams: std, Command: name}
	for _, source := range s.sources {
		if !source.isFile {
			patterns = append(patterns, strings.Split(source.value, "\n")...)
			continue
		}
		for line, err := range (decode.Options{Encoding: s.search.Encoding, PreferUTF8: true, Held: true}).Lines(source.value) {
			if err != nil {
				return nil, err
			}
			doubter.Judge(source.value, line)
			patterns = append(patterns, string(line.Text))
		}
	}
	return patterns, nil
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
	if err := memory.Check("compiling "+show.Count(len(patterns), "pattern"), 2000*int64(len(patterns))); err != nil {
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
