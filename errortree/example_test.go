package errortree_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/errortree"
)

func Example() {
	words := []string{"garden", "warden", "gardening", "pardon"}
	index, err := errortree.FromWords(words, errortree.Options{Errors: 2})
	if err != nil {
		log.Fatal(err)
	}
	matches, err := index.Search(nil, errortree.Query{Pattern: "gardn", Errors: 1, Report: errortree.Prefixes})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range matches {
		fmt.Println(words[m.Document], m.Errors)
	}
	// Output:
	// garden 1
	// gardening 1
}

func ExampleFromTexts() {
	texts := [][]byte{[]byte("the gardn gate"), []byte("a guard on the gate")}
	index, err := errortree.FromTexts(texts, errortree.Options{Errors: 1})
	if err != nil {
		log.Fatal(err)
	}
	matches, err := index.Find("garden", 1)
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range matches {
		fmt.Printf("%d %s %d\n", m.Document, texts[m.Document][m.Start:m.End], m.Errors)
	}
	// Output: 0 gardn 1
}

// A sequence is assembled at both ends, and then searched for a primer.
func ExampleFromAffixTree() {
	var tree affix.Tree
	if err := errors.Join(tree.Append([]byte("TACAGGCT")...), tree.Prepend([]byte("CCGAT")...)); err != nil {
		log.Fatal(err)
	}
	index, err := errortree.FromAffixTree(&tree, errortree.Options{Errors: 1, Layout: errortree.Full})
	if err != nil {
		log.Fatal(err)
	}
	matches, err := index.Find("GATCACA", 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", matches)
	// Output: [{Document:0 Start:2 End:9 Errors:1}]
}
