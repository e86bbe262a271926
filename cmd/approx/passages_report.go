package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/approx/approx/cmd/internal/sidebyside"
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/replace"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/passages"
)

// checkOutput finds out before a long search that its result could not be written. The path may be empty.
func checkOutput(path string, inputs []string) error {
	if path == "" {
		return nil
	}
	_, err := os.Stat(filepath.Dir(path))
	if err != nil {
		return decode.Blame(path, errors.New("there is no such folder"))
	}
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return decode.Blame(path, errors.New("it is not a regular file, so it cannot take the output"))
	}
	return notAnInput(path, inputs)
}

// report writes the results, and ends standard error with what was searched.
func (c *passagesCommand) report(result *passages.Result) error {
	found := 0 // queries
	write := func(w io.Writer) (err error) {
		switch {
		case c.cluster.part.Of > 0:
			err = result.Save(w)
		case c.summary:
			found, err = c.printSummaries(w, result)
		default:
			found, err = c.printMatches(w, result)
		}
		return err
	}
	// The page comes first, since a closed pipe ends the command.
	pageErr := c.writePage(result)
	var err error
	if c.output == "" {
		err = write(c.Out)
	} else {
		err = replace.File(c.output, write)
	}
	if err != nil {
		return cmp.Or(pageErr, err)
	}
	if pageErr != nil {
		c.Warn(name, pageErr.Error())
	}
	c.warnOf(result.Notes, result.Problems)
	c.Warn(name, c.lastLine(result, found))
	switch {
	case len(result.Problems) > 0 || pageErr != nil:
		return errReported
	case found == 0 && c.cluster.part.Of == 0:
		return errNotFound
	}
	return nil
}

func (c *passagesCommand) writePage(result *passages.Result) error {
	if c.html == "" {
		return nil
	}
	return replace.File(c.html, func(w io.Writer) error { return sidebyside.Write(w, result) })
}

func (a *app) warnOf(notes []string, problems []error) {
	for _, note := range notes {
		a.Warn(name, note)
	}
	for _, problem := range problems {
		a.Warn(name, problem.Error())
	}
}

func (c *passagesCommand) lastLine(result *passages.Result, found int) string {
	searched := "searched " + documentsAndBytes(result.Documents, result.Bytes)
	switch {
	case c.cluster.part.Of > 0 && c.opt.Index != "":
		return fmt.Sprintf("part %v: %s in all the parts", c.cluster.part, searched)
	case c.cluster.part.Of > 0:
		return fmt.Sprintf("part %v: %s", c.cluster.part, searched)
	case len(result.Problems) > 0:
		return fmt.Sprintf("found %d of %d, but not all text could be read; %s", found, len(result.Queries), searched)
	}
	return fmt.Sprintf("found %d of %d; %s", found, len(result.Queries), searched)
}

func documentsAndBytes(documents, bytes int64) string {
	size := show.Count(int(bytes), "byte")
	if bytes >= 1<<20 {
		size += " (" + memory.Format(bytes) + ")"
	}
	return show.Count(int(documents), "document") + ", " + size
}

func (c *passagesCommand) printMatches(w io.Writer, result *passages.Result) (found int, err error) {
	out := c.table("query", "path", "document", "start", "end", "errors", "rate")
	out.Out = w
	if result.Window > 0 {
		out.Columns = append(out.Columns, "query_start", "query_end")
	}
	if c.json {
		out.Columns = append(out.Columns, "text", "compared_query", "compared_text", "cigar")
	}
	out.Header()
	last := -1
	for m, err := range result.Matches() {
		if err == nil {
			err = addMatch(&out.Rows, result, &m)
		}
		err = cmp.Or(err, out.Spill())
		if err != nil {
			return found, err
		}
		if m.Query != last {
			found++
		}
		last = m.Query
	}
	return found, out.Flush()
}

func addMatch(out *table.Rows, result *passages.Result, m *passages.Match) error {
	out.Text(result.Queries[m.Query].Name).Text(decode.Name(m.Path)).Text(m.Document)
	out.Int64(m.Start).Int64(m.End).Int(m.Errors).Share(m.Errors, m.QueryEnd-m.QueryStart)
	if result.Window > 0 {
		out.Int(m.QueryStart).Int(m.QueryEnd)
	}
	if !out.JSON {
		return nil
	}
	alignment, err := result.Align(*m)
	out.Text(m.Text).Text(alignment.Query).Text(m.Compared).Text(alignment.CIGAR.String())
	return err
}

func (c *passagesCommand) printSummaries(w io.Writer, result *passages.Result) (found int, err error) {
	out := c.table("query", "documents", "errors", "rate")
	out.Out = w
	if result.Window > 0 {
		out.Columns = append(out.Columns, "covered")
	}
	out.Header()
	for s, err := range result.Summaries() {
		err = cmp.Or(err, out.Spill())
		if err != nil {
			return found, err
		}
		out.Text(result.Queries[s.Query].Name).Int64(s.Documents)
		if s.Documents > 0 {
			found++
			out.Int(s.Best.Errors).Share(s.Best.Errors, s.Best.QueryEnd-s.Best.QueryStart)
		} else {
			out.Empty().Empty()
		}
		if result.Window > 0 {
			out.Share(s.Covered, max(s.Length, 1))
		}
	}
	return found, out.Flush()
}
