package main

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/approx/approx/estimate"
	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/index/sais"
)

func benchSketches() {
	english := must(os.ReadFile(data("english.txt")))
	header("Text", "cpst at 256", "apx at 256", "pst at 256", "cpst of that size", "MOL's mean error at 6, 8, 10, 12 bytes: pst", "cpst", "Lower")
	for _, c := range []struct {
		name string
		text []byte
	}{{"english.txt", english}, {"ecoli.fa", bases("ecoli.fa")}, {"linux/kernel", bytes.Join(readTree(data("linux")+"/kernel"), nil)}} {
		text, cells := must(estimate.NewText(c.text)), []string{c.name}
		var plain *estimate.Sketch
		for kind := range estimate.Pruned + 1 {
			plain = must(text.Sketch(estimate.Options{Kind: kind}))
			cells = append(cells, figure(100*float64(plain.Size())/float64(len(c.text)))+"%")
		}
		compact := must(text.Sketch(estimate.Options{Budget: plain.Size()}))
		var errors [2][]string
		gain := 0.0
		for length := 6; length <= 12; length += 2 {
			patterns := text.Sample(50_000, length)
			a, b := text.Evaluate(plain, estimate.MOL, patterns).MeanError, text.Evaluate(compact, estimate.MOL, patterns).MeanError
			errors[0], errors[1], gain = append(errors[0], figure(a)), append(errors[1], figure(b)), gain+(a+1e-9)/(b+1e-9)/4
		}
		row(append(cells, fmt.Sprint("threshold ", compact.Options().Threshold), strings.Join(errors[0], ", "), strings.Join(errors[1], ", "), figure(gain))...)
	}

	saved := filepath.Join(scratch, "sketch")
	build := command("approx sketch english.txt -o", saved)
	elapsed, sorting := build.once().time, timed(1, func() { sais.Sort(english) })
	s, index, text := must(estimate.Open(saved)), fmindex.New(english, fmindex.Options{Symbols: 256, Rate: 64, LeftOnly: true}), must(estimate.NewText(english))
	var groups [2][]string // rare and common
	for _, p := range text.Sample(100_000, 10) {
		known := min(s.Estimate(p, estimate.MOL).Low, 1)
		groups[known] = append(groups[known], p)
	}
	each := func(patterns []string, query func(string)) time.Duration {
		return timed(3, func() {
			for _, p := range patterns {
				query(p)
			}
		}) / time.Duration(len(patterns))
	}
	guess := func(p string) { s.Estimate(p, estimate.MOL) }
	header("cpst of english.txt: build", "÷ suffix sort", "Bytes a byte", "FM-index count, 10 bytes", "A known pattern", "A rare one, by MOL")
	row(duration(elapsed), figure(ratio(elapsed, sorting)), figure(build.peakMemory()/float64(len(english))),
		duration(each(slices.Concat(groups[:]...), func(p string) { index.Find([]byte(p)) })), duration(each(groups[1], guess)), duration(each(groups[0], guess)))
}

func benchThin() {
	words := strings.FieldsFunc(strings.ToLower(string(must(os.ReadFile(data("english.txt"))))), func(r rune) bool { return r < 'a' || r > 'z' })
	var grams []byte
	for i := 0; i+5 <= len(words); i += len(words) / 100_000 {
		grams = append(append(grams, strings.Join(words[i:i+5], " ")...), '\n')
	}
	counts := map[string]int{}
	for _, word := range words {
		if len(word) >= 4 {
			counts[word]++
		}
	}
	queries := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) })[:1000]
	text := must(estimate.NewText(grams))
	full := float64(must(text.Sketch(estimate.Options{Kind: estimate.Thin, Uncorrected: true})).Size())
	measure := func(opt estimate.Options) (size, q string) {
		s := must(text.Sketch(opt))
		return figure(100*float64(s.Size())/full) + "%", figure(text.Evaluate(s, estimate.MOL, queries).MedianQ)
	}
	header("Tree", "Size ÷ the full tree ("+megabytes(full)+")", "Median q-error", "Size with the correction", "Median q-error with it")
	for i, levels := range [][]int{{2, 4, 6, 9}, {20, 60, 120}, {150, 600, 1500}} {
		for _, level := range levels {
			opt := estimate.Options{Kind: estimate.Thin, Observe: i + 1, Level: level}
			correctedSize, correctedQ := measure(opt)
			opt.Uncorrected = true
			size, q := measure(opt)
			row(fmt.Sprintf("o%dr1, level %d", i+1, level), size, q, correctedSize, correctedQ)
		}
	}
	for _, depth := range []int{10, 7, 5, 4, 3} {
		size, q := measure(estimate.Options{Kind: estimate.Pruned, Depth: depth})
		row(fmt.Sprint("pst to depth ", depth), size, q, "", "")
	}
}
