package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/chars"
	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/internal/decode"
	"github.com/approx/approx/internal/indexdir"
	"github.com/approx/approx/internal/printer"
)

// readPatterns returns the patterns of -e and -f, one for each line.
func (s *settings) readPatterns(std cli.Streams) (patterns []string, err error) {
	warned := false
	for _, source := range s.sources {
		if !source.isFile {
			patterns = append(patterns, strings.Split(source.value, "\n")...)
			continue
		}
		for line, err := range (decode.Options{}).Lines(source.value) {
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
	switch {
	case len(line) == 0:
		return errors.New("this pattern is empty, so it is found in every line")
	case !utf8.Valid(line):
		return errors.New("this is not UTF-8, so it is taken byte by byte; --encoding is only for the searched files")
	}
	return nil
}

// Past this, a pattern file is more likely a text that was given by mistake.
const longestPattern = 100_000

// compile returns the set of patterns. If k is unset, each gets the default for its length.
func (s *settings) compile(patterns []string, k int) (*editdist.Set, error) {
	opt := s.distance
	switch opt.Costs = &s.costs; {
	case s.wholeLine:
		opt.Anchor = editdist.WholeLine
	case s.wholeWord:
		opt.Anchor = editdist.WholeWord
	}
	compiled := make([]*editdist.Pattern, len(patterns))
	for i, pattern := range patterns {
		if n := utf8.RuneCountInString(pattern); n > longestPattern {
			return nil, fmt.Errorf("pattern %d has %d characters, and the limit is %d", i+1, n, longestPattern)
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

// resolve settles what depends on several flags or on the streams, and returns the paths to search.
func (s *settings) resolve(paths []string, std cli.Streams) ([]string, error) {
	paths, err := s.resolveIndex(paths)
	if err != nil {
		return nil, err
	}
	if s.search.BestMatch && s.k == unset {
		s.k = editdist.Unbounded
	}
	if len(paths) == 0 && !s.recursive && !cli.IsTerminal(std.In) {
		paths = []string{decode.Stdin}
	}
	switch {
	case s.noIndex:
		s.search.Index = ""
	case s.search.Index == "" && (s.search.Engine != corpus.Auto || !slices.Equal(paths, []string{decode.Stdin})):
		s.search.Index = indexdir.Find()
	}
	if !s.pathGiven {
		s.output.Path = len(paths) != 1 || isFolder(paths[0])
	}
	s.search.Stdin, s.search.MaxCount = std.In, int64(s.maxCount)
	s.resolveMode()
	s.resolveContext()
	s.resolveOutput(std.Out)
	return paths, nil
}

// resolveIndex checks an index that was named. Without paths it returns those that the index covers,
// and takes over the flags that chose its files.
func (s *settings) resolveIndex(paths []string) ([]string, error) {
	if s.search.Index == "" || len(paths) > 0 {
		return paths, nil
	}
	paths, built, err := corpus.Coverage(s.search.Index)
	if err == nil && len(paths) == 0 {
		err = decode.Blame(s.search.Index, errors.New("this index covers nothing"))
	}
	files := &s.search.Files
	files.Hidden, files.NoIgnore, files.Binary = files.Hidden || built.Hidden, files.NoIgnore || built.NoIgnore, files.Binary || built.Binary
	files.ExcludeDirs, files.Encoding = append(files.ExcludeDirs, built.ExcludeDirs...), cmp.Or(files.Encoding, built.Encoding)
	if len(files.Filters) == 0 {
		files.Filters = built.Filters
	}
	return paths, err
}

func isFolder(path string) bool {
	info, err := os.Stat(cmp.Or(path, "."))
	return path != decode.Stdin && err == nil && info.IsDir()
}

func (s *settings) resolveMode() {
	switch {
	case s.quiet:
		s.output.Mode, s.search.MaxCount = printer.Nothing, 1
	case s.list != printer.Lines:
		s.output.Mode, s.search.MaxCount = s.list, 1
	case s.count:
		s.output.Mode = printer.Counts
	case s.onlyMatching:
		s.output.Mode = printer.Matches
	}
	s.search.CountOnly = s.output.Mode != printer.Lines && s.output.Mode != printer.Matches
	s.search.OnlySelected = s.output.Mode != printer.Counts && s.output.Mode != printer.FilesWithoutMatch
	s.search.LineNumbers = s.output.Number || s.output.JSON
}

func (s *settings) resolveContext() {
	for _, side := range []*int{&s.search.Before, &s.search.After} {
		if *side == unset {
			*side = s.context
		}
		s.output.Separators = s.output.Separators || *side != unset
		*side = max(*side, 0)
	}
}

func (s *settings) resolveOutput(out io.Writer) {
	terminal := cli.IsTerminal(out)
	s.output.Terminal, s.output.Eager = terminal, s.output.Eager || terminal
	plain := os.Getenv("NO_COLOR") != "" || cmp.Or(os.Getenv("TERM"), "dumb") == "dumb"
	s.output.Color = s.color == "always" || s.color == "auto" && terminal && !plain
	if file, ok := out.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			s.search.Output = info
		}
	}
}
