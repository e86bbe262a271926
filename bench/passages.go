package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

var passageSections = []section{
	{"passages", benchPassages},
	{"passagegrowth", benchPassageGrowth},
}

// A collection is english.txt as documents of 4,000 characters, in JSON Lines and in an index.
type collection struct {
	documents   []string
	path, index string
	building    time.Duration
}

func newCollection(name string, copies int) collection {
	c := collection{documents: longLines(must(os.ReadFile(data("english.txt"))), 4000)}
	var records []string
	for _, text := range c.documents {
		records = append(records, string(must(json.Marshal(map[string]string{"text": text}))))
	}
	c.path = saveLines(name+".jsonl", slices.Repeat(records, copies))
	c.index = filepath.Join(scratch, name+"-index")
	c.building = command("approx index --passages --rebuild -o", c.index, c.path).once().time
	return c
}

// queries saves some of 200 characters, with half the errors that a rate allows.
func (c *collection) queries(rng *rand.Rand, count int, rate float64) string {
	queries := make([]string, count)
	for i := range queries {
		for len(queries[i]) != 200 || strings.Join(strings.Fields(queries[i]), " ") != queries[i] {
			queries[i] = editedPassage(rng, c.documents, 200, int(100*rate))
		}
	}
	return saveLines("queries", queries)
}

// benchPassages times approx passages against edlib, which takes the queries one at a time on one core.
func benchPassages() {
	needEdlib()
	rng := rand.New(rand.NewPCG(2026, 21))
	c := newCollection("documents", 1)
	text := saveLines("long-lines", c.documents)
	header("Queries of 200 characters", "Error rate", "Index", "Time", "edlib, each", "Faster than edlib")
	for _, size := range []struct {
		count int
		rate  float64
	}{{1000, 0.1}, {100, 0.2}} {
		var times [2][]time.Duration
		var ratios [2][]float64
		var theirs []time.Duration
		for range patternSets {
			queries := c.queries(rng, size.count, size.rate)
			search := fmt.Sprint("approx passages --error-rate ", size.rate, " -f")
			ours := raceFor(quickRace, command(search, queries, c.path), command(search, queries, "--index", c.index))
			agree("the matches in an index", ours[1].output, ours[0].output)
			each := agreeWithEdlib(queries, int(200*size.rate), text, ours[0].output)
			theirs = append(theirs, each)
			for i, r := range ours {
				times[i] = append(times[i], r.time)
				ratios[i] = append(ratios[i], float64(size.count)*ratio(each, r.time))
			}
		}
		for i, indexed := range []string{"no", "yes"} {
			row(fmt.Sprint(size.count), fmt.Sprint(size.rate), indexed,
				duration(median(times[i])), duration(median(theirs)), spread(ratios[i]))
		}
	}
	var bytes int64
	for _, entry := range must(os.ReadDir(c.index)) {
		bytes += must(entry.Info()).Size()
	}
	header("Text", "Index ÷ text", "Building")
	size := float64(4000 * len(c.documents))
	row(megabytes(size), figure(float64(bytes)/size), duration(c.building))
}

// agreeWithEdlib checks the documents and distances of the first queries. It returns edlib's median
// time for one of them on all the text at once, which is its fastest way, without reading the file.
func agreeWithEdlib(queries string, k int, text, output string) time.Duration {
	const sample = 2
	const program = `
import edlib, statistics, sys, time
k, sample = int(sys.argv[3]), int(sys.argv[4])
text = open(sys.argv[2], "rb").read()
times = []
for number, query in enumerate(open(sys.argv[1], "rb").read().splitlines()[:sample], 1):
    start = time.perf_counter_ns()
    edlib.align(query, text, mode="HW", k=k)
    times.append(time.perf_counter_ns() - start)
    for line, document in enumerate(text.splitlines(), 1):
        errors = edlib.align(query, document.strip(), mode="HW", k=k)["editDistance"]
        if errors >= 0:
            print(number, line, errors)
print(int(statistics.median(times)), end="")`
	theirs := command("/usr/bin/python3 -c", program, queries, text, fmt.Sprint(k), fmt.Sprint(sample)).once().output
	last := strings.LastIndexByte(theirs, '\n') + 1
	var ours strings.Builder
	for line := range strings.Lines(output) {
		cells := strings.Split(line, "\t")
		number, err := strconv.Atoi(cells[0])
		if err == nil && number <= sample {
			fmt.Fprintln(&ours, number, cells[2], cells[5])
		}
	}
	agree("documents and distances", ours.String(), theirs[:last])
	return time.Duration(must(strconv.ParseInt(theirs[last:], 10, 64)))
}

// benchPassageGrowth shows time and memory for more queries, more text, and queries that are everywhere.
func benchPassageGrowth() {
	rng := rand.New(rand.NewPCG(2026, 23))
	header("Text", "Queries", "Index", "Time", "Memory")
	measure := func(text, queries, indexed string, args ...string) {
		start := time.Now()
		memory := command("approx passages --summary -f", args...).peakMemory()
		row(text, queries, indexed, duration(time.Since(start)), megabytes(memory))
	}
	for _, size := range []struct {
		copies int
		counts []int
	}{{1, []int{100, 1000, 100_000}}, {10, []int{100, 1000}}} {
		c := newCollection("documents", size.copies)
		text := megabytes(float64(4000 * len(c.documents) * size.copies))
		for _, count := range size.counts {
			queries := c.queries(rng, count, 0.1)
			measure(text, fmt.Sprint(count), "no", queries, c.path)
			measure(text, fmt.Sprint(count), "yes", queries, "--index", c.index)
		}
	}
	nearlyAs := saveLines("queries", []string{strings.Repeat("a", 199) + "b"})
	const sentence = "This line is in every one of the documents."
	everywhere := saveLines("everywhere", slices.Repeat([]string{sentence}, 100))
	for _, times := range []int{1, 10} {
		as := saveLines("as", []string{strings.Repeat("a", times*4_000_000)})
		measure(fmt.Sprint(4*times, " MB of one letter"), "1, everywhere", "no", nearlyAs, as)
		records := saveLines("same.jsonl", slices.Repeat([]string{`{"text":"` + sentence + `"}`}, times*3000))
		measure(fmt.Sprint(times*3000, " equal documents"), "100, in each", "no", everywhere, records)
	}
}
