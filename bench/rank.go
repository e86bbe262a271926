package main

import (
	"fmt"
	"hash/crc32"
	"os"
	"slices"
	"strings"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/spell"
)

var rankSections = []section{
	{"rank", benchRank},
}

type misspelling struct{ typed, meant string }

var withinTwo = spell.Query{Errors: 2, Metric: editdist.Damerau}

// usable keeps the pairs whose intended word is in the dictionary and whose misspelling is not.
func usable(d *spell.Dictionary, pairs []misspelling) []misspelling {
	knows := func(word string) bool { return len(must(d.Suggest(nil, word, spell.Query{}))) > 0 }
	return slices.DeleteFunc(pairs, func(p misspelling) bool { return knows(p.typed) || !knows(p.meant) })
}

// half returns half 0 or 1 of codespell's list. No intended word is in both.
func half(n uint32) (pairs []misspelling) {
	for _, r := range records("misspellings.tsv") {
		if crc32.ChecksumIEEE([]byte(r[1]))%2 == n {
			pairs = append(pairs, misspelling{r[0], r[1]})
		}
	}
	return pairs
}

// mutants are words with one error or, a quarter of the time, two: any kind, anywhere.
func mutants(words []string, letters string) (pairs []misspelling) {
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split(letters)
	for range 10000 {
		word := strings.ToLower(oracle.Pick(s, words...))
		pairs = append(pairs, misspelling{s.Mutate(word, oracle.Pick(s, 1, 1, 1, 2)), word})
	}
	return pairs
}

func benchRank() {
	header("Dictionary", "Misspellings", "Pairs", "Ranked first", "By distance, then count", "Within 2 errors")
	report := func(list, path, name string, pairs []misspelling) {
		d := must(spell.Open([]string{path}, spell.Options{}))
		pairs = usable(d, pairs)
		top := withinTwo
		top.Top = 1
		var right [3]float64
		for _, p := range pairs {
			all := must(d.Suggest(nil, p.typed, withinTwo))
			for i, found := range [][]spell.Suggestion{must(d.Suggest(nil, p.typed, top)), all[:min(len(all), 1)], all} {
				if slices.ContainsFunc(found, func(s spell.Suggestion) bool { return strings.EqualFold(s.Word, p.meant) }) {
					right[i] += 100 / float64(len(pairs))
				}
			}
		}
		row(list, name, fmt.Sprint(len(pairs)), figure(right[0])+"%", figure(right[1])+"%", figure(right[2])+"%")
	}
	report("SymSpell's", data(symspellWords), "codespell's, the half not fitted on", half(1))
	report("words-100k.txt", data("words-100k.txt"), "the same", half(1))
	var noisy []misspelling
	for _, r := range records(symspellQueries) {
		noisy = append(noisy, misspelling{r[0], r[1]})
	}
	report("SymSpell's", symspellWords, "SymSpell's random edits", noisy)
	report("words-german.txt", data("words-german.txt"), "random edits", mutants(firstColumn(records("words-german.txt")), "abcdefghijklmnopqrstuvwxyzäöüß"))
	russian := strings.FieldsFunc(strings.ToLower(string(must(os.ReadFile(data("russian.txt"))))), func(r rune) bool { return r < 'а' || r > 'ё' })
	report("the words of russian.txt", scratchFile("russian", russian), "random edits", mutants(russian, "абвгдежзийклмнопрстуфхцчшщъыьэюя"))
}
