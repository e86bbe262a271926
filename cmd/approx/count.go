package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/show"
)

func (a *app) countCommands() []*cobra.Command {
	return []*cobra.Command{a.count(), a.sketch(), a.estimate()}
}

const countExamples = `  approx index --counts files src
  approx count mutex_lock    # pattern, occurrences, documents`

// exactCounter holds the flags of approx count.
type exactCounter struct {
	*app
	dir       string
	list      bool
	noRefresh bool
	files     *patternFiles
}

func (a *app) count() *cobra.Command {
	e := &exactCounter{app: a, files: a.exactPatterns()}
	cmd, f := command("count [--index DIR] [--list] [-f FILE] PATTERN...",
		"Count exact patterns, and the documents that hold them", countExamples, 0, cli.Huge, e.run)
	f.StringVar(&e.dir, "index", "", "use the index in `DIR` (default: the nearest .approx)")
	f.BoolVarP(&e.list, "list", "l", false, "name the documents: print the pattern, and the path or path:line")
	f.BoolVar(&e.noRefresh, "no-refresh", false, "do not check whether files have changed")
	e.files.flags(f)
	return cmd
}

func (e *exactCounter) run(_ *cobra.Command, patterns []string) error {
	c, err := corpus.OpenCounter(cmp.Or(e.dir, indexdir.Find(), indexdir.Default))
	if err != nil {
		return err
	}
	defer c.Close()
	err = e.warnIfStale(c)
	if err != nil {
		return err
	}
	if e.list {
		return e.listDocuments(c, patterns)
	}
	out := e.table("pattern", "occurrences", "documents")
	return e.files.each(patterns, out, func(pattern string) (bool, error) {
		occurrences, documents, err := c.Count(pattern)
		if err == nil {
			out.Text(pattern).Int64(occurrences).Int64(documents)
		}
		return occurrences > 0, err
	})
}

func (e *exactCounter) warnIfStale(c *corpus.Counter) error {
	if e.noRefresh {
		return nil
	}
	stale, err := c.Stale()
	if stale > 0 {
		e.Warn(name, "warning: "+show.Count(stale, "file")+
			" changed, came or went since the index was built; approx index updates the counts")
	}
	return err
}

func (e *exactCounter) listDocuments(c *corpus.Counter, patterns []string) error {
	out := e.table("pattern", "document")
	return e.files.each(patterns, out, func(pattern string) (bool, error) {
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
