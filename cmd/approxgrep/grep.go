package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/compile"
	"github.com/approx/approx/cmd/internal/printer"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/text/decode"
)

// grep runs the search that the settings describe.
func (s *settings) grep(ctx context.Context, paths []string, std cli.Streams) (status int, err error) {
	paths, err = s.resolve(paths, std)
	if err != nil {
		return 0, err
	}
	patterns, origins, err := s.readPatterns(std)
	if err != nil {
		return 0, err
	}
	if s.maxCount == 0 {
		patterns = nil
		s.search.Invert = false
	}
	matcher, err := s.matching.Matcher(patterns, s.search.Records, s.bound)
	if err != nil {
		return 0, blameOrigin(origins, err)
	}
	s.output.Unbounded = func() corpus.Matcher {
		unbounded, _ := s.matching.Matcher(patterns, s.search.Records, compile.NoBound) // the same options passed above
		return unbounded
	}

	r := s.newResults(std)
	for event, err := range matcher.Search(ctx, paths, s.search) {
		if !r.take(event, err) {
			break
		}
	}
	status, err = r.finish()
	if status == cli.NotFound && err == nil && r.files > 0 && s.mayMissPhrase(patterns) {
		std.Warn(name, "no single line matches; -U finds a phrase that goes on in the next line")
	}
	return status, err
}

// mayMissPhrase reports whether a person is watching a search, line by line, for several words.
func (s *settings) mayMissPhrase(patterns []string) bool {
	isPhrase := func(pattern string) bool { return len(strings.Fields(pattern)) > 1 }
	byLines := compile.IsByLines(s.search.Records)
	return s.output.Terminal && byLines && !s.quiet && !s.search.Invert && slices.ContainsFunc(patterns, isPhrase)
}

// printFiles lists the files that a search would look at.
func (s *settings) printFiles(ctx context.Context, paths []string, std cli.Streams) (status int, err error) {
	s.recursive = true
	s.list = printer.FilesWithMatches
	paths, err = s.resolve(paths, std)
	if err != nil {
		return 0, err
	}
	r := s.newResults(std)
	for path, err := range corpus.List(ctx, paths, s.search) {
		if !r.take(&corpus.Event{Kind: corpus.Summary, Path: decode.Name(path), Count: 1}, err) {
			break
		}
	}
	return r.finish()
}

// results prints the events of a search, and adds them up.
type results struct {
	*settings
	std cli.Streams
	out *printer.Printer
	err error // what has ended the search

	files, matched, failed, lines, bytes int64
}

func (s *settings) newResults(std cli.Streams) *results {
	return &results{settings: s, std: std, out: printer.New(std.Out, s.output)}
}

func (r *results) warn(message string) {
	_ = r.out.Flush() // it keeps its error
	r.std.Warn(name, message)
}

// take deals with the next event or error, and returns whether the search goes on.
func (r *results) take(e *corpus.Event, err error) bool {
	if err != nil {
		return r.fail(err)
	}
	if e.Binary && r.skipBinary {
		e.Count = 0
	}
	r.err = r.out.Print(e)
	if r.err != nil {
		return false
	}
	switch e.Kind {
	case corpus.Warning, corpus.Explanation:
		r.warn(string(e.Text))
	case corpus.Summary:
		return r.endFile(e)
	}
	return true
}

// fail reports a file that cannot be read. Any other error ends the search.
func (r *results) fail(err error) bool {
	if _, ofFile := errors.AsType[*decode.FileError](err); !ofFile {
		r.err = err
		return false
	}
	r.failed++
	if !r.noMessages {
		r.warn(err.Error())
	}
	return true
}

func (r *results) endFile(e *corpus.Event) bool {
	r.files++
	r.lines += e.Count
	r.bytes += e.Bytes
	if e.Count == 0 {
		return true
	}
	r.matched++
	if e.Binary && !r.search.CountOnly {
		r.warn(e.Path + ": binary file matches (-a prints its lines)")
	}
	return !r.quiet
}

// finish prints what is left, and returns the exit status.
func (r *results) finish() (status int, err error) {
	if r.err == nil {
		r.err = r.out.Close()
	}
	if r.stats {
		r.printStats(r.std.Err)
	}
	switch {
	case r.failed > 0 && (!r.quiet || r.lines == 0):
		return cli.Failure, r.err
	case r.lines == 0:
		return cli.NotFound, r.err
	}
	return cli.Success, r.err
}

func (r *results) printStats(w io.Writer) {
	const layout = "files searched\t%d\nfiles matched\t%d\nfiles failed\t%d\n" +
		"lines selected\t%d\nbytes searched\t%d\nkernel\t%v\n"
	_, _ = fmt.Fprintf(w, layout, r.files, r.matched, r.failed, r.lines, r.bytes, kernel.Best)
}
