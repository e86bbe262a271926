package main

import (
	"errors"
	"math"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/estimate"
	"github.com/approx/approx/internal/text/chars"
)

const estimateExamples = `  approx estimate titles.sketch 'of the'      # pattern, estimate, low, high
  approx estimate --eval titles.txt --plot error.svg titles.sketch`

// estimator holds the flags of approx estimate.
type estimator struct {
	*app
	method      estimate.Method
	selectivity bool
	original    string // the text that was sketched
	plot        string
	files       *patternFiles
}

func (a *app) estimate() *cobra.Command {
	e := &estimator{app: a, files: a.exactPatterns()}
	cmd, f := command("estimate [--method NAME] [-f FILE] SKETCH (PATTERN... | --eval INPUT)",
		"Estimate how often patterns occur, from a sketch", estimateExamples, 1, cli.Huge, e.run)
	cli.Choice(f, &e.method, "method", "guess rare patterns by `NAME`: mol (the default), mo or kvi",
		map[string]estimate.Method{"mol": estimate.MOL, "mo": estimate.MO, "kvi": estimate.KVI})
	e.files.flags(f)
	f.BoolVar(&e.selectivity, "selectivity", false, "divide by the number of rows, up to 1")
	f.StringVar(&e.original, "eval", "", "measure the error on patterns drawn from `INPUT`, the text that was sketched")
	plotFlag(f, &e.plot, "with --eval, plot the error against the size")
	return cmd
}

func (e *estimator) run(_ *cobra.Command, args []string) error {
	s, err := estimate.Open(args[0])
	patterns := args[1:]
	switch {
	case err != nil:
		return err
	case e.original != "" && len(patterns)+len(e.files.paths) > 0:
		return errors.New("--eval draws its own patterns")
	case e.original != "":
		return e.evaluate(s)
	case e.plot != "":
		return errors.New("--plot goes with --eval")
	}
	out := e.table("pattern", "estimate", "low", "high")
	rows := float64(max(s.Rows(), 1))
	return e.files.each(patterns, out, func(pattern string) (bool, error) {
		guess := s.Estimate(chars.Compose(pattern), e.method)
		out.Text(pattern)
		if !e.selectivity {
			out.Float(math.Round(guess.Count*1000)/1000, 'f', -1).Int(guess.Low).Int(guess.High)
			return true, nil
		}
		for _, count := range []float64{guess.Count, float64(guess.Low), float64(guess.High)} {
			out.Float(min(count/rows, 1), 'g', 6)
		}
		return true, nil
	})
}
