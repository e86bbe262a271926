package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/approx/approx/editdist"
)

var scanSections = []section{
	{"scan", benchScan},
	{"demanding", benchDemanding},
	{"flow", benchFlow},
	{"output", benchOutput},
	{"levels", benchLevels},
	{"instructions", benchInstructions},
	{"patterns", benchPatterns},
	{"longpatterns", benchLongPatterns},
	{"grid", benchGrid},
}

// total adds up the counts that grep -c printed.
func total(output string) (sum int) {
	for line := range strings.Lines(output) {
		sum += must(strconv.Atoi(strings.TrimSpace(line[strings.LastIndexByte(line, ':')+1:])))
	}
	return sum
}

// treCount asks tre-agrep. In a UTF-8 locale it stops at an invalid byte, which english.txt has.
func treCount(pattern string, k int, file string) int {
	j := command(fmt.Sprintf("tre-agrep -c -k -%d -e", k), pattern, data(file))
	if file == "english.txt" {
		j.env = []string{"LC_ALL=C"}
	}
	return total(j.once().output)
}

func benchScan() {
	peer("rg", "ripgrep")
	peer("ugrep", "ugrep")
	peer("agrep", "glimpse")
	peer("tre-agrep", "tre-agrep")
	scanAnswers()
	scanTimes()

	header("Flags, on english-x10.txt", "Peak memory")
	for _, flags := range []string{"-c -2", "-n -2", "-v -n"} {
		row("`"+flags+"`", megabytes(command("approxgrep "+flags, "whale", "english-x10.txt").peakMemory()))
	}
}

// scanAnswers prints how many lines each tool finds.
func scanAnswers() {
	header("Pattern, k", "File", "approxgrep", "tre-agrep", "ugrep -Z", "agrep")
	for _, c := range []struct {
		pattern, file string
		k             int
	}{
		{"whale", "english.txt", 1},
		{"necesary", "english.txt", 2},
		{"photosynthesis", "english.txt", 3},
		{"безопасность", "russian.txt", 2},
		{"自由软件", "chinese.txt", 1},
	} {
		count := func(words string) string {
			return fmt.Sprint(total(command(fmt.Sprint(words, c.k), c.pattern, data(c.file)).once().output))
		}
		ours := count("approxgrep -c -")
		right := fmt.Sprint(treCount(c.pattern, c.k, c.file))
		agree(c.pattern, ours, right)
		row(fmt.Sprintf("`%s`, %d", c.pattern, c.k), c.file, ours, right, count("ugrep -acF -Z"), count("agrep -c -"))
	}
}

func scanTimes() {
	rng := rand.New(rand.NewPCG(2026, 1))
	header("On english-x10.txt", "Patterns", "rg", "Time ÷ rg", "With `-j 1`", "Faster than ugrep -Z")
	for k := range 3 {
		scanRow(k, phrases(rng, "english.txt", "a-z", 5, 6, 7, 8, 10, 12, 16, 24, 32))
	}
	scanRow(3, phrases(rng, "english.txt", "a-z", 12, 13, 14, 16, 20, 24, 32))
}

func scanRow(k int, patterns []string) {
	oneCopy := must(os.ReadFile(data("english.txt")))
	var rg []time.Duration
	var ours, single, ugrep []float64
	for _, pattern := range patterns {
		with := func(words string) job { return command(words, pattern, data("english-x10.txt")) }
		grep := fmt.Sprint("approxgrep -c -", k)
		r := raceFor(quickRace, with("rg --no-mmap -c -F"), with(grep), with(grep+" -j1"))
		set := editdist.NewSet(must(editdist.Compile(pattern, k, editdist.Options{})))
		agree(pattern, total(r[1].output), 10*countLines(set, oneCopy))
		agree(pattern+" on one thread", r[2].output, r[1].output)
		rg = append(rg, r[0].time)
		ours = append(ours, ratio(r[1].time, r[0].time))
		single = append(single, ratio(r[2].time, r[0].time))
		if k == 2 { // it takes seconds each time
			ugrep = append(ugrep, ratio(with("ugrep -cF -Z2").once().time, r[1].time))
		}
	}
	row(fmt.Sprint("k = ", k), fmt.Sprint(len(patterns)), duration(median(rg)),
		spread(ours), spread(single), spread(ugrep))
}
