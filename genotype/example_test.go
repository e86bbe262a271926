package genotype_test

import (
	"context"
	"fmt"

	"github.com/approx/approx/genotype"
)

func Example() {
	herd, err := genotype.Open("testdata/herd.csv", genotype.ReadOptions{})
	if err != nil {
		panic(err)
	}
	defer herd.Close()
	duplicates, err := genotype.Compare(herd, nil, genotype.Options{MaxRate: 0.05})
	if err != nil {
		panic(err)
	}
	for m, err := range duplicates.Matches(context.Background()) {
		fmt.Printf("%+v %v\n", m, err)
	}
	// Output: {Query:Daisy Sample:Tube 7 Mismatches:0 Compared:3} <nil>
}
