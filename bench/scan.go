package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/decode"
)

var scanSections = []section{
	{"scan", benchScan},
	{"demanding", benchDemanding},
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

// unfilteredCount checks every line of a tree, which tre-agrep would take minutes to do.
func unfilteredCount(pattern string, k int, root string) (count int) {
	set := editdist.NewSet(must(editdist.Compile(pattern, k, editdist.Options{})))
	for _, path := range treeFiles(root) {
		text := must(os.ReadFile(path))
		if decode.IsBinary(text, 0) {
			continue
		}
		count += countLines(set, text)
	}
	return count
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

// A counter returns the right number of lines for a pattern.
type counter func(pattern string, k int) int

// copiesOf counts in a file that is so many copies of another.
func copiesOf(file string, copies int) counter {
	return func(pattern string, k int) int { return copies * treCount(pattern, k, file) }
}

func scanTimes() {
	rng := rand.New(rand.NewPCG(2026, 1))
	english := copiesOf("english.txt", 10)
	russian := copiesOf("russian.txt", 50)
	linux := func(pattern string, k int) int { return unfilteredCount(pattern, k, "linux") }
	header("Work", "Patterns", "rg", "Time ÷ rg", "With `-j 1`", "Faster than ugrep -Z", "Faster than agrep")
	for k := range 3 {
		scanRow("english-x10.txt", k, phrases(rng, "english.txt", "a-z", 5, 6, 7, 8, 10, 12, 16, 24, 32), english)
	}
	scanRow("english-x10.txt", 3, phrases(rng, "english.txt", "a-z", 12, 13, 14, 16, 20, 24, 32), english)
	scanRow("russian-x50.txt", 2, phrases(rng, "russian.txt", "а-я", 5, 6, 8, 10, 12, 16, 24), russian)
	scanRow("linux", 2, identifiers(rng, data("linux"), 5), linux)
}

func scanRow(path string, k int, patterns []string, right counter) {
	var rg []time.Duration
	var ours, single, ugrep, agrep []float64
	for _, pattern := range patterns {
		with := func(words string) job { return command(words, pattern, data(path)) }
		grep := fmt.Sprint("approxgrep -c --hidden --no-ignore -", k)
		jobs := []job{with("rg --no-mmap -uu -c -F"), with(grep), with(grep + " -j1")}
		if k > 0 { // without errors they are plain greps
			jobs = append(jobs, with(fmt.Sprint("ugrep -r. -cF -Z", k)))
		}
		if k > 0 && strings.HasPrefix(path, "english") && len(pattern) <= 29 { // agrep takes short strings of bytes
			jobs = append(jobs, with(fmt.Sprint("agrep -c -", k)))
		}
		r := race(jobs...)
		agree(pattern, total(r[1].output), right(pattern, k))
		agree(pattern+" on one thread", r[2].output, r[1].output)
		rg = append(rg, r[0].time)
		ours = append(ours, ratio(r[1].time, r[0].time))
		single = append(single, ratio(r[2].time, r[0].time))
		for i, faster := range []*[]float64{&ugrep, &agrep}[:len(r)-3] {
			*faster = append(*faster, ratio(r[3+i].time, r[1].time))
		}
	}
	work := fmt.Sprintf("%s, k = %d", path, k)
	row(work, fmt.Sprint(len(patterns)), duration(median(rg)), spread(ours), spread(single), spread(ugrep), spread(agrep))
}
