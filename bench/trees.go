package main

import (
	"index/suffixarray"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/suffixtree"
)

var treeSections = []section{
	{"trees", benchTrees},
	{"errortrees", benchErrorTrees},
	{"pipeline", benchPipeline},
	{"lookup", benchLookup},
	{"join", benchJoin},
	{"analysis", benchAnalysis},
}

func benchTrees() {
	genome := bases("ecoli.fa")
	word := []byte("GATC")
	perBase := func(bytes float64) string { return figure(bytes / float64(len(genome))) }
	var array *suffixarray.Index
	var suffixes *suffixtree.Tree
	var affixes *affix.Tree
	baseline := timed(5, func() { array = suffixarray.New(genome) })
	suffixTime := timed(5, func() { suffixes = must(suffixtree.New(genome)) })
	affixTime := timed(5, func() {
		affixes = new(affix.Tree)
		check(affixes.Append(genome...))
	})
	cursor := affixes.Cursor()
	for _, b := range word {
		cursor, _ = cursor.Right(b)
	}
	agree("occurrences in the suffix tree", suffixes.Count(word), len(array.Lookup(word, -1)))
	agree("occurrences in the affix tree", cursor.Count(), suffixes.Count(word))

	header("On ecoli.fa", "Time", "÷ index/suffixarray", "Bytes a base")
	row("index/suffixarray", duration(baseline), "1", "5")
	row("Suffix tree", duration(suffixTime), figure(ratio(suffixTime, baseline)), perBase(float64(suffixes.Size())))
	row("Affix tree", duration(affixTime), figure(ratio(affixTime, baseline)), perBase(float64(affixes.Size())))
	repeats := command("approx repeats ecoli.fa")
	elapsed := race(repeats)[0].time
	row("`approx repeats`, whole process, at its peak", duration(elapsed), "", perBase(repeats.peakMemory()))
}
