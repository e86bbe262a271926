package main

import (
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/compile"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/decode"
)

// readPatterns returns the patterns of -e and -f.
func (s *settings) readPatterns(std cli.Streams) (patterns []string, err error) {
	warner := cli.PatternWarner{Streams: std, Command: name}
	reader := decode.Options{Encoding: s.search.Encoding, PreferUTF8: true, Held: true}
	for _, source := range s.sources {
		if !source.isFile {
			patterns = append(patterns, compile.Split(source.value, s.search.Records)...)
			continue
		}
		for line, err := range reader.Lines(source.value) {
			if err != nil {
				return nil, err
			}
			warner.Check(source.value, line)
			patterns = append(patterns, string(line.Text))
		}
	}
	for _, warning := range s.matching.Warnings(patterns) {
		std.Warn(name, warning)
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
	}
	return compile.DefaultBound(length)
}
