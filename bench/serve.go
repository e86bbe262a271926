package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

var serveSections = []section{
	{"serve", benchServe},
	{"serve-tree", benchServeTree},
	{"serve-fresh", benchServeFresh},
}

// typoQueries returns a search for each of some identifiers of a tree, misspelt.
func typoQueries(rng *rand.Rand, root string, n int) (targets []string) {
	for _, name := range identifiers(rng, root, n) {
		targets = append(targets, "/api/search?k=2&q="+misspell(rng, name))
	}
	return targets
}

// typedQueries returns what the page asks while some identifiers of a tree are typed.
func typedQueries(rng *rand.Rand, root string, n int) (targets []string) {
	for _, name := range identifiers(rng, root, n) {
		for length := range len(name) {
			targets = append(targets, "/api/search?ignore_case&marks&q="+name[:length+1])
		}
	}
	return targets
}

// linesOf returns those of a reply as approxgrep --json prints them, and whether they are all.
func linesOf(reply result) (lines string, isWhole bool) {
	var parsed struct {
		Lines     []json.RawMessage
		Truncated bool
	}
	check(json.Unmarshal([]byte(reply.output), &parsed))
	var all strings.Builder
	for _, line := range parsed.Lines {
		all.WriteString(string(line) + "\n")
	}
	return all.String(), !parsed.Truncated
}

func zoektQuery(name string) string { return fmt.Sprintf(`{"Q": "case:yes content:%s"}`, name) }

func zoektLines(reply result) (lines int) {
	var parsed struct {
		Result struct {
			Files []struct{ LineMatches []struct{} }
		}
	}
	check(json.Unmarshal([]byte(reply.output), &parsed))
	for _, file := range parsed.Result.Files {
		lines += len(file.LineMatches)
	}
	return lines
}

// benchServe searches linux/arch for misspelt identifiers over HTTP, beside ripgrep's and zoekt's search for
// the right ones. Each returns all its lines.
func benchServe() {
	const names, rounds = 40, 9
	peer("rg", "ripgrep")
	root := data("linux") + "/arch"
	ours := startApprox("--hidden", "--no-ignore", "--index", "arch.index", root)
	defer ours.stop()
	zoekt := startZoekt("arch.zoekt", root)
	defer zoekt.stop()
	rng := rand.New(rand.NewPCG(22, 1))
	for _, name := range identifiers(rng, root, 200) {
		ours.ask("/api/search?k=2&q="+misspell(rng, name), "")
		zoekt.ask("/api/search", zoektQuery(name))
	}

	var rgTimes, zoektTimes, ourTimes []time.Duration
	var overRg, overZoekt, firstOverZoekt []float64
	for _, name := range identifiers(rng, root, names) {
		pattern := misspell(rng, name)
		var ourRounds, zoektRounds []time.Duration
		var ourReply, zoektReply result
		for range rounds {
			zoektReply = zoekt.ask("/api/search", zoektQuery(name))
			ourReply = ours.ask("/api/search?k=2&limit=10000&q="+pattern, "")
			zoektRounds = append(zoektRounds, zoektReply.time)
			ourRounds = append(ourRounds, ourReply.time)
		}
		rg := raceFor(quickRace/3, command("rg -n -uu -F", name, root))[0]
		lines, isWhole := linesOf(ourReply)
		agree(name+" is whole", isWhole, true)
		agree(name, lines, command("approxgrep --json -2 -uu --no-index", pattern, root).once().output)
		agree(name+" in zoekt", zoektLines(zoektReply), strings.Count(rg.output, "\n"))

		rgTimes = append(rgTimes, rg.time)
		zoektTimes = append(zoektTimes, median(zoektRounds))
		ourTimes = append(ourTimes, median(ourRounds))
		overRg = append(overRg, ratio(rg.time, median(ourRounds)))
		overZoekt = append(overZoekt, ratio(median(ourRounds), median(zoektRounds)))
		firstOverZoekt = append(firstOverZoekt, ratio(ourRounds[0], zoektRounds[0]))
	}
	header("rg", "zoekt", "approx serve", "Faster than rg", "Time ÷ zoekt", "The same, asked once", "Memory", "zoekt's")
	row(duration(median(rgTimes)), duration(median(zoektTimes)), duration(median(ourTimes)),
		spread(overRg), spread(overZoekt), spread(firstOverZoekt),
		megabytes(ours.peakMemory()), megabytes(zoekt.peakMemory()))
}

// benchServeTree searches the whole Linux tree, with the default limit of lines. Each query is asked once.
func benchServeTree() {
	rng := rand.New(rand.NewPCG(22, 2))
	typos := typoQueries(rng, data("linux"), 2300)
	typed := typedQueries(rng, "linux", 10)
	index := linuxIndex()
	start := time.Now()
	server := startApprox("--index", index)
	defer server.stop()
	startUp := time.Since(start)

	header("Queries", "Clients", "Median", "99th percentile", "Worst", "A second", "Memory")
	measure := func(name string, targets []string, clients int) {
		start := time.Now()
		times := askAll(server, targets, clients)
		rate := float64(len(targets)) / time.Since(start).Seconds()
		row(fmt.Sprint(len(targets), " ", name), fmt.Sprint(clients),
			duration(median(times)), duration(percentile(times, 99)), duration(slices.Max(times)),
			figure(rate), megabytes(server.peakMemory()))
	}
	measure("typos, from "+duration(startUp)+" after the start", typos[:300], 1)
	measure("typos", typos[300:1300], 1)
	measure("typos", typos[1300:], 32)
	measure("keys, as typed in the page", typed, 1)
}

// askAll deals some requests out to clients, each of which waits for a reply before it sends the next.
func askAll(server *daemon, targets []string, clients int) []time.Duration {
	times := make([]time.Duration, len(targets))
	var taken atomic.Int64
	var all sync.WaitGroup
	for range clients {
		all.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(targets)); i = taken.Add(1) - 1 {
				reply := server.ask(targets[i], "")
				agree(targets[i]+" finds its identifier", strings.Contains(reply.output, `"number":`), true)
				times[i] = reply.time
			}
		})
	}
	all.Wait()
	return times
}

// benchServeFresh changes files in a copy of linux/arch/x86, and times how soon a search shows that.
func benchServeFresh() {
	root := filepath.Join(scratch, "x86")
	shell(`cp -r "$1/arch/x86" "$2"`, data("linux"), root)
	files := treeFiles(root)
	rng := rand.New(rand.NewPCG(22, 3))
	header("Freshness", "Changes", "From the write to the reply that shows it", "Worst")
	for mode, flags := range [][]string{nil, {"--no-watch"}} {
		server := startApprox(append(flags, "--hidden", "--index", root+".index", root)...)
		var times []time.Duration
		for change := range 100 {
			path := files[rng.IntN(len(files))]
			if change%2 == 1 {
				path = filepath.Join(fmt.Sprint(path, ".", mode, change), "new", "file")
			}
			word := fmt.Sprintf("word%x", rng.Uint64())
			start := time.Now()
			check(os.MkdirAll(filepath.Dir(path), 0o700))
			check(os.WriteFile(path, []byte(word), 0o600))
			for !strings.Contains(server.ask("/api/search?q="+word, "").output, `"number":`) {
				agree(path+" shows within a minute", time.Since(start) < time.Minute, true)
			}
			times = append(times, time.Since(start))
		}
		server.stop()
		name := []string{"watching", "stamps"}[mode]
		row(name, fmt.Sprint(len(times)), duration(median(times)), duration(slices.Max(times)))
	}
}
