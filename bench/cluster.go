package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

var clusterSections = []section{
	{"cluster", benchCluster},
	{"cluster-rates", benchClusterRates},
}

const clusterParts = 16

// wholeAndInParts runs one command, and beside it another for each part in turn. So they meet the same other
// work, which slows the processor.
func wholeAndInParts(whole, each string, paths ...string) (single usage, parts []usage) {
	var beside sync.WaitGroup
	beside.Go(func() { single = command(whole, paths...).measured() })
	for part := 1; part <= clusterParts; part++ {
		parts = append(parts, command(fmt.Sprintf("%s --part %d/%d", each, part, clusterParts), paths...).measured())
	}
	beside.Wait()
	return single, parts
}

func printParts(text float64, single usage, parts []usage, merge usage) {
	total := merge.processor
	var seconds, memory []float64
	for _, part := range parts {
		total += part.processor
		seconds = append(seconds, part.processor.Seconds())
		memory = append(memory, part.memory/1e6)
	}
	header("Text", "One run: processor", "Memory", "16 parts and the merge ÷ one run",
		"A part: seconds", "A part: MB", "The merge")
	row(megabytes(text), duration(single.processor), megabytes(single.memory),
		figure(ratio(total, single.processor)), spread(seconds), spread(memory),
		duration(merge.processor)+", "+megabytes(merge.memory))
}

// benchCluster indexes 78,000 small files and one of 2.75 GB, in one run and in parts, and searches both indexes.
func benchCluster() {
	paths := []string{data("linux"), data("linux-joined.txt")}
	text := fileSize(paths[0]) + fileSize(paths[1])
	whole := filepath.Join(scratch, "whole")
	merged := filepath.Join(scratch, "merged")
	const build = "approx index -j1 --memory 2G --hidden --no-ignore -o "
	single, parts := wholeAndInParts(build+whole, build+merged, paths...)
	merge := command("approx index --merge -o", merged).measured()
	printParts(text, single, parts, merge)

	grep := "approxgrep -j1 -n -2 -uu --engine affix -f " + documentationQueries(10_000)
	header("Index", "Shards", "Index ÷ text", "10,000 queries: processor", "Memory", "Output")
	var outputs []string
	for _, dir := range []string{whole, merged} {
		search := command(grep+" --index "+dir, paths...).measured()
		shards := must(filepath.Glob(filepath.Join(dir, "shard-*")))
		row(filepath.Base(dir), fmt.Sprint(len(shards)), figure(fileSize(dir)/text),
			duration(search.processor), megabytes(search.memory), megabytes(float64(len(search.output))))
		outputs = append(outputs, search.output)
	}
	agree("the two indexes give the same output", outputs[0] == outputs[1], true)
}

// benchClusterRates measures, on one core, what the projection in docs/cluster.md needs for passages.
func benchClusterRates() {
	const length, errors = 200, 10
	path := data("english.txt")
	lines := longLines(must(os.ReadFile(path)), 2*length)
	rng := rand.New(rand.NewPCG(24, 24))
	var queries []string
	for range 10_000 {
		queries = append(queries, editedPassage(rng, lines, length, errors))
	}
	dir := filepath.Join(scratch, "passages")
	search := "approx passages -j1 -f " + saveLines("passages.txt", queries)
	build := command("approx index -j1 --passages -o", dir, path).measured()
	scan := command(search, path).measured()
	indexed := command(search, "--index", dir).measured()
	agree("the index gives the output of the scan", indexed.output == scan.output, true)

	header("On english.txt", "Processor", "Memory", "Index ÷ text")
	row("`approx index --passages`", duration(build.processor), megabytes(build.memory),
		figure(fileSize(dir)/fileSize(path)))
	row("10,000 passages, no index", duration(scan.processor), megabytes(scan.memory), "")
	row("10,000 passages, indexed", duration(indexed.processor), megabytes(indexed.memory), "")
}

// documentationQueries writes a file of n pieces of prose from Linux's documentation, each of 50 characters
// with two errors.
func documentationQueries(n int) string {
	const length = 50
	text := bytes.Join(readTree("linux/Documentation/admin-guide"), nil)
	isProse := func(line string) bool { return strings.Count(line, " ") >= 8 && !strings.Contains(line, "  ") }
	lines := slices.DeleteFunc(longLines(text, length+10), func(line string) bool { return !isProse(line) })
	rng := rand.New(rand.NewPCG(23, 23))
	var queries []string
	for range n {
		queries = append(queries, editedPassage(rng, lines, length, 2))
	}
	return saveLines("queries", queries)
}
