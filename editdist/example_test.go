package editdist_test

import (
	"fmt"
	"log"

	"github.com/approx/approx/editdist"
)

func Example() {
	pattern, err := editdist.Compile("walnut", 1, editdist.Options{IgnoreCase: true})
	if err != nil {
		log.Fatal(err)
	}
	text := []byte("A Walnot tree\nand a wallnut table\n")
	for m := range pattern.Search(text) {
		cigar, _, _ := pattern.Align(text[m.Start:m.End])
		fmt.Printf("%s %d %v\n", text[m.Start:m.End], m.Cost, cigar)
	}
	// Output:
	// Walnot 1 4=1X1=
	// wallnut 1 2=1D4=
}

// A set finds the lines that hold any of several names, however they are misspelt.
func ExampleSet() {
	var patterns []*editdist.Pattern
	for _, name := range []string{"Tchaikovsky", "Dvořák", "Lutosławski"} {
		p, err := editdist.Compile(name, 2, editdist.Options{IgnoreCase: true, Accents: editdist.Unaccented})
		if err != nil {
			log.Fatal(err)
		}
		patterns = append(patterns, p)
	}
	composers := editdist.NewSet(patterns...)

	text := []byte("Friday: TCHAIKOWSKI, then Dvorak\nSaturday: closed\nSunday: Lutoslavski\n")
	for start, end := range composers.Lines(text) {
		line := text[start:end]
		for _, m := range composers.Matches(line) {
			fmt.Printf("%s is %v, at a cost of %d\n", line[m.Start:m.End], composers.Pattern(m.Pattern), m.Cost)
		}
	}
	// Output:
	// TCHAIKOWSKI is Tchaikovsky, at a cost of 2
	// Dvorak is Dvořák, at a cost of 0
	// Lutoslavski is Lutosławski, at a cost of 1
}

func ExampleDistance() {
	fmt.Println(editdist.Distance("receive", "recieve", editdist.Options{}))
	fmt.Println(editdist.Distance("receive", "recieve", editdist.Options{Metric: editdist.Damerau}))
	// Output:
	// 2 <nil>
	// 1 <nil>
}
