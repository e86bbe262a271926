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

func ExampleLocate() {
	plasmid := dna.Sequence{Name: "plasmid", Bases: []byte("TTGATTACAGGCCCTGTTATCAA")}
	primers := []dna.Pattern{{Name: "primer", Bases: "GATTACAR"}}
	for site, err := range dna.Locate(context.Background(), plasmid, primers, dna.LocateOptions{Errors: 1}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(site.Start, site.End, site.Reverse, site.CIGAR)
	}
	// Output:
	// 2 10 false 8=
	// 13 21 true 3=1X4=
}
