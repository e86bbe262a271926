package main

import (
	"bytes"
	"fmt"
	"index/suffixarray"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"
)

var indexSections = []section{
	{"index", benchIndex},
	{"index-build", benchIndexBuild},
	{"planner", benchPlanner},
}

// buildIndex builds an index in the scratch folder once, and returns its path, time and peak memory.
func buildIndex(name, flags string, paths ...string) (dir string, elapsed time.Duration, memory float64) {
	dir = filepath.Join(scratch, name)
	start := time.Now()
	memory = command("approx index --rebuild "+flags+" -o "+dir, paths...).peakMemory()
	return dir, time.Since(start), memory
}

// linuxIndex returns the index of the Linux tree. It takes minutes to build, so it is kept with the data.
func linuxIndex() string {
	const dir = "linux.index"
	command("approx index --hidden --no-ignore -o", dir, data("linux")).once()
	return dir
}

// benchIndex searches the Linux tree for misspelt identifiers, beside ripgrep's search for the right ones.
func benchIndex() {
	peer("rg", "ripgrep")
	dir := linuxIndex()
	rng := rand.New(rand.NewPCG(5, 5))
	var rg []time.Duration
	var scanning, checking, unchecked []float64
	for _, name := range identifiers(rng, "linux", 15) {
		pattern := misspell(rng, name)
		grep := func(flags string) job { return command("approxgrep -n -2 -uu "+flags, pattern, "linux") }
		r := raceFor(quickRace,
			command("rg -n -uu -F", name, "linux"),
			grep("--no-index"),
			grep("--index "+dir),
			grep("--no-refresh --index "+dir))
		agree(name+", with the check", r[2].output, r[1].output)
		agree(name+", without it", r[3].output, r[1].output)
		rg = append(rg, r[0].time)
		scanning = append(scanning, ratio(r[1].time, r[0].time))
		checking = append(checking, ratio(r[0].time, r[2].time))
		unchecked = append(unchecked, ratio(r[0].time, r[3].time))
	}
	header("Index ÷ text", "rg", "No index: time ÷ rg", "With the index: faster", "With `--no-refresh`: faster")
	size := fileSize(dir) / fileSize("linux")
	row(figure(size), duration(median(rg)), spread(scanning), spread(checking), spread(unchecked))
}

// benchIndexBuild gives the median and range of three builds. Repeats are the hard case for sorting suffixes.
func benchIndexBuild() {
	repeats := filepath.Join(scratch, "repeats.txt")
	check(os.WriteFile(repeats, bytes.Repeat(must(os.ReadFile(data("english.txt")))[:4e6], 5), 0o600))
	header("`approx index -j1` of", "Time", "÷ index/suffixarray", "Memory", "Index ÷ text")
	indexBuildRow("english.txt", data("english.txt"))
	indexBuildRow("russian.txt", data("russian.txt"))
	indexBuildRow("4 MB of english.txt, five times", repeats)
}

func indexBuildRow(name, path string) {
	text := must(os.ReadFile(path))
	var builds []time.Duration
	var ratios []float64
	var dir string
	var memory float64
	for range 3 {
		var build time.Duration
		dir, build, memory = buildIndex("built", "-j1", path)
		builds = append(builds, build)
		ratios = append(ratios, ratio(build, timed(1, func() { suffixarray.New(text) })))
	}
	size := fileSize(dir) / float64(len(text))
	row(name, duration(median(builds)), spread(ratios), megabytes(memory), figure(size))
}

// benchPlanner compares the engine that is chosen with the best one, for single patterns.
func benchPlanner() {
	small := filepath.Join(scratch, "english-10MB.txt")
	check(os.WriteFile(small, must(os.ReadFile(data("english.txt")))[:10e6], 0o600))
	header("Corpus", "Queries", "`auto` ÷ best forced engine", "Scan best", "Affix best", "Error trees best")
	plannerRow("english.txt", "english.txt", false)
	plannerRow("linux/arch", data("linux")+"/arch", false)
	plannerRow("10 MB of english.txt, with error trees", small, true)
}

func plannerRow(name, path string, withTrees bool) {
	flags := ""
	if withTrees {
		flags = "--error-trees 1"
	}
	dir, _, _ := buildIndex("planner", flags, path)
	rng := rand.New(rand.NewPCG(6, 6))
	var losses []float64
	var wins [3]int
	for _, length := range []int{4, 6, 8, 12, 16, 24, 32, 64} {
		pattern := stretch(rng, path, length)
		for k := range min(length/2, 5) {
			grep := func(engine string) job {
				words := fmt.Sprintf("approxgrep -n --no-refresh -%d --index %s --engine %s -e", k, dir, engine)
				return command(words, pattern, path)
			}
			jobs := []job{grep("auto"), grep("scan"), grep("affix")}
			if withTrees && k <= 1 {
				jobs = append(jobs, grep("errortree"))
			}
			r := race(jobs...)
			auto, forced := r[0], r[1:]
			best := 0
			for i := range forced {
				agree(pattern, forced[i].output, auto.output)
				if forced[i].time < forced[best].time {
					best = i
				}
			}
			losses = append(losses, ratio(auto.time, forced[best].time))
			wins[best]++
		}
	}
	row(name, fmt.Sprint(len(losses)), spread(losses), fmt.Sprint(wins[0]), fmt.Sprint(wins[1]), fmt.Sprint(wins[2]))
}
