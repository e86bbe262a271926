package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/approx/approx/internal/testing/typos"
	"github.com/approx/approx/spell"
)

const plantEvery = 100

// A documentSet is the reporting half of the files in a folder, or an even sample of it.
type documentSet struct{ name, data, folder, extension string }

// The speller was tuned on the other halves of the first two, and on none of the rest.
var documentSets = []documentSet{
	{"Linux, Documentation", "linux", "Documentation", ".rst"},
	{"Python's manual", "python-docs", "", ".rst.txt"},
	{"PostgreSQL's manual", "postgresql-docs", "", ".html"},
	{"Git's manual, as plain text", "git-docs", "", ".txt"},
	{"Linux, comments in net", "linux", "net", ".c"},
}

func (s documentSet) read() (docs []spell.Document) {
	const mostFiles = 300
	paths := must(typos.Reporting.Files(data(s.data)+"/"+s.folder, s.extension))
	paths = slices.DeleteFunc(paths, func(path string) bool { return strings.Contains(path, "/translations/") })
	for _, path := range evenSample(paths, mostFiles) {
		docs = append(docs, spell.Document{Name: path, Text: must(os.ReadFile(path))})
	}
	return docs
}

func evenSample[T any](all []T, most int) (sample []T) {
	n := min(len(all), most)
	for i := range n {
		sample = append(sample, all[i*len(all)/n])
	}
	return sample
}

// A fixScore counts what --fix did to documents with planted typos.
type fixScore struct {
	words, planted, mended int
	misfixed               int // a planted typo became another word than was meant
	authors                int // an author's own typo was mended as the list of misspellings says
	others                 []string
}

// benchFix counts as wrong every change that the list of misspellings does not bear out. Many of
// those mend an author's typo that it lacks, so the figure is an upper bound.
func benchFix() {
	pairs := misspellings()
	listed := map[typos.Pair]bool{}
	for _, p := range pairs {
		listed[p] = true
	}
	header("Dictionary", "Documents", "Words", "Typos planted", "Mended",
		"Wrong changes in 10,000 words", "Of them, to planted typos", "Authors' typos mended")
	for _, list := range englishDictionaries() {
		d := must(spell.Open([]string{list.path}, spell.Options{Only: spell.Spelling}))
		for _, set := range documentSets {
			planter := typos.NewPlanter(typos.Reporting.Of(pairs))
			var s fixScore
			for _, doc := range set.read() {
				s.add(d, doc, planter, listed)
			}
			perWords := func(n int) string { return fmt.Sprintf("%.2f", 1e4*float64(n)/float64(s.words)) }
			row(list.name, set.name, fmt.Sprint(s.words), fmt.Sprint(s.planted), percent(s.mended, s.planted),
				perWords(s.misfixed+len(s.others)), perWords(s.misfixed), fmt.Sprint(s.authors))
			fmt.Fprintln(os.Stderr, "changes that are not listed:", strings.Join(s.others, " "))
		}
		check(d.Close())
	}
}

func (s *fixScore) add(d *spell.Dictionary, doc spell.Document, planter *typos.Planter, listed map[typos.Pair]bool) {
	var words []typos.Word
	for w, err := range d.Check(doc.Prose(), spell.Query{}) {
		check(err)
		words = append(words, typos.Word{Text: w.Text, Offset: w.Offset})
	}
	var meant map[int]string
	doc.Text, meant = planter.Plant(doc.Text, words, plantEvery)
	s.words += len(words)
	s.planted += len(meant)
	for _, f := range must(d.Proofread(context.Background(), doc, spell.Proofreading{})) {
		intended, isPlanted := meant[f.Offset]
		switch {
		case f.Replacement == "":
		case f.Replacement == intended:
			s.mended++
		case isPlanted:
			s.misfixed++
		case listed[typos.Pair{Typed: strings.ToLower(f.Text), Meant: strings.ToLower(f.Replacement)}]:
			s.authors++
		default:
			s.others = append(s.others, f.Text+">"+f.Replacement)
		}
	}
}
