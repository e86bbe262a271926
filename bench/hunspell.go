package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
)

// A hunspellLanguage is one of Debian's dictionaries, and the manual pages in its language.
type hunspellLanguage struct {
	name, dictionaryPackage, manualsPackage string
	floor                                   float64 // of agreement with Hunspell, in percent
}

var hunspellLanguages = []hunspellLanguage{
	{"en_US", "hunspell-en-us", "manpages", 99.9},
	{"ru_RU", "hunspell-ru", "manpages-ru", 99.9},
	{"pl_PL", "hunspell-pl", "manpages-pl", 99.9},
	{"es_ES", "hunspell-es", "manpages-es", 99.9},
	{"fr_FR", "hunspell-fr-classical", "manpages-fr", 99.9},
	{"it_IT", "hunspell-it", "manpages-it", 99.9},
	{"de_DE", "hunspell-de-de", "manpages-de", 99},
	{"nl", "hunspell-nl", "manpages-nl", 99},
}

func (l hunspellLanguage) install() {
	peer("hunspell", "hunspell")
	_, err := os.Stat("/usr/share/hunspell/" + l.name + ".dic")
	if err != nil {
		shell(`apt-get install -y "$1"`, l.dictionaryPackage)
	}
}

// isolated returns a job that sees neither the user's words nor the user's cache.
func isolated(words string, more ...string) job {
	j := command(words, more...)
	j.env = []string{"HOME=" + scratch, "XDG_CACHE_HOME=" + filepath.Join(scratch, "cache")}
	return j
}

// wordsOfEachKind is the most real words in a sample, and so the most near misses.
const wordsOfEachKind = 10_000

var (
	roffEscape = regexp.MustCompile(`\\(f\[\w*\]|f.|\(..|\[\w*\]|[&%,/])`)
	realWord   = regexp.MustCompile(`\p{L}+(?:['’-]\p{L}+)*`)
)

// realWords returns a sample of the distinct words in the manual pages, with their apostrophes and hyphens.
func (l hunspellLanguage) realWords(random *rand.Rand) []string {
	name := l.manualsPackage + ".txt"
	recipes[name] = recipe{l.manualsPackage, "",
		`find usr/share/man -type f -name '*.gz' | LC_ALL=C sort | xargs gzip -dc >out`}
	text := roffEscape.ReplaceAllString(string(must(os.ReadFile(data(name)))), "")

	words := slices.Compact(slices.Sorted(slices.Values(realWord.FindAllString(text, -1))))
	words = slices.DeleteFunc(words, func(word string) bool { return len([]rune(word)) < 3 })
	random.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	return words[:min(len(words), wordsOfEachKind)]
}

// nearMiss changes a word in one of eight ways, with letters from another word.
func nearMiss(random *rand.Rand, word, other string) string {
	letters := []rune(word)
	others := []rune(strings.ToLower(other))
	at := random.IntN(len(letters) - 1)
	letter := others[random.IntN(len(others))]
	switch random.IntN(8) {
	case 0:
		letters = slices.Delete(letters, at, at+1)
	case 1:
		letters = slices.Insert(letters, at, letter)
	case 2:
		letters[at] = letter
	case 3:
		letters[at], letters[at+1] = letters[at+1], letters[at]
	case 4: // the wrong ending
		letters = append(letters[:len(letters)-1], others[len(others)-2:]...)
	case 5: // a compound
		letters = append(letters, others...)
	case 6:
		if unicode.IsLower(letters[0]) {
			letters[0] = unicode.ToUpper(letters[0])
		} else {
			letters[0] = unicode.ToLower(letters[0])
		}
	default:
		return strings.ToUpper(word)
	}
	return string(letters)
}

// divider is in no dictionary. Between the words of a list it shows which word a complaint is about,
// however a checker has cut that up.
const divider = "qxzqxzq"

// refusals says for each word of the job's input whether anything of it was printed.
func refusals(output string) []bool {
	var refused []bool
	for complaints := range strings.SplitSeq(output, divider+"\n") {
		refused = append(refused, complaints != "")
	}
	return refused[:len(refused)-1]
}

