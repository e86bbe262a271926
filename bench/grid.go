package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"
)

// benchGrid holds the planner to the better of the scan and the index, as patterns grow in
// number, length and errors.
func benchGrid() {
	lines := longLines(must(os.ReadFile(data("english.txt"))), 4000)
	text := saveLines("long-lines", lines)
	dir, _, _ := buildIndex("long-lines-index", "", text)
	rng := rand.New(rand.NewPCG(2026, 22))
	var losses []float64
	header("Patterns", "Characters", "k", "`auto`", "Scan", "Index", "`auto` ÷ best")
	for _, count := range []int{1, 30, 1000} {
		for _, c := range []struct{ length, k int }{
			{12, 1}, {12, 2}, {25, 2}, {25, 4}, {50, 5}, {50, 8}, {200, 5}, {200, 20}, {200, 35},
		} {
			patterns := make([]string, count)
			for i := range patterns {
				patterns[i] = editedPassage(rng, lines, c.length, c.k/2)
			}
			grep := command(fmt.Sprint("approxgrep -c --no-refresh -k", c.k), "--index", dir, text)
			grep.args = append(grep.args, "-f", saveLines("patterns", patterns), "--engine")
			auto := timeEngine(grep, "auto", time.Minute)
			scan := timeEngine(grep, "scan", 2*auto.time)
			index := timeEngine(grep, "affix", 2*auto.time)
			loss := ratio(auto.time, min(scan.time, index.time))
			losses = append(losses, loss)
			row(fmt.Sprint(count), fmt.Sprint(c.length), fmt.Sprint(c.k),
				duration(auto.time), forcedTime(scan, auto), forcedTime(index, auto), figure(loss))
		}
	}
	row("All", "", "", "", "", "", spread(losses))
}

// timeEngine returns the median of up to five runs: fewer if they are long. A run is stopped at
// the limit, and then has no output.
func timeEngine(grep job, engine string, limit time.Duration) result {
	limited := command("sh -c", `timeout "$@" || true`, "sh", fmt.Sprint(limit.Seconds()))
	limited.args = slices.Concat(limited.args, grep.args, []string{engine})
	r := limited.once()
	times := []time.Duration{r.time}
	for len(times) < 5 && time.Duration(len(times))*r.time < 150*time.Millisecond {
		times = append(times, limited.once().time)
	}
	return result{strings.TrimSpace(r.output), median(times)}
}

// forcedTime checks the answer of an engine that finished, and returns its time.
func forcedTime(forced, auto result) string {
	if forced.output == "" {
		return "over " + duration(forced.time)
	}
	agree("the lines of a forced engine", forced.output, auto.output)
	return duration(forced.time)
}
