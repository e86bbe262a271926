package main

import (
	"math"

	"github.com/approx/approx/cmd/internal/chart"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/estimate"
)

func (a *app) evaluate(s *estimate.Sketch, method estimate.Method, path, encoding, plot string) error {
	text, err := a.readRows(path, encoding)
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
	return plotErrors(text, s, method, all, plot)
}

// plotErrors draws the error of a sketch, and of its kind at other sizes.
func plotErrors(text *estimate.Text, s *estimate.Sketch, method estimate.Method, patterns []string, plot string) error {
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
		point := [2]float64{float64(other.Size()), text.Evaluate(other, method, patterns).MeanError}
		if series[0].Points = append(series[0].Points, point); scale == 1 {
			series[1].Points = append(series[1].Points, point)
		}
	}
	return chart.Save(plot, "Patterns of 4 to 12 bytes", "bytes", "mean absolute error", series)
}
