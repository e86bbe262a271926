package main

import (
	"cmp"
	"fmt"
	"iter"
	"os"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/chart"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/internal/text/decode"
)

func outputFlag(cmd *cobra.Command, output *string) {
	cmd.Flags().StringVarP(output, "output", "o", "", "write to `FILE`")
	_ = cmd.MarkFlagRequired("output") // it exists
}

// notAnInput keeps a slip on the command line from replacing the user's data.
func notAnInput(output string, inputs []string) error {
	target, err := os.Stat(output)
	for _, input := range inputs {
		if info, inputErr := os.Stat(input); err == nil && inputErr == nil && os.SameFile(target, info) {
			return fmt.Errorf("%s: the output would replace this input", input)
		}
	}
	return nil
}

func plotFlag(f cli.Flags, path *string, usage string) {
	f.Func("plot", "", usage+" in `FILE`, .svg or .png", func(s string) error {
		*path = s
		return chart.CheckPath(s)
	})
}

func (a *app) table(columns ...string) *table.Writer {
	return &table.Writer{Rows: table.Rows{JSON: a.json, Columns: columns}, Out: a.Out}
}

// printAll adds a row for each result. Without any it returns errNotFound.
func printAll[T any](out *table.Writer, results iter.Seq2[T, error], row func(T)) error {
	outcome := errNotFound
	for result, err := range results {
		if err == nil {
			row(result)
			err = out.Spill()
		}
		outcome = err
		if err != nil {
			break
		}
	}
	return cmp.Or(out.Flush(), outcome)
}

// sure adapts a sequence that cannot fail to printAll.
func sure[T any](results iter.Seq[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) { results(func(result T) bool { return yield(result, nil) }) }
}

// warnIfMisread is for a command that takes any bytes, and so cannot refuse a file in another encoding.
func (a *app) warnIfMisread(path string, text []byte) {
	warnings := decode.StartWarnings(text)&^decode.LoneCR | decode.EncodingWarnings(text)
	if warnings != 0 {
		a.Warn(name, warnings.About(path))
	}
}
