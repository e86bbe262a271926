package main

import (
	"math"

	"github.com/approx/approx/cmd/internal/chart"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/estimate"
)

// evaluate prints the errors of a sketch, by the length of the patterns.
func (e *estimator) evaluate(s *estimate.Sketch) error {
	text, err := e.readRows(e.original, e.files.encoding)
	if err != nil {
		return err
	}
	out := e.table("length", "patterns", "mean_error", "median_q", "p95_q")
	out.Header()
	var all []string
	for length := 4; length <= 12; length += 2 {
		patterns := text.Sample(10_000, length)
		accuracy := text.Evaluate(s, e.method, patterns)
		out.Int(length).Int(len(patterns))
		out.Float(accuracy.MeanError, 'f', 3).Float(accuracy.MedianQ, 'f', 3).Float(accuracy.Percentile95Q, 'f', 3)
		all = append(all, patterns...)
	}
	err = out.Flush()
	if err != nil || e.plot == "" {
		return err
	}
	return e.plotErrors(text, s, all)
}

// plotErrors draws the error of a sketch, and of its kind at other sizes.
func (e *estimator) plotErrors(text *estimate.Text, s *estimate.Sketch, patterns []string) error {
	curve := chart.Series{Name: "other settings"}
	own := chart.Series{Name: setting(s.Options()), Marks: true}
	for _, scale := range []float64{1. / 8, 1. / 4, 1. / 2, 1, 2, 4, 8} {
		other, err := text.Sketch(refined(s.Options(), scale))
		if err != nil {
			return err
		}
		point := [2]float64{float64(other.Size()), text.Evaluate(other, e.method, patterns).MeanError}
		curve.Points = append(curve.Points, point)
		if scale == 1 {
			own.Points = append(own.Points, point)
		}
	}
	return chart.Save(e.plot, "Patterns of 4 to 12 bytes", "bytes", "mean absolute error", []chart.Series{curve, own})
}

// refined returns the options for a sketch that is roughly scale times as detailed.
func refined(opt estimate.Options, scale float64) estimate.Options {
	opt.Threshold = int(min(math.Ceil(float64(opt.Threshold)/scale), cli.Huge))
	opt.Level = int(min(float64(opt.Level)/scale, cli.Huge))
	if opt.Depth > 0 {
		opt.Depth = max(opt.Depth+int(math.Log2(scale)), 1)
	}
	return opt
}
