package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"
)

// sourceFolder is where the benchmarks were started, inside the module.
var sourceFolder = must(os.Getwd())

// benchLevels times the kernels that processors without AVX-512 get, at two errors.
func benchLevels() {
	peer("rg", "ripgrep")
	portable := filepath.Join(scratch, "approxgrep-purego")
	shell(`CGO_ENABLED=0 go build -C "$1" -tags purego -o "$2" github.com/approx/approx/cmd/approxgrep`,
		sourceFolder, portable)
	rng := rand.New(rand.NewPCG(2026, 2))
	header("Work", "Patterns", "rg", "Best kernels ÷ rg", "AVX2 only", "Portable code")
	levelsRow("english-x10.txt", phrases(rng, "english.txt", "a-z", 5, 6, 7, 8, 10, 12, 16, 24, 32), portable)
	levelsRow("russian-x50.txt", phrases(rng, "russian.txt", "а-я", 5, 6, 8, 10, 12, 16, 24), portable)
}

func levelsRow(file string, patterns []string, portable string) {
	var rg []time.Duration
	var ratios [3][]float64
	for _, pattern := range patterns {
		grep := func(program string, env ...string) job {
			return job{args: []string{program, "-c", "-2", pattern, data(file)}, env: env}
		}
		r := raceFor(quickRace,
			command("rg --no-mmap -c -F", pattern, data(file)),
			grep("approxgrep"),
			grep("approxgrep", "GODEBUG=cpu.avx512bw=off"),
			grep(portable))
		rg = append(rg, r[0].time)
		for level, ours := range r[1:] {
			agree(pattern, ours.output, r[1].output)
			ratios[level] = append(ratios[level], ratio(ours.time, r[0].time))
		}
	}
	row(file+", k = 2", fmt.Sprint(len(patterns)), duration(median(rg)),
		spread(ratios[0]), spread(ratios[1]), spread(ratios[2]))
}
