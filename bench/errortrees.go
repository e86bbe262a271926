package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/suffixtree"
)

func benchErrorTrees() {
	header("Random DNA", "d", "Full: bytes a base", "Full: a query", "Folded: bytes a base", "Folded: a query")
	for _, c := range []struct{ bases, errors int }{{1e3, 1}, {1e4, 1}, {1e5, 1}, {1e3, 2}, {1e4, 2}} {
		rng := rand.New(rand.NewPCG(4, 4))
		text := randomDNA(rng, c.bases)
		queries := mutatedTwentyMers(rng, text, c.errors)
		full := errortree.Options{Errors: c.errors, Layout: errortree.Full, Memory: 16 << 30}
		fullSize, fullTime, inFull := measureLayout(text, queries, full)
		folded := errortree.Options{Errors: c.errors, WeakDepth: 8}
		foldedSize, foldedTime, inFolded := measureLayout(text, queries, folded)
		agree("occurrences in the two layouts", inFull, inFolded)
		row(fmt.Sprint(c.bases), fmt.Sprint(c.errors), fullSize, fullTime, foldedSize, foldedTime)
	}
}

func mutatedTwentyMers(rng *rand.Rand, text []byte, errors int) []errortree.Query {
	queries := make([]errortree.Query, 2000)
	for i := range queries {
		pattern := slices.Clone(text[rng.IntN(len(text)-20):][:20])
		for range errors {
			pattern[rng.IntN(20)] = randomDNA(rng, 1)[0]
		}
		queries[i] = errortree.Query{Pattern: string(pattern), Errors: errors, Report: errortree.Occurrences}
	}
	return queries
}

// measureLayout returns the bytes for each base, the time of a query, and the matches of all.
func measureLayout(text []byte, queries []errortree.Query, opt errortree.Options) (size, query string, matches int) {
	index := must(errortree.FromTexts([][]byte{text}, opt))
	var found []errortree.Match
	elapsed := timed(3, func() {
		found = found[:0]
		for _, q := range queries {
			found = must(index.Search(found, q))
		}
	})
	size = figure(float64(index.Size()) / float64(len(text)))
	return size, duration(elapsed / time.Duration(len(queries))), len(found)
}

// benchPipeline builds the folded trees of a text shard by each route.
func benchPipeline() {
	text := must(os.ReadFile(data("english.txt")))[5e6:6e6]
	opt := errortree.Options{Errors: 1, WeakDepth: 7}
	var suffixes *suffixtree.Tree
	var affixes *affix.Tree
	var sorted, fromSuffixes, fromAffixes *errortree.Index

	header("1 MB of english.txt, k = 1", "The online tree", "The error trees")
	elapsed := timed(3, func() { sorted = must(errortree.FromTexts([][]byte{text}, opt)) })
	row("FromTexts", "", duration(elapsed))

	online := timed(3, func() { suffixes = must(suffixtree.New(text)) })
	elapsed = timed(3, func() { fromSuffixes = must(errortree.FromSuffixTree(suffixes, opt)) })
	row("FromSuffixTree", duration(online), duration(elapsed))

	online = timed(3, func() {
		affixes = new(affix.Tree)
		check(affixes.Append(text...))
	})
	elapsed = timed(3, func() { fromAffixes = must(errortree.FromAffixTree(affixes, opt)) })
	row("FromAffixTree", duration(online), duration(elapsed))

	want := len(must(sorted.Find("necessary", 1)))
	agree("occurrences by way of the suffix tree", len(must(fromSuffixes.Find("necessary", 1))), want)
	agree("occurrences by way of the affix tree", len(must(fromAffixes.Find("necessary", 1))), want)
}