// benchHunspell compares the verdicts with those of hunspell -l.
func benchHunspell() {
	header("Dictionary", "Real words", "Refused by Hunspell", "Agreement", "Near misses", "Refused by Hunspell",
		"Agreement", "Floor")
	for _, l := range hunspellLanguages {
		l.install()
		random := rand.New(rand.NewPCG(1, 1))
		words := l.realWords(random)
		var misses []string
		for _, word := range words {
			misses = append(misses, nearMiss(random, word, words[random.IntN(len(words))]))
		}
		report := func(label, theirs string) {
			cells := slices.Concat([]string{label}, l.compare(theirs, words), l.compare(theirs, misses))
			row(append(cells, fmt.Sprint(l.floor, "%"))...)
		}
		report(l.name, l.name)
		if l.name == "it_IT" {
			report(l.name+", whole words", l.withApostrophe())
		}
	}
}

// withApostrophe returns a copy of the dictionary with which hunspell -l does not cut words at an
// apostrophe. With the Italian one as it is, it refuses "dell'acqua" for the piece "dell".
func (l hunspellLanguage) withApostrophe() string {
	copied := filepath.Join(scratch, l.name)
	shell(`cp "$1.dic" "$2.dic"; { cat "$1.aff"; echo; echo "WORDCHARS '’"; } >"$2.aff"`,
		"/usr/share/hunspell/"+l.name, copied)
	return copied
}

// compare returns the cells for one sample, and logs the first words that the checkers differ on.
func (l hunspellLanguage) compare(theirDictionary string, words []string) []string {
	input := scratchFile("words", []string{strings.Join(words, "\n"+divider+"\n"), divider})
	theirs := refusals(isolated("hunspell -l -i utf-8 -d", theirDictionary, input).once().output)
	ours := refusals(isolated("approx spell -l -d", l.name, input).once().output)
	agree("Hunspell's verdicts", len(theirs), len(words))
	agree("our verdicts", len(ours), len(words))

	refused := 0
	var differences []string
	for i, word := range words {
		if theirs[i] {
			refused++
			word = "+" + word
		}
		if ours[i] != theirs[i] {
			differences = append(differences, word)
		}
	}
	if len(differences) > 0 {
		log.Printf("%s (+ is right only to approx): %s", l.name, differences[:min(len(differences), 20)])
	}
	agreement := 100 - 100*float64(len(differences))/float64(len(words))
	return []string{fmt.Sprint(len(words)), fmt.Sprint(refused), fmt.Sprintf("%.2f%%", agreement)}
}

// benchHunspellCache measures the first use of the smallest dictionary and the largest, and later ones.
func benchHunspellCache() {
	header("Dictionary", "First use", "Its memory", "Cache", "One word later", "Slowest word", "`hunspell -a`")
	for _, c := range []struct {
		language hunspellLanguage
		words    string
	}{
		{hunspellLanguages[0], "recieve teh garden seperately fonetik qwzxvbnkj"},
		{hunspellLanguages[2], "przyjacielm zolw ogród niebezpieczenstwo żeczywiście qwzxvbnkj"},
	} {
		c.language.install()
		cache := filepath.Join(scratch, "cache")
		check(os.RemoveAll(cache))
		start := time.Now()
		memory := isolated("approx spell -k2 first -d", c.language.name).peakMemory()
		firstUse := time.Since(start)

		var ours, theirs []time.Duration
		for word := range strings.FieldsSeq(c.words) {
			hunspell := isolated("hunspell -a -i utf-8 -d", c.language.name)
			hunspell.stdin = scratchFile("word", []string{word})
			r := race(isolated("approx spell -d", c.language.name, word), hunspell)
			ours = append(ours, r[0].time)
			theirs = append(theirs, r[1].time)
		}
		row(c.language.name, duration(firstUse), megabytes(memory), megabytes(fileSize(cache)),
			duration(median(ours)), duration(slices.Max(ours)), duration(median(theirs)))
	}
}
