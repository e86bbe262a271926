package main

import (
	"path/filepath"
	"slices"
	"strings"
	"time"
)

var spellSections = []section{
	{"spell", benchSpell},
	{"hunspell", benchHunspell},
	{"hunspell-cache", benchHunspellCache},
}

// SymSpell's files are not in Debian.
const (
	symspellWords   = "frequency_dictionary_en_82_765.txt"
	symspellQueries = "noisy_query_en_1000.txt"
)

func suggestions(output string) int {
	return strings.Count(output, "\n") - strings.Count(output, "\t\t\t\n")
}

func benchSpell() {
	peer("aspell", "aspell", "aspell-en")
	misspeltWords := slices.Compact(slices.Sorted(slices.Values(firstColumn(records("misspellings.tsv")))))
	noisyWords := firstColumn(records(symspellQueries))
	misspelt := scratchFile("misspelt", misspeltWords)
	noisy := scratchFile("noisy", noisyWords)
	agreeWithSymSpell(noisy)

	aspell := race(
		job{args: []string{"aspell", "-a"}, stdin: misspelt},
		job{args: []string{"aspell", "-a"}, stdin: noisy},
	)
	header("Dictionary", "Saved", "Build", "One word ÷ `--version`",
		"`--closest` a word", "Faster than aspell", "`--all` a word", "Faster than aspell")
	for _, list := range []string{symspellWords, "words-660k.txt"} {
		saved := filepath.Join(scratch, "dict")
		build := race(command("approx dict -o", saved, data(list)))[0]
		r := race(
			command("approx --version"),
			command("approx spell recieve -d", saved),
			job{args: []string{"approx", "spell", "-j1", "-d", saved, "--closest"}, stdin: misspelt},
			job{args: []string{"approx", "spell", "-j1", "-d", saved, "--all"}, stdin: noisy},
		)
		startUp, oneWord, closest, all := r[0].time, r[1].time, r[2].time, r[3].time
		row(list, megabytes(fileSize(saved)), duration(build.time), figure(ratio(oneWord, startUp)),
			duration(closest/time.Duration(len(misspeltWords))), figure(ratio(aspell[0].time, closest)),
			duration(all/time.Duration(len(noisyWords))), figure(ratio(aspell[1].time, all)))
	}
}

// agreeWithSymSpell checks the number of suggestions for SymSpell's queries against its own.
func agreeWithSymSpell(queries string) {
	for _, want := range []struct {
		flags string
		count int
	}{
		{"-k1 --closest", 2655}, {"-k1 --all", 7172},
		{"-k2 --closest", 4955}, {"-k2 --all", 127166},
		{"-k3 --closest", 5438}, {"-k3 --all", 1132601},
	} {
		run := command("approx spell "+want.flags, "-d", symspellWords)
		run.stdin = queries
		agree(want.flags, suggestions(run.once().output), want.count)
	}
}
