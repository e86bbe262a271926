package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

// A joinCommand is the flags of approx join.
type joinCommand struct {
	*app
	rule       joinRule
	compare    approx.Options
	on         [2]string // the key column of each file; empty for lists
	allColumns bool
	input      decode.Options
}

const joinExamples = `  approx join barcodes.txt                                  # the near duplicates in a list
  approx join -k2 -i --best --on town=name orders.csv towns.csv
  approx join --error-rate 0.1 --on address --columns customers.csv`

func (a *app) join() *cobra.Command {
	j := joinCommand{app: a, rule: joinRule{k: 1}, input: decode.Options{Strict: true}}
	cmd, f := command("join [-k N] [--on COLUMN[=COLUMN]] [--best] [-i] LEFT [RIGHT]",
		"Pair the near-equal keys of two lists or tables, or the near duplicates in one", joinExamples, 1, 2,
		func(cmd *cobra.Command, paths []string) error {
			if j.rule.rate.Given && cmd.Flags().Changed("max-errors") {
				return cli.ErrBoundTwice
			}
			return j.run(paths)
		})
	f.Number(&j.rule.k, "max-errors", "k", 0, cli.Huge, "pair keys within `N` errors (default 1)")
	f.ErrorRate(&j.rule.rate)
	f.Func("on", "", "read tables with a header, and pair by this `COLUMN`, or by LEFT=RIGHT", j.setColumns)
	f.BoolVar(&j.rule.best, "best", false, "keep only each left row's closest partners")
	f.BoolVar(&j.allColumns, "columns", false, "also print the other columns of both rows")
	f.BoolVarP(&j.compare.IgnoreCase, "ignore-case", "i", false, cli.IgnoreCaseHelp)
	f.BoolVar(&j.compare.IgnoreAccents, "ignore-accents", false, cli.IgnoreAccentsHelp)
	f.Metric(&j.compare.Metric)
	f.Encoding(&j.input.Encoding)
	return cmd
}

func (j *joinCommand) setColumns(value string) error {
	left, right, differ := strings.Cut(value, "=")
	if !differ {
		right = left
	}
	j.on = [2]string{strings.TrimSpace(left), strings.TrimSpace(right)}
	if j.on[0] == "" || j.on[1] == "" {
		return errors.New("want the name of a column, or two as LEFT=RIGHT")
	}
	return nil
}

func (j *joinCommand) check(paths []string) error {
	switch {
	case j.allColumns && j.on[0] == "":
		return errors.New("--columns is for tables: name their key with --on")
	case len(paths) == 1 && j.on[0] != j.on[1]:
		return errors.New("--on names two columns, so it needs two files; they may be the same")
	case len(paths) == 2 && paths[0] == decode.Stdin && paths[1] == decode.Stdin:
		return errors.New("standard input can be only one of the two files")
	}
	return nil
}

func (j *joinCommand) run(paths []string) error {
	err := j.check(paths)
	if err != nil {
		return err
	}
	var sides []*keyedRows
	for i, path := range paths {
		rows, err := j.read(path, j.on[i])
		if err != nil {
			return err
		}
		sides = append(sides, rows)
	}
	left, right := sides[0], sides[len(sides)-1]
	pairs, err := newPairFinder(left, right, j.rule, j.compare)
	if err != nil {
		return decode.Blame(paths[len(paths)-1], err)
	}
	return j.print(pairs)
}

func (j *joinCommand) read(path, column string) (*keyedRows, error) {
	if column != "" {
		return readKeyedTable(path, j.input, column, j.allColumns)
	}
	if slices.Contains([]string{".csv", ".tsv"}, strings.ToLower(filepath.Ext(path))) {
		j.Warn(name, path+": read as a list, with each whole line a key; --on COLUMN reads a table")
	}
	return readKeyList(path, j.input)
}

// header returns the names of the output's columns, no two the same.
func (j *joinCommand) header(left, right *keyedRows) []string {
	names := []string{"left", "right", "distance", "left_row", "right_row"}
	add := func(side string, columns []string) {
		for _, column := range columns {
			unique := side + column
			for n := 2; slices.Contains(names, unique); n++ {
				unique = fmt.Sprint(side, column, "_", n)
			}
			names = append(names, unique)
		}
	}
	add("left_", left.otherColumns)
	add("right_", right.otherColumns)
	return names
}

const (
	joinJob = 128 // left rows
	// A job stops once its pairs take so many bytes. A key that thousands of rows share would fill the memory.
	joinJobBytes = 4 << 20
)

// formattedPairs are the result of a job.
type formattedPairs struct {
	rows   table.Rows
	undone [2]int // the left rows that it has not reached
	err    error
}

func (f *formattedPairs) isComplete() bool { return f.undone[0] == f.undone[1] || f.err != nil }

// print writes the pairs in the order of their rows. Without any it returns errNotFound.
func (j *joinCommand) print(pairs *pairFinder) error {
	threads := parallel.Threads(j.threads)
	err := pairs.prepare(threads)
	if err != nil {
		return err
	}
	out := j.table(j.header(pairs.left, pairs.right)...)
	out.Header()

	format := func(span [2]int) formattedPairs {
		f := formattedPairs{rows: table.Rows{JSON: j.json, Columns: out.Columns}, undone: span}
		for !f.isComplete() && len(f.rows.Bytes) < joinJobBytes {
			f.err = formatPairs(&f.rows, pairs, f.undone[0])
			f.undone[0]++
		}
		return f
	}
	outcome := errNotFound
	write := func(f *formattedPairs) error {
		if len(f.rows.Bytes) > 0 {
			outcome = nil
		}
		return cmp.Or(f.err, out.Add(&f.rows, false))
	}
	for f := range parallel.Map(threads, parallel.Spans(0, len(pairs.left.keys), joinJob), format) {
		err := write(&f)
		for err == nil && !f.isComplete() {
			f = format(f.undone)
			err = write(&f)
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(out.Flush(), outcome)
}

// formatPairs adds the pairs of one left row.
func formatPairs(out *table.Rows, pairs *pairFinder, row int) error {
	partners, err := pairs.partners(row)
	left, right := pairs.left, pairs.right
	for _, p := range partners {
		out.Text(left.keys[row]).Text(right.keys[p.Record]).Int(p.Distance)
		out.Int(left.numbers[row]).Int(right.numbers[p.Record])
		for _, cell := range slices.Concat(left.otherCells(row), right.otherCells(p.Record)) {
			out.Text(cell)
		}
	}
	return err
}
