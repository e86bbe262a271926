package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/internal/decode"
	"github.com/approx/approx/internal/indexdir"
	"github.com/approx/approx/internal/table"
)

// patternFiles are the values of -f.
type patternFiles []string

func (files *patternFiles) flag(f cli.Flags) {
	f.StringArrayVarP((*[]string)(files), "file", "f", nil, "take each line of `FILE` as a pattern")
}

// each calls row with the arguments, and then with the files' lines that are not empty. Row says whether it found anything.
func (files patternFiles) each(args []string, input decode.Options, out *table.Writer, row func(pattern string) (found bool, err error)) error {
	if len(args)+len(files) == 0 {
		return errors.New("give a pattern, or a file of them with -f")
	}
	outcome := errNotFound
	answer := func(pattern string, pause bool) error {
		found, err := row(pattern)
		if found {
			outcome = nil
		}
		return cmp.Or(out.Add(new(table.Rows), pause || err != nil), err)
	}
	for _, pattern := range args {
		if err := answer(pattern, false); err != nil {
			return err
		}
	}
	for _, file := range files {
		for line, err := range input.Lines(file) {
			if err == nil && len(line.Text) > 0 {
				err = answer(string(line.Text), line.Pause)
			}
			if err != nil {
				return cmp.Or(out.Flush(), err)
			}
		}
	}
	return cmp.Or(out.Flush(), outcome)
}

func (a *app) count() *cobra.Command {
	var dir string
	var files patternFiles
	var list, trust bool
	cmd, f := command("count [--index DIR] [--list] [-f FILE] PATTERN...", "Count exact patterns, and the documents that hold them",
		"  approx index --counts files src\n  approx count mutex_lock    # pattern, occurrences, documents", 0, cli.Huge,
		func(_ *cobra.Command, args []string) error {
			c, err := corpus.OpenCounter(cmp.Or(dir, indexdir.Find(), indexdir.Default))
			if err != nil {
				return err
			}
			defer c.Close()
			if err := a.warnIfStale(c, trust); err != nil {
				return err
			}
			if list {
				return a.listDocuments(c, args, files)
			}
			out := a.table("pattern", "occurrences", "documents")
			return files.each(args, decode.Options{}, out, func(pattern string) (bool, error) {
				occurrences, documents, err := c.Count(pattern)
				if err == nil {
					out.Text(pattern).Int64(occurrences).Int64(documents)
				}
				return occurrences > 0, err
			})
		})
	f.StringVar(&dir, "index", "", "use the index in `DIR` (default: the nearest .approx)")
	f.BoolVar(&list, "list", false, "name the documents: print the pattern, and the path or path:line")
	f.BoolVar(&trust, "no-refresh", false, "do not check whether files have changed")
	files.flag(f)
	return cmd
}

func (a *app) warnIfStale(c *corpus.Counter, trust bool) error {
	if trust {
		return nil
	}
	stale, err := c.Stale()
	if stale > 0 {
		a.Warn(name, fmt.Sprintf("warning: %d files are new, changed or gone since the index was built; approx index updates the counts", stale))
	}
	return err
}

func (a *app) listDocuments(c *corpus.Counter, args []string, files patternFiles) error {
	out := a.table("pattern", "document")
	return files.each(args, decode.Options{}, out, func(pattern string) (bool, error) {
		documents, err := c.Documents(pattern)
		for _, d := range documents {
			if d.Line > 0 {
				d.Path = fmt.Sprintf("%s:%d", d.Path, d.Line)
			}
			out.Text(pattern).Text(d.Path)
		}
		return len(documents) > 0, err
	})
}
