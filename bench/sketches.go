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
	header("Text", "cpst at 256", "apx at 256", "pst at 256", "cpst of that size",
		"MOL's mean error at 6, 8, 10, 12 bytes: pst", "cpst", "Lower")
	compareSketches("english.txt", english)
	compareSketches("ecoli.fa", bases("ecoli.fa"))
	compareSketches("linux/kernel", bytes.Join(readTree(data("linux")+"/kernel"), nil))
	timeSketch(english)
}

// compareSketches prints the sizes of three kinds, and the errors of a plain and a compact tree of one size.
func compareSketches(name string, rows []byte) {
	text := must(estimate.NewText(rows))
	cells := []string{name}
	var plain *estimate.Sketch // it is the last kind
	for kind := range estimate.Pruned + 1 {
		plain = must(text.Sketch(estimate.Options{Kind: kind}))
		cells = append(cells, figure(100*float64(plain.Size())/float64(len(rows)))+"%")
	}
	compact := must(text.Sketch(estimate.Options{Budget: plain.Size()}))
	var plainErrors, compactErrors []string
	gain := 0.0
	for length := 6; length <= 12; length += 2 {
		patterns := text.Sample(50_000, length)
		plainError := text.Evaluate(plain, estimate.MOL, patterns).MeanError
		compactError := text.Evaluate(compact, estimate.MOL, patterns).MeanError
		plainErrors = append(plainErrors, figure(plainError))
		compactErrors = append(compactErrors, figure(compactError))
		gain += (plainError + 1e-9) / (compactError + 1e-9) / 4
	}
	row(append(cells, fmt.Sprint("threshold ", compact.Options().Threshold),
		strings.Join(plainErrors, ", "), strings.Join(compactErrors, ", "), figure(gain))...)
}

// timeSketch prints what building the default sketch takes, and what its queries do.
func timeSketch(english []byte) {
	saved := filepath.Join(scratch, "sketch")
	build := command("approx sketch english.txt -o", saved)
	elapsed := build.once().time
	sorting := timed(1, func() { sais.Sort(english) })
	s := must(estimate.Open(saved))
	index := fmindex.New(english, fmindex.Options{Symbols: 256, Rate: 64, LeftOnly: true})
	var rare, known []string
	for _, p := range must(estimate.NewText(english)).Sample(100_000, 10) {
		if s.Estimate(p, estimate.MOL).Low > 0 {
			known = append(known, p)
		} else {
			rare = append(rare, p)
		}
	}
	each := func(patterns []string, query func(string)) string {
		all := timed(3, func() {
			for _, p := range patterns {
				query(p)
			}
		})
		return duration(all / time.Duration(len(patterns)))
	}
	count := func(p string) { index.Find([]byte(p)) }
	guess := func(p string) { s.Estimate(p, estimate.MOL) }
	header("cpst of english.txt: build", "÷ suffix sort", "Bytes a byte",
		"FM-index count, 10 bytes", "A known pattern", "A rare one, by MOL")
	row(duration(elapsed), figure(ratio(elapsed, sorting)), figure(build.peakMemory()/float64(len(english))),
		each(slices.Concat(rare, known), count), each(known, guess), each(rare, guess))
}

// wordGrams returns about 100,000 rows of five words of english.txt, and its 1,000 commonest words of
// four letters or more.
func wordGrams() (grams []byte, commonest []string) {
	english := strings.ToLower(string(must(os.ReadFile(data("english.txt")))))
	words := strings.FieldsFunc(english, func(r rune) bool { return r < 'a' || r > 'z' })
	for i := 0; i+5 <= len(words); i += len(words) / 100_000 {
		grams = fmt.Appendln(grams, strings.Join(words[i:i+5], " "))
	}
	counts := map[string]int{}
	for _, word := range words {
		if len(word) >= 4 {
			counts[word]++
		}
	}
	byCount := func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) }
	return grams, slices.SortedFunc(maps.Keys(counts), byCount)[:1000]
}

func benchThin() {
	grams, queries := wordGrams()
	text := must(estimate.NewText(grams))
	full := float64(must(text.Sketch(estimate.Options{Kind: estimate.Thin, Uncorrected: true})).Size())
	measure := func(opt estimate.Options) (size, qErrors string, tooLow int) {
		s := must(text.Sketch(opt))
		worst := 1.0
		for _, word := range queries {
			worst = max(worst, text.Evaluate(s, estimate.MOL, []string{word}).MedianQ)
			if s.Estimate(word, estimate.MOL).Count < float64(text.Count(word)) {
				tooLow++
			}
		}
		all := text.Evaluate(s, estimate.MOL, queries)
		qErrors = figure(all.MedianQ) + ", " + figure(all.Percentile95Q) + ", " + figure(worst)
		return figure(100*float64(s.Size())/full) + "%", qErrors, tooLow
	}
	header("Tree", "Size ÷ the full tree ("+megabytes(full)+")", "q-error: median, 95%, worst",
		"Size with the correction", "q-error with it", "Too low")
	for i, levels := range [][]int{{2, 5, 8}, {20, 60}, {150}} {
		for _, level := range levels {
			opt := estimate.Options{Kind: estimate.Thin, Observe: i + 1, Level: level}
			correctedSize, correctedErrors, tooLow := measure(opt)
			opt.Uncorrected = true
			size, qErrors, _ := measure(opt)
			name := fmt.Sprintf("o%dr1, level %d", opt.Observe, level)
			row(name, size, qErrors, correctedSize, correctedErrors, fmt.Sprint(tooLow))
		}
	}
	for _, depth := range []int{7, 5, 4} {
		size, qErrors, tooLow := measure(estimate.Options{Kind: estimate.Pruned, Depth: depth})
		row(fmt.Sprint("pst to depth ", depth), size, qErrors, "", "", fmt.Sprint(tooLow))
	}
}
