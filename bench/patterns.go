package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/approx/approx/editdist"
)

// Each row of these sections is the median and range over so many sets of patterns.
const patternSets = 3

// saveLines writes a file into the scratch folder, and returns its path.
func saveLines(name string, lines []string) string {
	path := filepath.Join(scratch, name)
	check(os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600))
	return path
}

// benchPatterns times many words against ripgrep's exact search for them.
func benchPatterns() {
	peer("rg", "ripgrep")
	rng := rand.New(rand.NewPCG(2026, 15))
	list := must(os.ReadFile(data("words-100k.txt")))
	english := data("english.txt")
	sample := must(os.ReadFile(english))[20_000_000:][:50_000]
	header("Words, on english.txt", "Letters", "k", "rg -c -F -f", "Time ÷ rg")
	for _, c := range []struct{ count, shortest, longest, k int }{
		{1000, 8, 14, 1},
		{1000, 8, 14, 2},
		{10_000, 8, 14, 1},
		{10_000, 8, 14, 2},
		{10_000, 4, 7, 2},
	} {
		shape := regexp.MustCompile(fmt.Sprintf(`(?m)^[a-z]{%d,%d}$`, c.shortest, c.longest))
		words := shape.FindAllString(string(list), -1)
		var rg []time.Duration
		var ratios []float64
		for set := range patternSets {
			rng.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
			path := saveLines("words", words[:c.count])
			theirs := command("rg --no-mmap -a -c -F -f", path, english).once()
			ours := command(fmt.Sprintf("approxgrep -c -k%d -f", c.k), path, english).once()
			rg = append(rg, theirs.time)
			ratios = append(ratios, ratio(ours.time, theirs.time))
			if set == 0 {
				agreeOneByOne(words[:c.count], c.k, sample)
			}
		}
		letters := fmt.Sprintf("%d to %d", c.shortest, c.longest)
		row(fmt.Sprint(c.count), letters, fmt.Sprint(c.k), duration(median(rg)), spread(ratios))
	}
}

// agreeOneByOne checks that a set finds the lines that its patterns find alone, through another filter.
func agreeOneByOne(patterns []string, k int, text []byte) {
	var compiled []*editdist.Pattern
	lines := map[int]bool{}
	for _, pattern := range patterns {
		p := must(editdist.Compile(pattern, k, editdist.Options{}))
		compiled = append(compiled, p)
		for start := range editdist.NewSet(p).Lines(text) {
			lines[start] = true
		}
	}
	agree("lines of a set", editdist.NewSet(compiled...).Count(text), len(lines))
}

// benchLongPatterns times many passages against edlib, which takes them one at a time on one core.
func benchLongPatterns() {
	needEdlib()
	rng := rand.New(rand.NewPCG(2026, 21))
	lines := longLines(must(os.ReadFile(data("english.txt"))), 4000)
	text := saveLines("long-lines", lines)
	header("Passages, on english.txt in lines of 4,000", "Characters", "k", "Time", "Faster than edlib")
	for _, c := range []struct{ count, length, k int }{
		{100, 200, 20},
		{1000, 200, 20},
		{100, 200, 40},
		{1000, 50, 5},
		{100, 1000, 100},
	} {
		var times []time.Duration
		var ratios []float64
		for range patternSets {
			passages := make([]string, c.count)
			for i := range passages {
				passages[i] = editedPassage(rng, lines, c.length, c.k/2)
			}
			path := saveLines("passages", passages)
			ours := command(fmt.Sprintf("approxgrep -c -k%d -f", c.k), path, text).once()
			each := edlibTime(passages[0], c.k, text)
			times = append(times, ours.time)
			ratios = append(ratios, float64(c.count)*ratio(each, ours.time))
		}
		row(fmt.Sprint(c.count), fmt.Sprint(c.length), fmt.Sprint(c.k), duration(median(times)), spread(ratios))
	}
}

func needEdlib() {
	if command("/usr/bin/python3 -c", "import edlib; print(1)").once().output == "" {
		shell(`apt-get update; apt-get install -y python3-edlib`)
	}
}

// longLines turns text into ASCII with single spaces, in lines of one length. Edlib compares bytes.
func longLines(text []byte, length int) (lines []string) {
	flowed := bytes.Join(bytes.Fields(text), []byte(" "))
	flowed = slices.DeleteFunc(flowed, func(b byte) bool { return b > '~' })
	for ; len(flowed) >= length; flowed = flowed[length:] {
		lines = append(lines, string(flowed[:length]))
	}
	return lines
}

// editedPassage draws a stretch of a line, and makes so many errors in it, rounded down to an even number.
func editedPassage(rng *rand.Rand, lines []string, length, errors int) string {
	line := lines[rng.IntN(len(lines))]
	drawn := length + errors/2
	passage := line[rng.IntN(len(line)-drawn):][:drawn]
	for range errors / 2 {
		passage = misspell(rng, passage)
	}
	return passage
}

// edlibTime returns how long edlib searches for one pattern, without reading the file.
// It checks that approxgrep finds the same least distance.
func edlibTime(pattern string, k int, file string) time.Duration {
	const program = `
import edlib, sys, time
text = open(sys.argv[3], "rb").read()
start = time.perf_counter_ns()
found = edlib.align(sys.argv[1].encode(), text, mode="HW", k=int(sys.argv[2]))
print(time.perf_counter_ns() - start, found["editDistance"])`
	fields := strings.Fields(command("/usr/bin/python3 -c", program, pattern, fmt.Sprint(k), file).once().output)

	set := editdist.NewSet(must(editdist.Compile(pattern, k, editdist.Options{})))
	text := must(os.ReadFile(file))
	least := k + 1
	for start, end := range set.Lines(text) {
		cost, _ := set.Cost(text[start:end])
		least = min(least, cost)
	}
	agree("the least distance", fmt.Sprint(least), fields[1])
	return time.Duration(must(strconv.ParseInt(fields[0], 10, 64)))
}
