package dna_test

import (
	"context"
	"fmt"
	"log"
	"os"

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

func ExampleAmplicons() {
	gene := dna.Sequence{Name: "gene", Bases: []byte("TTGTGCCAGCAGCCGCGGTAATACGGAGGGTGCAAGCGATTAGATACCCTGGTAGTCCAC")}
	pairs := []dna.Pair{{Name: "V4", Forward: "5'-GTG YCA GCM GCC GCG GTA A-3'", Reverse: "GGACTACNVGGGTWTCTAAT"}}
	for product, err := range dna.Amplicons(context.Background(), gene, pairs, dna.AmpliconOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(pairs[product.Pair].Name, product.Start, product.End)
	}
	// Output: V4 2 58
}

// Index a genome once, and then list the sites that a CRISPR guide may cut: those with up to two errors,
// next to either of two PAMs.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "genome")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	var index *dna.Index
	err = dna.BuildIndex(ctx, dir, dna.Files{"testdata/targets.fa"}, dna.IndexOptions{})
	if err == nil {
		index, err = dna.OpenIndex(dir)
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	defer index.Close()

	guides := []dna.Pattern{{Name: "guide", Bases: "GACUUGCAAGGCUCAUCGUA"}}
	opt := dna.LocateOptions{Errors: 2, MaxGaps: 1, PAM: "NGG,NAG"}
	for site, err := range dna.Locate(ctx, index, guides, opt) {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(site.Record, site.Start, site.Errors, site.CIGAR)
	}
	// Output:
	// target 4 0 23=
	// mismatch 4 1 2=1X20=
	// bulge 4 1 10=1D13=
}
