// Package chart draws line charts and histograms on logarithmic axes.
package chart

import (
	"fmt"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/approx/approx/internal/text/decode"
)

// A Series is a named line, or a set of points.
type Series struct {
	Name   string
	Points [][2]float64 // those that are not positive are left out
	Marks  bool         // draw the points, and no line
}

// CheckPath returns an error unless path ends in a format that Save knows.
func CheckPath(path string) error {
	format := strings.ToLower(filepath.Ext(path))
	if format != ".svg" && format != ".png" {
		return fmt.Errorf("%q ends in neither .svg nor .png", path)
	}
	return nil
}

// Save writes a chart as SVG or PNG.
func Save(path, title, x, y string, all []Series) error {
	p := newPlot(title, x, y)
	for i, s := range all {
		err := s.addTo(p, i)
		if err != nil {
			return err
		}
	}
	makeLogarithmic(&p.X)
	makeLogarithmic(&p.Y)

	// The legend goes above the low end of the first series.
	p.Y.Max *= 2
	p.Legend.Left = all[0].rises()
	return write(p, path)
}

func newPlot(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text = title
	p.X.Label.Text = x
	p.Y.Label.Text = y
	p.Legend.Top = true
	p.Legend.YOffs = -12
	p.Add(plotter.NewGrid())
	return p
}

func write(p *plot.Plot, path string) error {
	return decode.Blame(path, p.Save(18*vg.Centimeter, 11*vg.Centimeter, path))
}

// addTo draws the series in the colour, dashes and shape that have the given number.
func (s Series) addTo(p *plot.Plot, style int) error {
	var points plotter.XYs
	for _, point := range s.Points {
		if point[0] > 0 && point[1] > 0 {
			points = append(points, plotter.XY{X: point[0], Y: point[1]})
		}
	}
	if !s.Marks {
		return s.addLine(p, points, style)
	}
	marks, err := plotter.NewScatter(points)
	if err != nil {
		return err
	}
	marks.Color = plotutil.DarkColors[style]
	marks.Shape = plotutil.Shape(style)
	p.Add(marks)
	p.Legend.Add(s.Name, marks)
	return nil
}

func (s Series) addLine(p *plot.Plot, points plotter.XYs, style int) error {
	line, err := plotter.NewLine(points)
	if err != nil {
		return err
	}
	line.Color = plotutil.DarkColors[style]
	line.Dashes = plotutil.Dashes(style)
	line.Width = 1.5
	p.Add(line)
	p.Legend.Add(s.Name, line)
	return nil
}

func (s Series) rises() bool {
	n := len(s.Points)
	return n > 1 && s.Points[0][1] < s.Points[n-1][1]
}

// makeLogarithmic also leaves a margin at each end of the axis.
func makeLogarithmic(axis *plot.Axis) {
	if axis.Min > axis.Max { // there are no points
		axis.Min = 1
		axis.Max = 1
	}
	axis.Min /= 1.5
	axis.Max *= 1.5
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = plot.LogTicks{Prec: -1}
}
