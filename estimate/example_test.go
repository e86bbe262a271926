package estimate_test

import (
	"fmt"
	"log"

	"github.com/approx/approx/estimate"
)

func Example() {
	text, err := estimate.NewText([]byte("banana\nbandana\ncabana\n"))
	if err != nil {
		log.Fatal(err)
	}
	sketch, err := text.Sketch(estimate.Options{Threshold: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n%+v\n", sketch.Estimate("ana", estimate.MOL), sketch.Estimate("bana", estimate.MOL))
	// Output:
	// {Count:4 Low:4 High:4}
	// {Count:2 Low:0 High:2}
}
