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

func (a *app) estimate() *cobra.Command {
	var method estimate.Method
	var original, plot string
	var selectivity bool
	files := a.exactPatterns()
	cmd, f := command("estimate [--method NAME] [-f FILE] SKETCH (PATTERN... | --eval INPUT)", "Estimate how often patterns occur, from a sketch",
		estimateExamples, 1, cli.Huge, func(_ *cobra.Command, args []string) error {
			s, err := estimate.Open(args[0])
			switch {
			case err != nil:
				return err
			case original != "" && len(args)+len(files.paths) > 1:
				return errors.New("--eval draws its own patterns")
			case original != "":
				return a.evaluate(s, method, original, files.encoding, plot)
			case plot != "":
				return errors.New("--plot goes with --eval")
			}
			out := a.table("pattern", "estimate", "low", "high")
			return files.each(args[1:], out, func(pattern string) (bool, error) {
				e := s.Estimate(chars.Compose(pattern), method)
				if out.Text(pattern); !selectivity {
					out.Float(math.Round(e.Count*1000)/1000, 'f', -1).Int(e.Low).Int(e.High)
					return true, nil
				}
				for _, count := range []float64{e.Count, float64(e.Low), float64(e.High)} {
					out.Float(min(count/float64(max(s.Rows(), 1)), 1), 'g', 6)
				}
				return true, nil
			})
		})
	cli.Choice(f, &method, "method", "guess rare patterns by `NAME`: mol (the default), mo or kvi",
		map[string]estimate.Method{"mol": estimate.MOL, "mo": estimate.MO, "kvi": estimate.KVI})
	files.flags(f)
	f.BoolVar(&selectivity, "selectivity", false, "divide by the number of rows, up to 1")
	f.StringVar(&original, "eval", "", "measure the error on patterns drawn from `INPUT`, the text that was sketched")
	plotFlag(f, &plot, "with --eval, plot the error against the size")
	return cmd
}
