package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// benchOutput measures what printing, and unusual input, add to a search.
func benchOutput() {
	peer("rg", "ripgrep")
	peer("xz", "xz-utils")
	english := data("english-x10.txt")
	common := []string{"which", "having", "called", "Milton", "plant"}
	rare := []string{"necesary", "photosynthesis", "whalebone"}

	header("Work", "Patterns", "Beside", "Time ÷ that")
	outputRow("`--json`, many matches", "approxgrep --json", "approxgrep -n", english, common)
	outputRow("`-n`, many matches", "approxgrep -n", "rg --no-mmap -n -F", english, common)
	outputRow("Colour, many matches", "approxgrep --color=always", "rg --no-mmap --color=always -F", english, common)
	outputRow("`--best-match`", "approxgrep -c --best-match", "rg --no-mmap -c -F", english, rare)

	packed := filepath.Join(scratch, "english.xz")
	shell(`head -c 10000000 english.txt | xz -1 >"$1"`, packed)
	outputRow("10 MB in xz", "approxgrep -c -2", "rg -z -c -F", packed, rare)

	line := filepath.Join(scratch, "line")
	check(os.WriteFile(line, bytes.ReplaceAll(must(os.ReadFile(english)), []byte("\n"), []byte(" ")), 0o600))
	absent := []string{"quizzical zebra", "kubernetes", "xylophonist jazz"} // so that all of it is searched
	memory := command("approxgrep -c -2", absent[0], line).peakMemory()
	outputRow("One line of 400 MB, in "+megabytes(memory), "approxgrep -c -2", "rg --no-mmap -c -F", line, absent)
}

func outputRow(work, ours, theirs, file string, patterns []string) {
	var ratios []float64
	for _, pattern := range patterns {
		r := raceFor(quickRace, command(ours, pattern, file), command(theirs, pattern, file))
		ratios = append(ratios, ratio(r[0].time, r[1].time))
		if !strings.Contains(ours, " -c") {
			count := total(command("approxgrep -c", pattern, file).once().output)
			agree(work, strings.Count(r[0].output, "\n"), count)
		}
	}
	row(work, fmt.Sprint(len(patterns)), "`"+theirs+"`", spread(ratios))
}
