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

// A query planner keeps a sketch of a column, within a budget, and asks how selective LIKE '%x%' is.
func Example_selectivity() {
	var column []byte
	for i := range 10_000 {
		city := []string{"Paris", "Oslo", "Paris", "Lima"}[i%4]
		column = fmt.Appendf(column, "%d Station Road, %s\n", i, city)
	}
	text, err := estimate.NewText(column)
	if err != nil {
		log.Fatal(err)
	}
	sketch, err := text.Sketch(estimate.Options{Budget: 4096}) // Save and Open keep it without the text
	if err != nil {
		log.Fatal(err)
	}
	for _, pattern := range []string{"Paris", "Road, Oslo", "Berlin"} {
		e := sketch.Estimate(pattern, estimate.MOL)
		fmt.Printf("%s: %.0f%% of the rows\n", pattern, 100*e.Count/float64(sketch.Rows()))
	}
	// Output:
	// Paris: 50% of the rows
	// Road, Oslo: 25% of the rows
	// Berlin: 0% of the rows
}
