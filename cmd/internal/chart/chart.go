// Package chart draws line charts on logarithmic axes.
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
	if format := strings.ToLower(filepath.Ext(path)); format != ".svg" && format != ".png" {
		return fmt.Errorf("%q ends in neither .svg nor .png", path)
	}
	return nil
}

// Save writes a chart as SVG or PNG.
func Save(path, title, x, y string, all []Series) error {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Add(plotter.NewGrid())
	for i, s := range all {
		var points plotter.XYs
		for _, point := range s.Points {
			if point[0] > 0 && point[1] > 0 {
				points = append(points, plotter.XY{X: point[0], Y: point[1]})
			}
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return err
		}
		line.Color, line.Dashes, line.Width = plotutil.DarkColors[i], plotutil.Dashes(i), 1.5
		if marks.Color, marks.Shape = line.Color, plotutil.Shape(i); s.Marks {
			p.Add(marks)
			p.Legend.Add(s.Name, marks)
		} else {
			p.Add(line)
			p.Legend.Add(s.Name, line)
		}
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		if axis.Min > axis.Max { // there are no points
			axis.Min, axis.Max = 1, 1
		}
		axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = axis.Min/1.5, axis.Max*1.5, plot.LogScale{}, plot.LogTicks{Prec: -1}
	}
	p.Y.Max *= 2 // room for the legend
	rising := len(all[0].Points) > 1 && all[0].Points[0][1] < all[0].Points[len(all[0].Points)-1][1]
	p.Legend.Top, p.Legend.Left, p.Legend.YOffs = true, rising, -12
	return decode.Blame(path, p.Save(18*vg.Centimeter, 11*vg.Centimeter, path))
}
