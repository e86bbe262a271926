package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
)

// flowedCopy writes a file with a line for each paragraph of another, and returns its path.
func flowedCopy(file string) string {
	blankLine := regexp.MustCompile(`\n\s*\n`)
	brokenWord := regexp.MustCompile(`(\pL)-\n\s*(\pL)`)
	paragraphs := blankLine.Split(string(must(os.ReadFile(data(file)))), -1)
	for i, paragraph := range paragraphs {
		if strings.Contains(paragraph, "-\n") {
			paragraph = brokenWord.ReplaceAllString(paragraph, "$1$2")
		}
		paragraphs[i] = strings.Join(strings.Fields(paragraph), " ")
	}
	return scratchFile("flowed", paragraphs)
}

// benchFlow compares the search of paragraphs with that of lines.
func benchFlow() {
	flowed := flowedCopy("english.txt")
	patterns := phrases(rand.New(rand.NewPCG(19, 1)), "english.txt", "a-z", 10, 12, 16, 20, 24, 28, 32)
	header("On english-x10.txt, k = 2", "Phrases", "Time of `-U` ÷ that of lines")
	for _, flag := range []string{"-c", "-n"} {
		var ratios []float64
		for _, pattern := range patterns {
			grep := func(flags, file string) job { return command("approxgrep -2 "+flags, pattern, file) }
			r := race(grep(flag, data("english-x10.txt")), grep("-U "+flag, "english-x10.txt"))
			ratios = append(ratios, ratio(r[1].time, r[0].time))
			agree(pattern, grep("-Uc", "english.txt").once().output, grep("-c", flowed).once().output)
		}
		row("`"+flag+"`", fmt.Sprint(len(patterns)), spread(ratios))
	}
}
