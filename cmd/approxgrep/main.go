// Command approxgrep prints the lines that hold a pattern with up to k errors.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/manual"
	"github.com/approx/approx/cmd/internal/printer"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/text/decode"
)

const name = "approxgrep"

func main() {
	// The live heap is a few buffers, so by default a walk would collect dozens of times.
	debug.SetGCPercent(300)
	os.Exit(run(os.Args[1:], cli.Standard()))
}

func run(args []string, std cli.Streams) int {
	s, f := newFlags()
	paths, err := s.parse(f, args)
	status := cli.Success
	switch {
	case err != nil:
	case s.help:
		_, err = fmt.Fprint(std.Out, usage, "\nFlags:\n", f.FlagUsages())
	case s.generate == "man":
		page := manual.Section{Title: "Description", Text: usage, Flags: f.FlagSet}
		_, err = fmt.Fprint(std.Out, manual.Page(name, "print the lines that nearly hold a pattern", cli.Version(name), page))
	case s.generate != "":
		_, err = fmt.Fprint(std.Out, manual.Completion(s.generate, name, f.FlagSet))
	case s.version:
		_, err = fmt.Fprintln(std.Out, cli.Version(name))
	default:
		status, err = s.grep(paths, std)
	}
	if err != nil {
		return std.Fail(name, err)
	}
	return status
}

// totals are what the files of a search add up to.
type totals struct{ files, matched, failed, lines, bytes int64 }

func (s *settings) grep(paths []string, std cli.Streams) (status int, err error) {
	if paths, err = s.resolve(paths, std); err != nil {
		return 0, err
	}
	patterns, err := s.readPatterns(std)
	if err != nil {
		return 0, err
	}
	if s.maxCount == 0 {
		patterns, s.search.Invert = nil, false
	}
	set, err := s.compile(patterns, s.k)
	if err != nil {
		return 0, err
	}
	s.output.Unbounded = func() *editdist.Set {
		set, _ := s.compile(patterns, editdist.Unbounded) // the same options passed above
		return set
	}
	t, err := s.print(set, paths, std)
	if s.stats {
		_, _ = fmt.Fprintf(std.Err, "files searched\t%d\nfiles matched\t%d\nfiles failed\t%d\nlines selected\t%d\nbytes searched\t%d\nkernel\t%v\n",
			t.files, t.matched, t.failed, t.lines, t.bytes, kernel.Current())
	}
	switch {
	case t.failed > 0 && (!s.quiet || t.lines == 0):
		return cli.Failure, err
	case t.lines == 0:
		return cli.NotFound, err
	}
	return cli.Success, err
}

func (s *settings) print(set *editdist.Set, paths []string, std cli.Streams) (t totals, err error) {
	out := printer.New(std.Out, s.output)
	warn := func(message string) {
		_ = out.Flush() // it keeps its error
		std.Warn(name, message)
	}
	for e, err := range corpus.Search(context.Background(), set, paths, s.search) {
		if _, ofFile := errors.AsType[*decode.FileError](err); ofFile {
			if t.failed++; !s.noMessages {
				warn(err.Error())
			}
			continue
		}
		if err == nil {
			err = out.Print(e)
		}
		if err != nil {
			return t, err
		}
		if e.Kind == corpus.Warning || e.Kind == corpus.Explanation && s.explain {
			warn(string(e.Text))
		}
		if e.Kind != corpus.Summary {
			continue
		}
		t.files, t.matched, t.lines, t.bytes = t.files+1, t.matched+min(e.Count, 1), t.lines+e.Count, t.bytes+e.Bytes
		if e.Count > 0 && s.quiet {
			break
		}
		if e.Count > 0 && e.Binary && !s.search.CountOnly {
			warn(e.Path + ": binary file matches (-a prints its lines)")
		}
	}
	return t, out.Flush()
}
