package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/passages"
)

const passagesExamples = `  approx passages -f questions.txt corpus/
  approx passages -f test.jsonl --query-field question --summary --html report.html train-*.jsonl.zst
  approx passages -f quotes.txt -i --ignore-typography --window 60 --index books

A document is a field of JSON Lines, a cell of Parquet, or a whole text file; any may be compressed.
The columns are query, path, document, start, end, errors and rate: the best match of each query in
each document, with offsets in characters. The exit status is 2 if any text could not be read.`

// A passagesCommand holds the flags of approx passages.
type passagesCommand struct {
	*app
	opt     passages.Options
	cluster clusterFlags

	queryFile string
	queries   passages.Source
	errors    int // negative unless given
	rate      cli.Rate

	summary bool
	html    string
	output  string
}

func (a *app) passages() *cobra.Command {
	c := &passagesCommand{app: a, errors: -1, rate: cli.Rate{Value: 0.1}}
	const use = "passages [FLAGS] -f QUERIES (PATH... | --index DIR)"
	const short = "Find many long passages, nearly verbatim, in a collection of documents"
	cmd, f := command(use, short, passagesExamples, 0, cli.Huge, c.run)
	c.queryFlags(f)
	c.matchingFlags(f)
	f.StringVar(&c.opt.Index, "index", "", "search the index in `DIR`, from approx index --passages, in place of files")
	documentFlags(f, &c.opt.Source)
	f.Files(&c.opt.Files)
	f.Lookup("no-ignore").Hidden = true // it always holds

	f.BoolVar(&c.summary, "summary", false, "print one row for each query, found or not")
	f.StringVar(&c.html, "html", "", "also write a page to `FILE` that sets each query beside its closest copy")
	f.StringVarP(&c.output, "output", "o", "", "write to `FILE`, which appears when it is whole")
	c.cluster.declare(cmd, f, "take the outputs of all parts as PATHs, and print that of a single run")
	return cmd
}

func (c *passagesCommand) queryFlags(f cli.Flags) {
	f.Func("file", "f", "read the queries from `QUERIES`: a list with one on each line, JSON Lines or Parquet",
		func(path string) error {
			if c.queryFile != "" {
				return errors.New("give one file of queries")
			}
			c.queryFile = path
			return nil
		})
	f.StringVar(&c.queries.Field, "query-field", "", "take a query's text from the field `NAME` (default text)")
	f.StringVar(&c.queries.ID, "query-id", "", "name a query by the field `NAME` (default: that of --id, or id)")
}

func (c *passagesCommand) matchingFlags(f cli.Flags) {
	f.ErrorRate(&c.rate)
	f.Number(&c.errors, "max-errors", "k", 0, cli.Huge, "allow every query `N` errors, whatever its length")
	f.BoolVarP(&c.opt.IgnoreCase, "ignore-case", "i", false, cli.IgnoreCaseHelp)
	f.BoolVar(&c.opt.IgnoreAccents, "ignore-accents", false, cli.IgnoreAccentsHelp)
	f.BoolVar(&c.opt.IgnoreTypography, "ignore-typography", false, cli.IgnoreTypographyHelp)
	f.Number(&c.opt.Window, "window", "", 1, cli.Huge,
		"also cut each query into windows of `N` characters, and try each alone")
}

// documentFlags adds those that say what a document is.
func documentFlags(f cli.Flags, source *passages.Source) {
	f.StringVar(&source.Field, "field", "", "take a document from the field `NAME`, with dots for nesting (default text)")
	f.StringVar(&source.ID, "id", "", "name a document by the field `NAME` (default id), or else by its line or row")
}

func (c *passagesCommand) run(cmd *cobra.Command, paths []string) error {
	err := c.checkOutputs(paths)
	if err != nil {
		return err
	}
	if c.cluster.tasks > 0 {
		return c.searchOnSlurm(cmd, paths)
	}
	find := c.search
	if c.cluster.merge {
		find = c.merge
	}
	result, err := find(cmd.Context(), paths)
	if err != nil {
		return err
	}
	defer result.Close()
	return c.report(result)
}

func (c *passagesCommand) checkOutputs(paths []string) error {
	if c.html != "" && c.cluster.part.Of > 0 {
		return errors.New("--html needs all the parts: give it to --merge")
	}
	if c.html != "" && c.html == c.output {
		return errors.New("--html and --output name the same file")
	}
	inputs := append([]string{c.queryFile}, paths...)
	return cmp.Or(checkOutput(c.html, inputs), checkOutput(c.output, inputs))
}

func (c *passagesCommand) search(ctx context.Context, paths []string) (*passages.Result, error) {
	queries, err := c.prepare(paths)
	if err != nil {
		return nil, err
	}
	bar := c.progressBar()
	defer bar.close()
	c.opt.Progress = bar.update
	return passages.Search(ctx, queries, paths, c.opt)
}

// prepare completes the options, and reads the queries.
func (c *passagesCommand) prepare(paths []string) ([]passages.Query, error) {
	switch {
	case c.queryFile == "":
		return nil, errors.New("give the queries with -f FILE")
	case c.queryFile == decode.Stdin && slices.Contains(paths, decode.Stdin):
		return nil, errors.New("standard input cannot give both the queries and the documents")
	case c.errors >= 0 && c.rate.Given:
		return nil, cli.ErrBoundTwice
	}
	c.opt.Errors = c.rate.Errors
	if c.errors >= 0 {
		c.opt.Errors = func(int) int { return c.errors }
	}
	c.opt.KeepText = c.json && !c.summary || c.html != ""
	c.opt.Threads = c.threads
	c.opt.Part = c.cluster.part.Number
	c.opt.Parts = c.cluster.part.Of
	c.opt.Tag = c.outputFlags()
	return c.readQueries()
}

func (c *passagesCommand) readQueries() ([]passages.Query, error) {
	c.queries.ID = cmp.Or(c.queries.ID, c.opt.ID)
	c.queries.Files.Encoding = c.opt.Files.Encoding
	queries, err := passages.ReadQueries(c.queryFile, c.queries)
	if err != nil {
		return nil, err
	}
	if len(queries) == 0 {
		return nil, decode.Blame(c.queryFile, errors.New("there are no queries in it"))
	}
	for _, q := range queries {
		err := cli.CheckPattern(q.Name, q.Text)
		if err != nil {
			return nil, decode.Blame(c.queryFile, err)
		}
		if strings.TrimSpace(q.Text) == "" {
			c.Warn(name, fmt.Sprintf("%s: query %s is empty, and counts as not found", decode.Name(c.queryFile), q.Name))
		}
	}
	if strings.HasSuffix(c.queryFile, ".csv") || strings.HasSuffix(c.queryFile, ".tsv") {
		c.Warn(name, c.queryFile+": each line is one query, with all its columns and quotes")
	}
	return queries, nil
}

// outputFlags returns those that a part hands on to the merge.
func (c *passagesCommand) outputFlags() string {
	var flags []string
	if c.summary {
		flags = append(flags, "--summary")
	}
	if c.json {
		flags = append(flags, "--json")
	}
	return strings.Join(flags, " ")
}

func (c *passagesCommand) merge(ctx context.Context, paths []string) (*passages.Result, error) {
	if c.queryFile != "" {
		c.Warn(name, "-f is not read: the parts hold their queries")
	}
	result, err := passages.Merge(ctx, paths)
	if err != nil {
		return nil, err
	}
	c.summary = c.summary || strings.Contains(result.Tag, "--summary")
	c.json = c.json || strings.Contains(result.Tag, "--json")
	return result, nil
}
