package main

import (
	"cmp"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/printer"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
)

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
