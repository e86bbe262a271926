package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"github.com/approx/approx/doccount"
	"github.com/approx/approx/internal/machine/parallel"
)

var countSections = []section{
	{"words", benchWords},
	{"counts", benchCounts},
	{"sketches", benchSketches},
	{"thin", benchThin},
}

// mutatedCopies returns 1,000 copies of 5,000 bases, each with one base in 1,000 drawn anew.
func mutatedCopies(rng *rand.Rand) (copies [][]byte) {
	stretch := bases("ecoli.fa")[:5000]
	for range 1000 {
		mutant := slices.Clone(stretch)
		for range len(mutant) / 1000 {
			mutant[rng.IntN(len(mutant))] = randomDNA(rng, 1)[0]
		}
		copies = append(copies, mutant)
	}
	return copies
}

// counterVariants starts with the automatic choice, and ends with the index that has no counter.
func counterVariants() []doccount.Options {
	variants := []doccount.Options{{}}
	for filters := range 8 {
		for e := range doccount.Grammar + 1 {
			variants = append(variants, doccount.Options{
				Method:   doccount.Sadakane,
				Encoding: e,
				Prune:    filters&1 != 0,
				Zeros:    filters&2 != 0,
				Ones:     filters&4 != 0,
			})
		}
	}
	return append(variants, doccount.Options{Method: doccount.ILCP}, doccount.Options{Method: doccount.Brute})
}

// documentPatterns returns 5,000 stretches of seven bytes, none of them from an indentation.
func documentPatterns(rng *rand.Rand, documents [][]byte) (patterns [][]byte) {
	const length = 7
	for len(patterns) < 5000 {
		d := documents[rng.IntN(len(documents))]
		if len(d) <= length {
			continue
		}
		p := d[rng.IntN(len(d)-length):][:length]
		if !bytes.Contains(p, []byte("  ")) {
			patterns = append(patterns, p)
		}
	}
	return patterns
}

// benchCounts prints a row for each variant, and the bits a byte and time a query for each collection.
func benchCounts() {
	rng := rand.New(rand.NewPCG(10, 10))
	copies := mutatedCopies(rng)
	english := bytes.Split(must(os.ReadFile(data("english.txt")))[:8e6], []byte{'\n'})
	variants := counterVariants()
	cells := make([][]string, len(variants))
	for _, documents := range [][][]byte{copies, english, readTree(data("linux") + "/mm")} {
		patterns := documentPatterns(rng, documents)
		size := float64(len(bytes.Join(documents, []byte{0})))
		// All are built before any is timed.
		build := func(opt doccount.Options) *doccount.Index { return must(doccount.New(slices.Values(documents), opt)) }
		indexes := slices.Collect(parallel.Map(parallel.Threads(0), slices.Values(variants), build))
		var want int
		bare := indexes[len(indexes)-1].Size()
		for i, x := range indexes {
			total := 0
			elapsed := timed(3, func() {
				total = 0
				for _, p := range patterns {
					_, n := x.Count(p)
					total += n
				}
			})
			bits := float64(8*(x.Size()-bare)) / size
			cell := fmt.Sprintf("%.3f, %s", bits, duration(elapsed/time.Duration(len(patterns))))
			if i == 0 {
				want = total
				cell += " (" + variantName(x.Options()) + ")"
			}
			agree(variantName(variants[i]), total, want)
			cells[i] = append(cells[i], cell)
		}
	}
	header("Counter",
		"1,000 copies of 5,000 bases, 0.1% mutated", "8 MB of english.txt, by lines", "linux/mm, by files")
	for i, opt := range variants {
		row(append([]string{variantName(opt)}, cells[i]...)...)
	}
}

// variantName returns one such as "run-length+prune".
func variantName(o doccount.Options) string {
	if o.Method != doccount.Sadakane {
		return [...]string{doccount.Auto: "auto", doccount.ILCP: "ILCP", doccount.Brute: "brute force"}[o.Method]
	}
	name := [...]string{"plain", "sparse", "run-length", "grammar"}[o.Encoding]
	for i, on := range []bool{o.Prune, o.Zeros, o.Ones} {
		if on {
			name += []string{"+prune", "+zeros", "+ones"}[i]
		}
	}
	return name
}
