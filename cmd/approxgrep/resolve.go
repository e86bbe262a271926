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
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
)

// resolve settles what depends on several flags or on the streams, and returns the paths to search.
func (s *settings) resolve(paths []string, std cli.Streams) ([]string, error) {
	if s.k != unset && s.rate.Given {
		return nil, cli.ErrBoundTwice
	}
	records := s.search.Records
	if records.Paragraphs && records.Null || records.Heading != nil && (records.Paragraphs || records.Null) {
		return nil, errors.New("-U, --records and -z each say what a record is: give only one")
	}
	paths, err := s.resolvePaths(paths, std)
	if err != nil {
		return nil, err
	}
	s.resolveIndex(paths)
	s.search.Stdin = std.In
	s.search.MaxCount = int64(s.maxCount)
	s.resolvePrefixes(paths)
	s.resolveMode()
	s.resolveContext()
	s.resolveOutput(std.Out)
	if s.output.ByCost && s.search.Before+s.search.After > 0 {
		return nil, errors.New("--sort cost cannot keep lines of context with their match: leave out -A, -B and -C")
	}
	return paths, nil
}

// resolvePaths says what to search if no path is given. None stands for the current folder.
func (s *settings) resolvePaths(paths []string, std cli.Streams) ([]string, error) {
	switch {
	case len(paths) > 0:
		return paths, nil
	case s.search.Index != "":
		return cli.CoveredPaths(s.search.Index, &s.search.Files)
	case s.recursive || cli.IsTerminal(std.In) || s.isForFolders(std.In):
		return nil, nil
	}
	return []string{decode.Stdin}, nil
}

// isForFolders reports whether a flag from ripgrep shows that a folder is meant, and nothing is piped in.
// Editors and fzf run their grep that way.
func (s *settings) isForFolders(in io.Reader) bool {
	walk := s.search.Walk
	if !s.output.PerMatch && !s.output.Column && len(walk.Globs)+len(walk.Types)+len(walk.NotTypes) == 0 {
		return false
	}
	file, ok := in.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err != nil || info.Mode()&os.ModeCharDevice != 0
}

// resolveIndex looks for the nearest index, unless it could be of no use.
func (s *settings) resolveIndex(paths []string) {
	onlyStdin := slices.Equal(paths, []string{decode.Stdin})
	switch {
	case s.noIndex:
		s.search.Index = ""
	case s.search.Index == "" && (s.search.Engine != corpus.Auto || !onlyStdin):
		s.search.Index = indexdir.Find()
	}
}

func (s *settings) resolvePrefixes(paths []string) {
	out := &s.output
	if !s.pathGiven {
		out.Path = out.PerMatch || len(paths) != 1 || isFolder(paths[0])
	}
	out.Column = out.Column || out.PerMatch
	out.Number = out.Number || out.Column
	out.Heading = out.Heading && out.Path && !out.PerMatch && !out.ByCost
	out.NullData = s.search.Records.Null
}

func isFolder(path string) bool {
	info, err := os.Stat(cmp.Or(path, "."))
	return path != decode.Stdin && err == nil && info.IsDir()
}

func (s *settings) resolveMode() {
	switch {
	case s.quiet:
		s.output.Mode = printer.Nothing
		s.search.MaxCount = 1
	case s.list != printer.Lines:
		s.output.Mode = s.list
		s.search.MaxCount = 1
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
	s.output.Terminal = terminal
	s.output.Eager = s.output.Eager || terminal
	plain := s.output.PerMatch || os.Getenv("NO_COLOR") != "" || cmp.Or(os.Getenv("TERM"), "dumb") == "dumb"
	s.output.Color = s.color == "always" || s.color == "auto" && terminal && !plain
	if file, ok := out.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			s.search.Output = info
		}
	}
}
