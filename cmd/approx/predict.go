package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/analysis"
	"github.com/approx/approx/cmd/internal/chart"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/editdist"
)

type prediction struct {
	strings     float64
	size, k     int // of the alphabet; the mismatches
	runs        int // to simulate
	model, plot string

	alphabet         []rune
	compare          editdist.Comparison
	matchProbability float64
}

func (a *app) predict() *cobra.Command {
	var p prediction
	cmd, f := command("predict --strings N --alphabet S -k D [FLAGS]",
		"Predict the comparisons of trie search and linear search",
		"  approx predict --strings 100000 --alphabet 4 -k2 --model dontcare --simulate 1000 --plot cost.svg", 0, 0,
		func(cmd *cobra.Command, _ []string) error { return p.run(cmd.Context(), a) })
	f.Func("strings", "", "search among `N` random strings", func(s string) (err error) {
		p.strings, err = strconv.ParseFloat(s, 64)
		if err != nil || p.strings != math.Floor(p.strings) {
			return errors.New("want a whole number")
		}
		return nil
	})
	f.Number(&p.size, "alphabet", "", 2, 4096, "over `S` symbols")
	f.Number(&p.k, "max-errors", "k", 0, 1000, "with `D` mismatches")
	f.StringVar(&p.model, "model", "hamming",
		"compare by `MODEL`: hamming, dontcare (one symbol matches all) or arithmetic:R (within R on a circle)")
	f.Number(&p.runs, "simulate", "", 1, cli.Huge, "also measure `RUNS` searches in real tries")
	plotFlag(f, &p.plot, "plot the cost against the number of strings")
	for _, required := range []string{"strings", "alphabet", "max-errors"} {
		_ = cmd.MarkFlagRequired(required) // it exists
	}
	return cmd
}

func (p *prediction) chooseComparison() error {
	for i := range p.size {
		p.alphabet = append(p.alphabet, rune(1+i))
	}
	number, isArithmetic := strings.CutPrefix(p.model, "arithmetic:")
	radius, err := cli.ParseNumber(number, 0, cli.Huge)
	switch {
	case p.model == "dontcare":
		p.compare = editdist.DontCare(string(p.alphabet[:1]))
	case isArithmetic && err == nil:
		p.compare = editdist.Arithmetic(string(p.alphabet), radius)
	case p.model != "hamming":
		return fmt.Errorf("unknown --model %q: want hamming, dontcare or arithmetic:R", p.model)
	}
	p.matchProbability = analysis.MatchProbability(p.alphabet, nil, p.compare)
	return nil
}

func (p *prediction) run(ctx context.Context, a *app) error {
	err := p.chooseComparison()
	if err != nil {
		return err
	}
	m, err := analysis.New(p.strings, float64(p.size), p.matchProbability, p.k)
	if err != nil {
		return err
	}
	out := a.table("name", "value")
	add := func(name string, value float64) { out.Text(name).Float(value, 'g', 12) }
	linear, variance := m.Linear()
	add("match_probability", p.matchProbability)
	add("linear", linear)
	add("linear_variance", variance)
	add("trie_exact", m.Trie())
	add("trie_rice", m.Rice())
	if p.runs > 0 {
		mean, standardError, err := analysis.Simulate(ctx, int(p.strings), p.alphabet, p.compare, p.k, p.runs)
		if err != nil {
			return err
		}
		add("trie_measured", mean)
		add("trie_measured_error", standardError)
	}
	add("compactification", m.Compactification())
	add("threshold", m.Threshold())
	add("exponent", m.Exponent())
	recommended := "linear"
	if float64(p.k) < m.Threshold() {
		recommended = "trie"
	}
	out.Text("recommended").Text(recommended)
	err = out.Flush()
	if err != nil || p.plot == "" {
		return err
	}
	return p.draw(ctx)
}

func (p *prediction) draw(ctx context.Context) error {
	series := []chart.Series{
		{Name: "linear search"},
		{Name: "trie, exact"},
		{Name: "trie, asymptotic"},
		{Name: "trie, measured", Marks: true},
	}
	runs := p.runs
	largest := p.strings // that is measured
	if runs == 0 {       // without --simulate, only what is quick
		runs = 200
		largest = 1e5
	}
	const steps = 96
	for i := range steps + 1 {
		n := math.Round(math.Pow(p.strings, float64(i)/steps))
		m, _ := analysis.New(n, float64(p.size), p.matchProbability, p.k) // the largest has passed
		linear, _ := m.Linear()
		costs := []float64{linear, m.Trie(), m.Rice()}
		if i%8 == 0 && n <= largest && p.size <= 255 {
			mean, _, err := analysis.Simulate(ctx, int(n), p.alphabet, p.compare, p.k, runs)
			if err != nil {
				return err
			}
			costs = append(costs, mean)
		}
		for j, cost := range costs {
			series[j].Points = append(series[j].Points, [2]float64{n, cost})
		}
	}
	title := fmt.Sprintf("%d symbols, %s, %d mismatches", p.size, p.model, p.k)
	return chart.Save(p.plot, title, "strings", "comparisons", series)
}
