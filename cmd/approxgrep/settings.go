package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/compile"
	"github.com/approx/approx/cmd/internal/manual"
	"github.com/approx/approx/cmd/internal/printer"
	"github.com/approx/approx/corpus"
)

const usage = `Print the lines that hold PATTERN with a few errors.

Usage:
  approxgrep [FLAGS] PATTERN [PATH...]
  approxgrep [FLAGS] (-e PATTERN | -f FILE)... [PATH...]

PATTERN is literal text, or with -E a regular expression in Go's syntax.
Folders are searched recursively, and "-" is standard input.
Without PATH it reads standard input, or the current folder if that is a terminal.
The exit status is 0 if a line is selected, 1 if none is, and 2 after an error.

Examples:
  approxgrep recieve notes.txt               one error, the default
  approxgrep -2 -inw --show-cost kubernetes  whole words in this folder, two errors
  approxgrep --best-match Tchaikovsky a.gz   the closest lines, however far
  approxgrep -E 'invoice (?<exact>20\d\d)'   an expression, with a part that has no errors
  approxgrep -U 'we hold these truths' docs  a phrase, wherever the lines break
  approxgrep -3 --sort cost Schwarzenegger   the closest lines first
  approxgrep --error-rate 0.1 -f titles.txt  one error for each ten characters
`

// unset marks a number that no flag has given.
const unset = -1

// settings are the flags as given.
type settings struct {
	search   corpus.Options
	matching compile.Options
	output   printer.Options
	groups   []manual.Section // the flags, by subject

	sources           []patternSource
	k                 int
	rate              cli.Rate
	maxCount, context int

	onlyMatching, count bool
	list                printer.Mode
	pathGiven           bool
	color               string
	quiet, noMessages   bool
	stats               bool

	recursive, skipBinary bool
	noIndex               bool

	listFiles, listTypes bool
	generate             string
	help, version        bool
}

// A patternSource is the value of -e, or the file of -f.
type patternSource struct {
	value  string
	isFile bool
}

func newFlags() (*settings, cli.Flags) {
	s := &settings{
		search:   corpus.Options{Before: unset, After: unset},
		matching: compile.Defaults(),
		k:        unset,
		maxCount: unset,
		context:  unset,
		color:    "auto",
	}
	all := newFlagSet()
	all.SetNormalizeFunc(usualName)
	addGroup := func(title string, define func(cli.Flags)) {
		group := newFlagSet()
		define(group)
		all.AddFlagSet(group.FlagSet)
		s.groups = append(s.groups, manual.Section{Title: title, Flags: group.FlagSet})
	}
	addGroup("Patterns and errors", s.patternFlags)
	addGroup("What matches", s.matchingFlags)
	addGroup("Output", s.outputFlags)
	addGroup("Files", s.fileFlags)
	addGroup("Index", s.indexFlags)
	addGroup("Other", s.otherFlags)
	return s, all
}

func newFlagSet() cli.Flags {
	f := cli.Flags{FlagSet: pflag.NewFlagSet(name, pflag.ContinueOnError)}
	f.SortFlags = false
	f.SetOutput(io.Discard)
	return f
}

// usualName lets a flag go by the other names that grep and ripgrep have for it.
func usualName(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	switch name {
	case "colour":
		return "color"
	case "silent":
		return "quiet"
	case "maxdepth":
		return "max-depth"
	}
	return pflag.NormalizedName(name)
}

// parse fills in the settings, and returns the paths.
func (s *settings) parse(f cli.Flags, args []string) ([]string, error) {
	err := f.Parse(args)
	if err != nil {
		return nil, fmt.Errorf("%w (see --help)", err)
	}
	paths := f.Args()
	searches := !s.help && !s.version && s.generate == "" && !s.listFiles && !s.listTypes
	if searches && len(s.sources) == 0 {
		if len(paths) == 0 {
			return nil, errors.New("no pattern given (see --help)")
		}
		s.sources = []patternSource{{value: paths[0]}}
		paths = paths[1:]
	}
	if slices.Contains(paths, "") {
		return nil, errors.New("a path is empty")
	}
	return paths, nil
}
