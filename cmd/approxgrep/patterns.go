package main

import (
	"errors"
	"fmt"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/compile"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/decode"
)

// A patternOrigin is the place of a pattern in a file. It is zero for an argument.
type patternOrigin struct {
	file string
	line int
}

// readPatterns returns the patterns of -e and -f, and where each came from.
func (s *settings) readPatterns(std cli.Streams) (patterns []string, origins []patternOrigin, err error) {
	warner := cli.PatternWarner{Streams: std, Command: name}
	reader := decode.Options{Encoding: s.search.Encoding, PreferUTF8: true, Held: true}
	for _, source := range s.sources {
		if !source.isFile {
			parts := compile.Split(source.value, s.search.Records)
			patterns = append(patterns, parts...)
			origins = append(origins, make([]patternOrigin, len(parts))...)
			continue
		}
		for line, err := range reader.Lines(source.value) {
			if err != nil {
				return nil, nil, err
			}
			warner.Check(source.value, line)
			patterns = append(patterns, string(line.Text))
			origins = append(origins, patternOrigin{source.value, line.Number})
		}
	}
	for _, warning := range s.matching.Warnings(patterns) {
		std.Warn(name, warning)
	}
	return patterns, origins, nil
}

// blameOrigin makes the error of a faulty expression say which one it is.
func blameOrigin(origins []patternOrigin, err error) error {
	fault, isFault := errors.AsType[*compile.RegexpError](err)
	if !isFault {
		return err
	}
	origin := origins[fault.Index]
	switch {
	case origin.file != "":
		return decode.Blame(origin.file, decode.InLine(origin.line, err))
	case len(origins) > 1:
		return fmt.Errorf("pattern %d: %w", fault.Index+1, err)
	}
	return err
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
