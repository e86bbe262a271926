package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/agnivade/levenshtein"

	"github.com/approx/approx"
)

// benchLookup looks up 1,000 records of each list, with one or two random errors, at k = 2.
// The loop over all records is so slow that it gets only the first few.
func benchLookup() {
	header("100,000 records", "New", "Lookup: median", "Mean", "Worst", "Matches", "Loop ÷ Lookup")
	rng := rand.New(rand.NewPCG(15, 3))
	words := strings.Fields(string(must(os.ReadFile(data("words-100k.txt")))))
	measureLookup("words-100k.txt", words, 201, rng)
	for _, letters := range []string{"abcdefghijklmnopqrstuvwxyz0123456789", "0123456789"} {
		urls := make([]string, 100_000)
		for i := range urls {
			urls[i] = "https://www.example.org/catalogue/items/" + randomString(rng, letters, 8) + "/details/index.html"
		}
		measureLookup(fmt.Sprintf("URLs that differ in 8 of %d letters", len(letters)), urls, 11, rng)
	}
}

func randomString(rng *rand.Rand, letters string, length int) string {
	text := make([]byte, length)
	for i := range text {
		text[i] = letters[rng.IntN(len(letters))]
	}
	return string(text)
}

// withTypos applies one or two random edits to a record.
func withTypos(rng *rand.Rand, record string) string {
	text := []rune(record)
	for range 1 + rng.IntN(2) {
		at := rng.IntN(len(text))
		letter := 'a' + rng.Int32N(26)
		edit := rng.IntN(3)
		switch {
		case edit == 0:
			text = slices.Insert(text, at, letter)
		case edit == 1 && len(text) > 1:
			text = slices.Delete(text, at, at+1)
		default:
			text[at] = letter
		}
	}
	return string(text)
}

func measureLookup(name string, records []string, looped int, rng *rand.Rand) {
	const k = 2
	var index *approx.Index
	build := timed(3, func() { index = must(approx.New(records, approx.Options{})) })
	queries := make([]string, 1000)
	for i := range queries {
		queries[i] = withTypos(rng, records[rng.IntN(len(records))])
	}

	times, counts := timeLookups(index, queries, k)
	var total time.Duration
	matches := 0
	for i := range queries {
		total += times[i]
		matches += counts[i]
	}
	var ratios []float64
	for i, query := range queries[:looped] {
		start := time.Now()
		count := 0
		for _, record := range records {
			if levenshtein.ComputeDistance(query, record) <= k {
				count++
			}
		}
		ratios = append(ratios, ratio(time.Since(start), times[i]))
		agree("records near "+query, counts[i], count)
	}
	mean := total / time.Duration(len(queries))
	row(name, duration(build), duration(median(times)), duration(mean), duration(slices.Max(times)),
		figure(float64(matches)/float64(len(queries))), spread(ratios))
}

// timeLookups returns each query's median time in five passes over all, and its matches.
func timeLookups(index *approx.Index, queries []string, k int) (times []time.Duration, counts []int) {
	passes := make([][]time.Duration, len(queries))
	counts = make([]int, len(queries))
	for range 5 {
		for i, query := range queries {
			start := time.Now()
			counts[i] = len(must(index.Lookup(query, k)))
			passes[i] = append(passes[i], time.Since(start))
		}
	}
	for _, pass := range passes {
		times = append(times, median(pass))
	}
	return times, counts
}

// benchJoin joins random codes with themselves.
func benchJoin() {
	header("`approx join -k2`, 24-base codes", "Time", "÷ the first", "Peak memory", "Pairs")
	rng := rand.New(rand.NewPCG(15, 4))
	sizes := []int{100_000, 1_000_000}
	var jobs []job
	for _, size := range sizes {
		codes := make([]string, size)
		for i := range codes {
			codes[i] = randomString(rng, "ACGT", 24)
		}
		path := filepath.Join(scratch, fmt.Sprint("codes-", size))
		check(os.WriteFile(path, []byte(strings.Join(codes, "\n")), 0o600))
		jobs = append(jobs, command("approx join -k2", path))
	}
	results := race(jobs...)
	for i, r := range results {
		pairs := strings.Count(r.output, "\n") - 1
		row(fmt.Sprint(sizes[i]), duration(r.time), figure(ratio(r.time, results[0].time)),
			megabytes(jobs[i].peakMemory()), fmt.Sprint(pairs))
	}
}
