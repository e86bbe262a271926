package main

import (
	"bytes"
	"log"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/approx/approx/internal/testing/typos"
	"github.com/approx/approx/spell"
	"github.com/approx/approx/spell/internal/evidence"
)

const plantEvery = 100

func tuningDocuments(data dataFolder) (all []spell.Document) {
	for _, set := range []struct{ folder, extension string }{
		{"linux/Documentation", ".rst"},
		{"linux/kernel", ".c"},
		{"python-docs", ".rst.txt"},
	} {
		for _, path := range must(typos.Tuning.Files(data.path(set.folder), set.extension)) {
			if !strings.Contains(path, "/translations/") {
				all = append(all, spell.Document{Name: path, Text: must(os.ReadFile(path))})
			}
		}
	}
	return all
}

// An example is a word that might be changed.
type example struct {
	evidence.Case
	isRight     bool
	word, guess string
}

// A collector makes examples from documents.
type collector struct {
	dictionary     *spell.Dictionary
	planter        *typos.Planter
	listed         map[string]bool
	guesses        map[string][]evidence.Guess
	examples       []example
	words, planted int
}

// fitEvidence returns the weights that best tell the right changes from the wrong (logistic regression).
func fitEvidence(data dataFolder) []float64 {
	c := collector{
		dictionary: data.dictionary("words-100k.txt"),
		planter:    typos.NewPlanter(typos.Tuning.Of(data.misspellings())),
		listed:     map[string]bool{},
		guesses:    map[string][]evidence.Guess{},
	}
	for _, p := range data.misspellings() {
		c.listed[p.Typed] = true
	}
	for i, doc := range tuningDocuments(data) {
		if i%5 > 0 {
			c.collect(doc)
			continue
		}
		// People fix short texts too, in which little is said twice.
		for paragraph := range bytes.SplitSeq(doc.Prose(), []byte("\n\n")) {
			c.collect(spell.Document{Text: paragraph})
		}
	}
	var weights evidence.Weights
	descend(weights[:], len(c.examples), 60, func(i int) []float64 {
		e := c.examples[i]
		miss := 1 / (1 + math.Exp(-weights.LogOdds(e.Case)))
		if e.isRight {
			miss--
		}
		for sign := range e.Signs {
			e.Signs[sign] *= miss
		}
		return e.Signs[:]
	})
	c.report(&weights)
	return weights[:]
}

func (c *collector) wordsOf(doc spell.Document) (words []evidence.Word) {
	for w, err := range c.dictionary.Check(doc.Prose(), spell.Query{}) {
		words = append(words, evidence.Word{Text: must(w, err).Text, Offset: w.Offset, Known: w.Known})
	}
	return words
}

func (c *collector) collect(doc spell.Document) {
	var places []typos.Word
	for _, w := range c.wordsOf(doc) {
		places = append(places, typos.Word{Text: w.Text, Offset: w.Offset})
	}
	var meant map[int]string
	doc.Text, meant = c.planter.Plant(doc.Text, places, plantEvery)
	c.words += len(places)
	c.planted += len(meant)

	words := c.wordsOf(doc)
	for i, w := range words {
		if !w.Known {
			words[i].Guesses = c.guessesFor(w.Text)
		}
	}
	knows := func(word string) bool { return len(must(c.dictionary.Suggest(nil, word, spell.Query{}))) > 0 }
	isName := func(word string) bool { return !must(c.dictionary.Accepts(word)) }
	text := evidence.NewText(doc.Text, words, evidence.Dictionary{Knows: knows, IsName: isName})
	for i, w := range words {
		intended, isPlanted := meant[w.Offset]
		isAuthorsTypo := !isPlanted && c.listed[strings.ToLower(w.Text)]
		if w.Known || isAuthorsTypo {
			continue
		}
		if found, possible := text.Examine(i); possible {
			guess := w.Guesses[found.Best].Word
			c.examples = append(c.examples, example{found, strings.EqualFold(guess, intended), w.Text, guess})
		}
	}
}

func (c *collector) guessesFor(word string) []evidence.Guess {
	guesses, ok := c.guesses[word]
	if ok {
		return guesses
	}
	for w, err := range c.dictionary.Check([]byte(word), spell.Likeliest(evidence.Rivals)) {
		for _, s := range must(w, err).Suggestions {
			guesses = append(guesses, evidence.NewGuess(word, s.Word, s.Count, s.Distance))
		}
	}
	c.guesses[word] = guesses
	return guesses
}

// report prints what each threshold would do, and the wrong changes at the present one.
func (c *collector) report(weights *evidence.Weights) {
	var wrong []string
	for _, e := range c.examples {
		if !e.isRight && weights.LogOdds(e.Case)-e.Penalty >= evidence.Threshold {
			wrong = append(wrong, e.word+">"+e.guess)
		}
	}
	slices.Sort(wrong)
	log.Printf("wrong changes: %s", strings.Join(slices.Compact(wrong), " "))
	log.Printf("%d words, %d typos, %d examples", c.words, c.planted, len(c.examples))
	for threshold := -1.0; threshold <= 4; threshold += 0.5 {
		changes := map[bool]float64{}
		for _, e := range c.examples {
			if weights.LogOdds(e.Case)-e.Penalty >= threshold {
				changes[e.isRight]++
			}
		}
		log.Printf("threshold %4.1f: %.1f%% mended, %.2f wrong changes in 10,000 words",
			threshold, 100*changes[true]/float64(c.planted), 1e4*changes[false]/float64(c.words))
	}
}
