package main

import (
	"log"
	"math"
	"slices"
	"strings"

	"github.com/approx/approx/internal/testing/oracle"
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
	prose := tuningProse(data)
	pairs := slices.Concat(typos.Tuning.Of(data.misspellings()), runTogether(prose), strayKeys(prose))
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

// tuningProse returns what stands between the blanks of real prose.
func tuningProse(data dataFolder) (words []string) {
	for _, doc := range tuningDocuments(data) {
		words = append(words, strings.Fields(string(doc.Prose()))...)
	}
	return words
}

const smallLetters = "abcdefghijklmnopqrstuvwxyz"

func isPlainWord(word string) bool { return strings.Trim(word, smallLetters) == "" }

// runTogether returns some pairs of words without their space. The list of misspellings has none.
func runTogether(prose []string) (pairs []typos.Pair) {
	const wanted = 300
	random := oracle.NewSource(1)
	for len(pairs) < wanted {
		i := random.IntN(len(prose) - 1)
		first, second := prose[i], prose[i+1]
		if isPlainWord(first + second) {
			pairs = append(pairs, typos.Pair{Typed: first + second, Meant: first + " " + second})
		}
	}
	return pairs
}

// strayKeys returns some words with one error of any kind. The list of misspellings has few wrong
// keys, and alone it would make two omissions likelier than one of those.
func strayKeys(prose []string) (pairs []typos.Pair) {
	const wanted, shortest = 4000, 4
	random := oracle.NewSource(1)
	random.Alphabet = oracle.Split(smallLetters)
	for len(pairs) < wanted {
		word := oracle.Pick(random, prose...)
		if len(word) >= shortest && isPlainWord(word) {
			pairs = append(pairs, typos.Pair{Typed: random.Mutate(word, 1), Meant: word})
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
