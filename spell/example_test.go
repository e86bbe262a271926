package spell_test

import (
	"context"
	"fmt"
	"log"

	"github.com/approx/approx/spell"
)

// A real program would call spell.Open with a word list or a Hunspell dictionary.
func smallDictionary(words ...string) *spell.Dictionary {
	var entries []spell.Entry
	for _, word := range words {
		entries = append(entries, spell.Entry{Word: word})
	}
	d, err := spell.New(entries, spell.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return d
}

func Example() {
	d := smallDictionary("receive", "relieve", "phonetic", "the", "garden")
	for _, typed := range []string{"Recieve", "funetik", "thegarden"} {
		found, err := d.Suggest(nil, typed, spell.Likeliest(2))
		if err != nil {
			log.Fatal(err)
		}
		for _, s := range found {
			fmt.Println(typed, "->", s.Word)
		}
	}
	// Output:
	// Recieve -> Receive
	// Recieve -> Relieve
	// funetik -> phonetic
	// thegarden -> the garden
}

func ExampleDictionary_Proofread() {
	d := smallDictionary("run", "to", "receive", "mail", "from", "garden")
	doc := spell.Document{Name: "README.md", Text: []byte("Run `gardn` to recieve mail from Gardel.")}
	findings, err := d.Proofread(context.Background(), doc, spell.Proofreading{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", doc.Corrected(findings))
	for _, f := range findings {
		if f.Replacement == "" {
			fmt.Println("left:", f.Text)
		}
	}
	// Output:
	// Run `gardn` to receive mail from Gardel.
	// left: Gardel
}
