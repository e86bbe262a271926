package main

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

var spellSections = []section{
	{"spell", benchSpell},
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
	distinct := map[string]bool{}
	for _, word := range firstColumn(records("misspellings.tsv")) {
		distinct[word] = true
	}
	misspelt, noisy := slices.Sorted(maps.Keys(distinct)), firstColumn(records(symspellQueries))
	inputs := []string{scratchFile("misspelt", misspelt), scratchFile("noisy", noisy)}
	aspell := race(job{args: []string{"aspell", "-a"}, stdin: inputs[0]}, job{args: []string{"aspell", "-a"}, stdin: inputs[1]})

	for i, want := range [][2]int{{2655, 7172}, {4955, 127166}, {5438, 1132601}} {
		for j, flag := range []string{"--closest", "--all"} {
			run := job{args: []string{"approx", "spell", "-d", symspellWords, fmt.Sprint("-k", i+1), flag}, stdin: inputs[1]}
			agree(fmt.Sprint(run.args), suggestions(run.once().output), want[j])
		}
	}

	header("Dictionary", "Saved", "Build", "One word ÷ `--version`", "`--closest` a word", "Faster than aspell", "`--all` a word", "Faster than aspell")
	for _, list := range []string{symspellWords, "words-660k.txt"} {
		saved := filepath.Join(scratch, "dict")
		build := race(command("approx dict -o", saved, data(list)))[0]
		spell := func(flag, input string) job {
			return job{args: []string{"approx", "spell", "-j1", "-d", saved, flag}, stdin: input}
		}
		r := race(command("approx --version"), command("approx spell recieve -d", saved), spell("--closest", inputs[0]), spell("--all", inputs[1]))
		row(list, megabytes(fileSize(saved)), duration(build.time), figure(ratio(r[1].time, r[0].time)),
			duration(r[2].time/time.Duration(len(misspelt))), figure(ratio(aspell[0].time, r[2].time)),
			duration(r[3].time/time.Duration(len(noisy))), figure(ratio(aspell[1].time, r[3].time)))
	}
}
