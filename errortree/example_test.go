package errortree_test

import (
	"fmt"
	"log"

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
