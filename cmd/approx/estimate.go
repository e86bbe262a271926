package main

import (
	"errors"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/approx/approx/estimate"
	"github.com/approx/approx/internal/chart"
	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/internal/decode"
)

const estimateExamples = `  approx estimate titles.sketch 'of the'      # pattern, estimate, low, high
  approx estimate --eval titles.txt --plot error.svg titles.sketch`

func (a *app) estimate() *cobra.Command {
	var files patternFiles
	var input decode.Options
	var method, original, plot string
	var selectivity bool
	methods := []string{estimate.MOL: "mol", estimate.MO: "mo", estimate.KVI: "kvi"}
	cmd, f := command("estimate [--method NAME] [-f FILE] SKETCH (PATTERN... | --eval INPUT)", "Estimate how often patterns occur, from a sketch",
		estimateExamples, 1, cli.Huge, func(_ *cobra.Command, args []string) error {
			s, err := estimate.Open(args[0])
			m := estimate.Method(slices.Index(methods, method))
			switch {
			case err != nil:
				return err
			case original != "":
				return a.evaluate(s, m, original, input, plot)
			case plot != "":
				return errors.New("--plot goes with --eval")
			}
			out := a.table("pattern", "estimate", "low", "high")
			return files.each(args[1:], decode.Options{}, out, func(pattern string) (bool, error) {
				e := s.Estimate(pattern, m)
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
	f.Choice(&method, "method", "guess rare patterns by `NAME`: mol (the default), mo or kvi", methods...)
	files.flag(f)
	f.BoolVar(&selectivity, "selectivity", false, "divide by the number of rows, up to 1")
	f.StringVar(&original, "eval", "", "measure the error on patterns drawn from `INPUT`, the text that was sketched")
	plotFlag(f, &plot, "with --eval, plot the error against the size")
	f.Decoding(&input)
	return cmd
}

func (a *app) evaluate(s *estimate.Sketch, method estimate.Method, path string, input decode.Options, plot string) error {
	text, err := readRows(path, input)
	if err != nil {
		return err
	}
	out := a.table("length", "patterns", "mean_error", "median_q", "p95_q")
	out.Header()
	var all []string
	for length := 4; length <= 12; length += 2 {
		patterns := text.Sample(10_000, length)
		e := text.Evaluate(s, method, patterns)
		out.Int(length).Int(len(patterns)).Float(e.MeanError, 'f', 3).Float(e.MedianQ, 'f', 3).Float(e.Percentile95Q, 'f', 3)
		all = append(all, patterns...)
	}
	if err := out.Flush(); err != nil || plot == "" {
		return err
	}
	series := []chart.Series{{Name: "other settings"}, {Name: setting(s.Options()), Marks: true}}
	for _, scale := range []float64{1. / 8, 1. / 4, 1. / 2, 1, 2, 4, 8} {
		opt := s.Options()
		opt.Threshold, opt.Level = int(min(math.Ceil(float64(opt.Threshold)/scale), cli.Huge)), int(min(float64(opt.Level)/scale, cli.Huge))
		if opt.Depth > 0 {
			opt.Depth = max(opt.Depth+int(math.Log2(scale)), 1)
		}
		other, err := text.Sketch(opt)
		if err != nil {
			return err
		}
		point := [2]float64{float64(other.Size()), text.Evaluate(other, method, all).MeanError}
		if series[0].Points = append(series[0].Points, point); scale == 1 {
			series[1].Points = append(series[1].Points, point)
		}
	}
	return chart.Save(plot, "Patterns of 4 to 12 bytes", "bytes", "mean absolute error", series)
}
