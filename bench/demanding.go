package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/approx/approx/editdist"
)

// A demandingSearch is one that the plain sieve does not serve, in a file that is copies of a smaller one.
type demandingSearch struct {
	work     string
	flags    string
	k        int
	options  editdist.Options // the same as the flags
	base     string
	copies   int
	patterns []string
}

// benchDemanding measures searches that are one step away from plain English.
func benchDemanding() {
	peer("rg", "ripgrep")
	rng := rand.New(rand.NewPCG(20, 1))
	english := func(lengths ...int) []string { return phrases(rng, "english.txt", "a-z", lengths...) }
	words := editdist.Options{Anchor: editdist.WholeWord}
	weights := editdist.Options{Costs: &editdist.Costs{Insert: 1, Delete: 3, Substitute: 2}}
	const weightFlags = "--substitute-cost 2 --delete-cost 3"
	searches := []demandingSearch{
		{"Russian, 5 to 24 characters", "", 2, editdist.Options{}, "russian", 50,
			phrases(rng, "russian.txt", "а-я", 5, 6, 8, 10, 12, 16, 24)},
		{"Chinese, 4 characters", "", 1, editdist.Options{}, "chinese", 100, drawMatches(rng, "chinese.txt", `(\p{Han}{4})`)},
		{"A word of five letters", "-w", 2, words, "english", 10, drawMatches(rng, "english.txt", ` ([a-z]{5}) `)},
		{"Weights, 5 to 24 characters", weightFlags, 4, weights, "english", 10, english(5, 6, 8, 10, 12, 16, 24)},
		{"58 characters", "", 12, editdist.Options{}, "english", 10, english(slices.Repeat([]int{58}, 7)...)},
	}
	header("Work", "Flags", "Patterns", "Time ÷ rg")
	for _, s := range searches {
		s.measure()
	}
}

// drawMatches returns the group of a regular expression after each of seven random places in a file.
func drawMatches(rng *rand.Rand, file, expression string) (drawn []string) {
	text := must(os.ReadFile(data(file)))
	shape := regexp.MustCompile(expression)
	for len(drawn) < 7 {
		m := shape.FindSubmatch(text[rng.IntN(len(text)):])
		if m != nil {
			drawn = append(drawn, string(m[1]))
		}
	}
	return drawn
}

func (s demandingSearch) measure() {
	file := data(fmt.Sprintf("%s-x%d.txt", s.base, s.copies))
	flags := strings.TrimSpace(fmt.Sprintf("-k%d %s", s.k, s.flags))
	command("rg -c -F", s.patterns[0], file).once() // brings it into the page cache
	var ratios []float64
	for _, pattern := range s.patterns {
		r := raceFor(quickRace, command("approxgrep -c "+flags, pattern, file), command("rg --no-mmap -c -F", pattern, file))
		agree(pattern, total(r[0].output), s.copies*s.unfilteredCount(pattern))
		ratios = append(ratios, ratio(r[0].time, r[1].time))
	}
	row(s.work, "`"+flags+"`", fmt.Sprint(len(ratios)), spread(ratios))
}

// unfilteredCount checks every line of one copy.
func (s demandingSearch) unfilteredCount(pattern string) (count int) {
	s.options.Accents = editdist.Composed
	set := editdist.NewSet(must(editdist.Compile(pattern, s.k, s.options)))
	return countLines(set, must(os.ReadFile(data(s.base+".txt"))))
}

// countLines counts the lines that match, with no filter.
func countLines(set *editdist.Set, text []byte) (count int) {
	for line := range bytes.Lines(text) {
		_, matches := set.Cost(line)
		if matches {
			count++
		}
	}
	return count
}
