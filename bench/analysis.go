package main

import (
	"context"
	"fmt"
	"math"

	"github.com/approx/approx/analysis"
	"github.com/approx/approx/editdist"
)

func benchAnalysis() {
	header("Model", "Rice's worst error, n from 5,000 to 10⁹, d up to 3", "Simulation's error, n = 10,000, d = 2")
	letters := []rune("abcdefghijklmnopqrstuvwx")
	for _, c := range []struct {
		name    string
		size    int
		compare editdist.Comparison
	}{
		{"Hamming, 4 symbols", 4, nil},
		{"One don't-care of 4", 4, editdist.DontCare("a")},
		{"Arithmetic, radius 2 of 24", 24, editdist.Arithmetic(string(letters), 2)},
	} {
		p := analysis.MatchProbability(letters[:c.size], nil, c.compare)
		worst := 0.0
		for d := range 4 {
			for n := 5000.0; n <= 1e9; n *= 1.25 {
				m := must(analysis.New(math.Round(n), float64(c.size), p, d))
				worst = max(worst, math.Abs(m.Rice()/m.Trie()-1))
			}
		}
		measured, _, err := analysis.Simulate(context.Background(), 1e4, letters[:c.size], c.compare, 2, 10_000)
		exact := must(analysis.New(1e4, float64(c.size), p, 2)).Trie()
		row(c.name, fmt.Sprintf("%.4f%%", 100*worst), fmt.Sprintf("%.2f%%", 100*math.Abs(must(measured, err)/exact-1)))
	}
}
