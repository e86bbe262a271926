package approx_test

import (
	"fmt"
	"log"

	"github.com/approx/approx"
)

// The README shows the body of this example.
func Example() {
	towns := []string{"Springfield", "Dover", "Andover", "Denver"}
	index, err := approx.New(towns, approx.Options{IgnoreCase: true})
	if err != nil {
		log.Fatal(err)
	}
	matches, err := index.Lookup("dovr", 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(index.Record(matches[0].Record), matches[0].Distance) // Dover 1
	// Output: Dover 1
}

func ExampleIndex_Find() {
	index, err := approx.New(nil, approx.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, line := range []string{"conection refused", "disk full", "lost the connection"} {
		if _, err := index.Add(line); err != nil {
			log.Fatal(err)
		}
	}
	matches, err := index.Find("connection", 1)
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range matches {
		fmt.Println(m.Record, index.Record(m.Record)[m.Start:m.End], m.Distance)
	}
	// Output:
	// 2 connection 0
	// 0 conection 1
}
