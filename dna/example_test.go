package dna_test

import (
	"context"
	"fmt"
	"log"

	"github.com/approx/approx/dna"
)

func ExampleHairpins() {
	rna := dna.Sequence{Name: "rna", Bases: []byte("AAGGCGCUUCGGCGCCAA")}
	opt := dna.HairpinOptions{Stem: dna.Range{Min: 5, Max: 9}, Loop: dna.Range{Min: 4, Max: 4}}
	for h, err := range dna.Hairpins(context.Background(), rna, opt) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(h.Start, h.Sequence, h.Structure)
	}
	// Output: 2 GGCGCTTCGGCGCC (((((....)))))
}
