package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/approx/approx/internal/testing/oracle"
	"github.com/approx/approx/internal/testing/typos"
	"github.com/approx/approx/spell"
)

var rankSections = []section{
	{"rank", benchRank},
	{"fix", benchFix},
}

// hardMisspellings is the list that aspell's author tests it on, as lines of a misspelling, a tab
// and the word. No Debian package has it, so it is used only if it is in the data folder.
const hardMisspellings = "aspell-hard.tsv"

func misspellings() []typos.Pair { return must(typos.ReadPairs(data("misspellings.tsv"))) }

type namedDictionary struct{ name, path string }

func englishDictionaries() []namedDictionary {
	peer("hunspell", "hunspell", "hunspell-en-us")
	return []namedDictionary{
		{"wamerican", data("words-100k.txt")},
		{"en_US", "/usr/share/hunspell/en_US.dic"},
		{"SymSpell's", data(symspellWords)},
	}
}

func percent(part, whole int) string { return figure(100*float64(part)/float64(whole)) + "%" }

// usable returns the pairs whose intended words are in the dictionary and whose misspelling is not.
func usable(d *spell.Dictionary, pairs []typos.Pair) []typos.Pair {
	lacks := func(word string) bool { return len(must(d.Suggest(nil, word, spell.Query{}))) == 0 }
	return slices.DeleteFunc(slices.Clone(pairs), func(p typos.Pair) bool {
		return !lacks(p.Typed) || slices.ContainsFunc(strings.Fields(p.Meant), lacks)
	})
}

// mutants are words with one error or, a quarter of the time, two: any kind, anywhere.
func mutants(words []string, letters string) (pairs []typos.Pair) {
	s := oracle.NewSource(1)
	s.Alphabet = oracle.Split(letters)
	for range 2000 {
		word := strings.ToLower(oracle.Pick(s, words...))
		pairs = append(pairs, typos.Pair{Typed: s.Mutate(word, oracle.Pick(s, 1, 1, 1, 2)), Meant: word})
	}
	return pairs
}

// hits returns how often the intended word is first among the suggestions, and among the first five.
func hits(pairs []typos.Pair, suggest func(typed string) []string) (first, five string) {
	var atPlace [5]int
	for _, p := range pairs {
		place := slices.IndexFunc(suggest(p.Typed), func(word string) bool { return strings.EqualFold(word, p.Meant) })
		for ; 0 <= place && place < len(atPlace); place++ {
			atPlace[place]++
		}
	}
	return percent(atPlace[0], len(pairs)), percent(atPlace[4], len(pairs))
}

func suggester(d *spell.Dictionary) func(string) []string {
	return func(typed string) (words []string) {
		for _, s := range must(d.Suggest(nil, typed, spell.Likeliest(5))) {
			words = append(words, s.Word)
		}
		return words
	}
}

// askAspell returns aspell's suggestions for each misspelling that it does not take for a word.
func askAspell(pairs []typos.Pair) map[string][]string {
	peer("aspell", "aspell", "aspell-en")
	var lines []string
	for _, p := range pairs {
		lines = append(lines, "^"+p.Typed)
	}
	ask := command("aspell -a -d en_US")
	ask.stdin = scratchFile("misspellings", lines)
	answers := map[string][]string{}
	for line := range strings.Lines(ask.once().output) {
		if line[0] == '&' || line[0] == '#' {
			_, list, _ := strings.Cut(strings.TrimSpace(line), ": ")
			answers[strings.Fields(line)[1]] = strings.Split(list, ", ")
		}
	}
	return answers
}

func benchRank() {
	header("Dictionary", "Misspellings", "Pairs", "First", "aspell's first", "In five", "In aspell's five")
	rankBesideAspell("codespell's, not tuned on", evenSample(typos.Reporting.Of(misspellings()), 4000))
	if hard, err := typos.ReadPairs(hardMisspellings); err == nil {
		rankBesideAspell("aspell's hard ones", hard)
	}

	header("Dictionary", "Random edits", "First", "In five")
	german := data("words-german.txt")
	rankMutants("wngerman", german, mutants(firstColumn(records(german)), "abcdefghijklmnopqrstuvwxyzäöüß"))
	text := strings.ToLower(string(must(os.ReadFile(data("russian.txt")))))
	russian := strings.FieldsFunc(text, func(r rune) bool { return r < 'а' || r > 'ё' })
	const cyrillic = "абвгдежзийклмнопрстуфхцчшщъыьэюя"
	rankMutants("the words of russian.txt", scratchFile("russian", russian), mutants(russian, cyrillic))
}

// rankBesideAspell compares the two on the pairs that both can get right.
func rankBesideAspell(name string, pairs []typos.Pair) {
	answers := askAspell(pairs)
	var meant []typos.Pair
	for _, p := range pairs {
		meant = append(meant, typos.Pair{Typed: p.Meant})
	}
	unknown := askAspell(meant)
	pairs = slices.DeleteFunc(pairs, func(p typos.Pair) bool {
		lacksMeant := unknown[p.Meant] != nil && !strings.EqualFold(unknown[p.Meant][0], p.Meant)
		return answers[p.Typed] == nil || lacksMeant
	})
	for _, list := range englishDictionaries() {
		d := must(spell.Open([]string{list.path}, spell.Options{Only: spell.Spelling}))
		fair := usable(d, pairs)
		first, five := hits(fair, suggester(d))
		theirFirst, theirFive := hits(fair, func(typed string) []string { return answers[typed] })
		row(list.name, name, fmt.Sprint(len(fair)), first, theirFirst, five, theirFive)
		check(d.Close())
	}
}

func rankMutants(name, path string, pairs []typos.Pair) {
	d := must(spell.Open([]string{path}, spell.Options{Only: spell.Spelling}))
	pairs = usable(d, pairs)
	first, five := hits(pairs, suggester(d))
	row(name, fmt.Sprint(len(pairs)), first, five)
}
