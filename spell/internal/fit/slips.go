package main

import (
	"log"
	"math"
	"slices"
	"strings"

	"github.com/approx/approx/internal/testing/typos"
	"github.com/approx/approx/spell"
	"github.com/approx/approx/spell/internal/slips"
)

// A choice is the features of the guesses for one misspelling.
type choice struct {
	guesses []slips.Model
	meant   int
}

// fitSlips returns the costs that make the intended words likeliest among their rivals, with a
// dictionary that has counts and with one that has none. The words are aligned once, under the
// present model, so run it again after adding a kind of slip.
func fitSlips(data dataFolder) []float64 {
	pairs := slices.Concat(typos.Tuning.Of(data.misspellings()), runTogether(data))
	var choices []choice
	for _, name := range []string{"words-100k.txt", "frequency_dictionary_en_82_765.txt"} {
		d := data.dictionary(name)
		for _, p := range pairs {
			if c := choiceFor(d, p); c.meant >= 0 && len(c.guesses) > 1 {
				choices = append(choices, c)
			}
		}
	}
	log.Printf("%d choices", len(choices))
	model := slips.Default
	descend(model[:], len(choices), 10, func(i int) []float64 { return choices[i].gradient(&model) })
	return model[1:] // the first stands for no slip
}

// runTogether returns some pairs of words from real prose, without their space. The list of
// misspellings has none.
func runTogether(data dataFolder) (pairs []typos.Pair) {
	const wanted, stride = 300, 37
	for _, doc := range tuningDocuments(data) {
		words := strings.Fields(string(doc.Prose()))
		if len(words) > stride && len(pairs) < wanted {
			meant := words[stride-1] + " " + words[stride]
			if strings.Trim(meant, "abcdefghijklmnopqrstuvwxyz") == " " {
				pairs = append(pairs, typos.Pair{Typed: strings.Replace(meant, " ", "", 1), Meant: meant})
			}
		}
	}
	return pairs
}

func choiceFor(d *spell.Dictionary, p typos.Pair) choice {
	const rivals = 20
	c := choice{meant: -1}
	var scorer slips.Scorer
	scorer.Reset(&slips.Default, p.Typed)
	for i, s := range must(d.Suggest(nil, p.Typed, spell.Likeliest(rivals))) {
		if s.Distance == 0 {
			break
		}
		lower := strings.ToLower(s.Word)
		guess := slips.Guess{Word: lower, Count: s.Count, IsName: lower != s.Word}
		c.guesses = append(c.guesses, scorer.Features(guess))
		if lower == p.Meant && c.meant < 0 {
			c.meant = i
		}
	}
	return c
}

// gradient is that of the softmax loss: the features of the intended word, less those expected.
func (c choice) gradient(model *slips.Model) []float64 {
	var expected slips.Model
	total := 0.0
	for _, features := range c.guesses {
		cost := 0.0
		for slip, amount := range features {
			cost += amount * model[slip]
		}
		odds := math.Exp(-cost)
		total += odds
		for slip, amount := range features {
			expected[slip] += odds * amount
		}
	}
	slopes := c.guesses[c.meant]
	for slip := range slopes {
		slopes[slip] -= expected[slip] / total
	}
	for _, byJudgement := range []slips.Slip{slips.WrongAccent, slips.OmittedApostrophe, slips.Name, slips.Possessive} {
		slopes[byJudgement] = 0
	}
	return slopes[:]
}
