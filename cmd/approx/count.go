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

func (a *app) count() *cobra.Command {
	var dir string
	var list, trust bool
	files := a.exactPatterns()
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
			return files.each(args, out, func(pattern string) (bool, error) {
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
	files.flags(f)
	return cmd
}

func (a *app) warnIfStale(c *corpus.Counter, trust bool) error {
	if trust {
		return nil
	}
	stale, err := c.Stale()
	if stale > 0 {
		a.Warn(name, "warning: "+show.Count(stale, "file")+" changed, came or went since the index was built; approx index updates the counts")
	}
	return err
}

func (a *app) listDocuments(c *corpus.Counter, args []string, files *patternFiles) error {
	out := a.table("pattern", "document")
	return files.each(args, out, func(pattern string) (bool, error) {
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
