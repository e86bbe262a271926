package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
)

// A Histogram counts values that are multiples of a step. Its counts go on a logarithmic axis, so that a
// single value shows beside millions.
type Histogram struct {
	Title, X, Y string
	Counts      []int // of 0, Step, twice Step and so on
	Step        float64
	Marks       []Mark
}

// A Mark is a named vertical line.
type Mark struct {
	Name string
	At   float64
}

const (
	mostBars = 120
	baseline = 0.5 // below a count of one
)

// Save writes the histogram as SVG or PNG.
func (h *Histogram) Save(path string) error {
	p := newPlot(h.Title, h.X, h.Y)
	outline, highest := h.outline()
	bars, err := plotter.NewPolygon(outline)
	if err != nil {
		return err
	}
	bars.Color = plotutil.SoftColors[2]
	bars.Width = 0
	p.Add(bars)

	for i, mark := range h.Marks {
		line := Series{Name: mark.Name}
		ends := plotter.XYs{{X: mark.At, Y: baseline}, {X: mark.At, Y: 1.5 * highest}}
		err := line.addLine(p, ends, i)
		if err != nil {
			return err
		}
	}
	p.X.Max = max(p.X.Max, h.Step) * 1.05
	p.Y.Min = baseline
	p.Y.Max = 8 * highest // room for the legend
	p.Y.Scale = plot.LogScale{}
	p.Y.Tick.Marker = plot.LogTicks{Prec: -1}
	return write(p, path)
}

// outline returns the edge of the bars. Each bar takes a whole number of steps, or some would stand out only
// for having taken one more.
func (h *Histogram) outline() (points plotter.XYs, highest float64) {
	steps := len(h.Counts)/mostBars + 1
	width := float64(steps) * h.Step
	highest = 1
	left := 0.0
	points = append(points, plotter.XY{Y: baseline})
	for bar := range slices.Chunk(h.Counts, steps) {
		total := 0
		for _, count := range bar {
			total += count
		}
		height := max(float64(total), baseline)
		highest = max(highest, height)
		points = append(points, plotter.XY{X: left, Y: height}, plotter.XY{X: left + width, Y: height})
		left += width
	}
	return append(points, plotter.XY{X: left, Y: baseline}), highest
}
