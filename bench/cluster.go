package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

var clusterSections = []section{
	{"cluster", benchCluster},
	{"cluster-passages", benchClusterPassages},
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

func printPartsHeader() {
	header("Job", "Text", "One run: processor", "Memory", "16 parts and the merge ÷ one run",
		"A part: seconds", "A part: MB", "The merge")
}

func printParts(job string, text float64, single usage, parts []usage, merge usage) {
	total := merge.processor
	var seconds, memory []float64
	for _, part := range parts {
		total += part.processor
		seconds = append(seconds, part.processor.Seconds())
		memory = append(memory, part.memory/1e6)
	}
	row(job, megabytes(text), duration(single.processor), megabytes(single.memory),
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
	printPartsHeader()
	printParts("`approx index`", text, single, parts, merge)

	grep := "approxgrep -j1 -n -2 -uu --engine affix -f " + documentationQueries(10_000, 50, 2)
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

// benchClusterPassages indexes JSON Lines, and searches them with and without the index, in one run and in parts.
func benchClusterPassages() {
	path, text := linuxRecords()
	whole := filepath.Join(scratch, "whole-documents")
	merged := filepath.Join(scratch, "merged-documents")
	const build = "approx index --passages -j1 --memory 2G -o "
	single, parts := wholeAndInParts(build+whole, build+merged, path)
	printPartsHeader()
	printParts("`approx index --passages`", text, single, parts, command("approx index --merge -o", merged).measured())

	search := "approx passages -j1 -f " + documentationQueries(10_000, 200, 10)
	scanned := searchWholeAndInParts("10,000 passages, no index", text, search+" "+path)
	indexed := searchWholeAndInParts("10,000 passages, indexed", text, search+" --index "+merged)
	agree("the index gives the output of the scan", indexed == scanned, true)

	header("Index ÷ text", "Built in parts", "Matches")
	row(figure(fileSize(whole)/text), figure(fileSize(merged)/text), fmt.Sprint(strings.Count(scanned, "\n")-1))
}

// searchWholeAndInParts prints a row, and returns the output.
func searchWholeAndInParts(job string, text float64, search string) string {
	single, parts := wholeAndInParts(search, search)
	var outputs []string
	for _, part := range parts {
		outputs = append(outputs, strings.TrimSuffix(part.output, "\n"))
	}
	merge := command("approx passages --merge", saveLines("parts", outputs)).measured()
	agree("the merge gives the output of one run", merge.output == single.output, true)
	printParts(job, text, single, parts, merge)
	return single.output
}

// linuxRecords writes a line of JSON for each file of Linux, over and over up to 4 GB, and returns the bytes of text
// in them. It leaves out the files of over a megabyte, which are generated tables.
func linuxRecords() (path string, text float64) {
	path = filepath.Join(scratch, "linux.jsonl")
	file := must(os.Create(path))
	records := json.NewEncoder(file)
	records.SetEscapeHTML(false)
	names := treeFiles(data("linux"))
	for i := 0; text < 4e9; i++ {
		content := must(os.ReadFile(names[i%len(names)]))
		if len(content) <= 1e6 && utf8.Valid(content) {
			check(records.Encode(map[string]string{"id": fmt.Sprint(i), "text": string(content)}))
			text += float64(len(content))
		}
	}
	check(file.Close())
	return path, text
}

// documentationQueries writes a file of n pieces of prose from Linux's documentation, each of so many characters
// and errors.
func documentationQueries(n, length, errors int) string {
	text := bytes.Join(readTree("linux/Documentation/admin-guide"), nil)
	isProse := func(line string) bool { return strings.Count(line, " ") >= length/6 && !strings.Contains(line, "  ") }
	lines := slices.DeleteFunc(longLines(text, length+10), func(line string) bool { return !isProse(line) })
	rng := rand.New(rand.NewPCG(23, 23))
	var queries []string
	for range n {
		queries = append(queries, editedPassage(rng, lines, length, errors))
	}
	return saveLines("queries", queries)
}
