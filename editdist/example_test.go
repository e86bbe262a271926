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

func ExampleDistance() {
	fmt.Println(editdist.Distance("receive", "recieve", editdist.Options{}))
	fmt.Println(editdist.Distance("receive", "recieve", editdist.Options{Metric: editdist.Damerau}))
	// Output:
	// 2 <nil>
	// 1 <nil>
}
