package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

var dnaSections = []section{
	{"dna", benchReads},
	{"dna-scan", benchDNAScan},
	{"dna-trees", benchDNATrees},
	{"dna-chromosome", benchChromosome},
}

// stretchOf returns a random stretch of a genome that holds no N.
func stretchOf(rng *rand.Rand, genome []byte, length int) string {
	for {
		stretch := genome[rng.IntN(len(genome)-length):][:length]
		if !bytes.ContainsAny(stretch, "Nn") {
			return string(stretch)
		}
	}
}

// reads writes n stretches of a genome as a FASTA file.
func reads(rng *rand.Rand, genome []byte, n, length int) string {
	var lines []string
	for i := range n {
		lines = append(lines, fmt.Sprint(">r", i), stretchOf(rng, genome, length))
	}
	return scratchFile(fmt.Sprint("reads", length, ".fa"), lines)
}

// siteColumns say where a program prints the parts of a site.
type siteColumns struct{ pattern, strand, start, matched int }

var (
	ourColumns    = siteColumns{pattern: 3, strand: 5, start: 1, matched: 6}
	bowtieColumns = siteColumns{pattern: 0, strand: 1, start: 3, matched: 4}
)

// sites returns the pattern, strand and start of each row, sorted. Bowtie reports none over an N.
func (c siteColumns) sites(output string) (all []string) {
	for line := range strings.Lines(output) {
		cells := strings.Split(line, "\t")
		if strings.Trim(cells[c.matched], "ACGT") == "" {
			all = append(all, cells[c.pattern]+cells[c.strand]+cells[c.start])
		}
	}
	slices.Sort(all)
	return all
}

// A contest is one job, run by approx and by a peer on several samples.
type contest struct {
	rows         []int
	ours, theirs []time.Duration
	gains        []float64
}

func contestHeader(title string) {
	header(title, "Samples", "Rows", "approx", "Peer", "Its time", "Faster (worst–best)")
}

func (c *contest) add(ours, theirs result) {
	c.rows = append(c.rows, strings.Count(ours.output, "\n"))
	c.ours = append(c.ours, ours.time)
	c.theirs = append(c.theirs, theirs.time)
	c.gains = append(c.gains, ratio(theirs.time, ours.time))
}

func (c *contest) print(job, peer string) {
	row(job, fmt.Sprint(len(c.rows)), fmt.Sprint(median(c.rows)), duration(median(c.ours)),
		"`"+peer+"`", duration(median(c.theirs)), spread(c.gains))
}

// bowtieIndex returns bowtie's index of chrx.fa. It takes a minute to build, so it is kept with the data.
func bowtieIndex() string {
	const folder = "bowtie-chrx"
	_, err := os.Stat(folder)
	if err != nil {
		shell(`mkdir -p "$1.tmp"; bowtie-build -q --threads 2 "$2" "$1.tmp/chrx"; mv "$1.tmp" "$1"`,
			folder, data("chrx.fa"))
	}
	return filepath.Join(folder, "chrx")
}

// benchReads races the index against bowtie's, on one thread.
func benchReads() {
	peer("bowtie", "bowtie")
	genome := bases("chrx.fa")
	rng := rand.New(rand.NewPCG(7, 7))
	bowtie := "bowtie -f -a -v 3 -x " + bowtieIndex()
	index, _, _ := buildIndex("chrx", "--dna", "chrx.fa")
	locate := "approx locate -j1 --index " + index
	withMismatches := func(file string) (ours, theirs result) {
		r := race(command(locate+" -k3 --distance hamming -f", file), command(bowtie, file))
		same := slices.Equal(ourColumns.sites(r[0].output), bowtieColumns.sites(r[1].output))
		agree("the sites beside bowtie's", same, true)
		return r[0], r[1]
	}

	var guides, mismatches, edits contest
	guides.add(withMismatches(reads(rng, genome, 1000, 20)))
	for range 3 {
		file := reads(rng, genome, 10_000, 100)
		ours, theirs := withMismatches(file)
		mismatches.add(ours, theirs)
		edits.add(race(command(locate+" -k4 -f", file))[0], theirs)
	}
	contestHeader("On chrx.fa, indexed, 1 thread")
	guides.print("1,000 20-mers, 3 mismatches", "bowtie -a -v 3")
	mismatches.print("10,000 100-mers, 3 mismatches", "bowtie -a -v 3")
	edits.print("10,000 100-mers, 4 edits", "bowtie -a -v 3")
}

// addGuide races the scan against seqkit for one guide.
func (c *contest) addGuide(guide, file string) {
	r := race(
		command("approx locate -k3 --distance hamming -p", guide, file),
		command("seqkit locate -m 3 -p", guide, file),
	)
	agree("the sites beside seqkit's", strings.Count(r[0].output, "\n"), strings.Count(r[1].output, "\n")-1)
	c.add(r[0], r[1])
}

// addPair races amplicons against seqkit for the primers at the ends of a product.
func (c *contest) addPair(product, file string) {
	const primerLength = 22
	forward := product[:primerLength]
	reverse := []byte(strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A").Replace(product))
	slices.Reverse(reverse)
	r := race(
		command("approx amplicons -k2 --fasta --forward", forward, "--reverse", string(reverse[:primerLength]), file),
		command("seqkit amplicon --quiet -w0 -m 2 -F", forward, "-R", string(reverse[:primerLength]), file),
	)
	agree("our product", strings.Contains(r[0].output, "\n"+product+"\n"), true)
	agree("seqkit's product", strings.Contains(r[1].output, product), true)
	c.add(r[0], r[1])
	c.rows[len(c.rows)-1] /= 2 // a product is two lines
}

// benchDNAScan races the scan against seqkit.
func benchDNAScan() {
	peer("seqkit", "seqkit")
	genome := bases("ecoli.fa")
	rng := rand.New(rand.NewPCG(8, 8))
	const recordLength = 1500
	var lines []string
	for record := range slices.Chunk(genome, recordLength) {
		lines = append(lines, fmt.Sprint(">r", len(lines)/2), string(record))
	}
	cut := scratchFile("records.fa", lines)

	var guides, inGenome, inRecords contest
	for range 5 {
		guides.addGuide(stretchOf(rng, genome, 20), "ecoli.fa")
		record := genome[rng.IntN(len(genome)/recordLength)*recordLength:][:recordLength]
		product := stretchOf(rng, record, 400)
		inGenome.addPair(product, "ecoli.fa")
		inRecords.addPair(product, cut)
	}
	contestHeader("On ecoli.fa, no index")
	guides.print("One 20-mer, 3 mismatches", "seqkit locate -m 3")
	inGenome.print("One pair of 22-mers, 2 edits each", "seqkit amplicon -m 2")
	inRecords.print("The same, in records of 1,500 bases", "seqkit amplicon -m 2")
}

// benchDNATrees shows where error trees beat the affix tree, and what the planner takes.
func benchDNATrees() {
	genome := bases("ecoli.fa")[1_000_000:]
	rng := rand.New(rand.NewPCG(9, 9))
	header("Bases", "K", "Build", "Memory", "Size", "20-mers", "k", "`affix`", "`errortree`", "Faster", "`auto` takes")
	for _, c := range []struct {
		length, trees int
		errors        []int
	}{{5000, 1, []int{0, 1, 3}}, {50_000, 1, []int{1}}, {1000, 2, []int{2}}} {
		file := scratchFile("genome.fa", []string{">g", string(genome[:c.length])})
		index, build, memory := buildIndex("trees", fmt.Sprint("--dna --error-trees ", c.trees), file)
		for _, n := range []int{1000, 50_000} {
			patterns := reads(rng, genome[:c.length], n, 20)
			for _, k := range c.errors {
				locate := fmt.Sprint("approx locate -j1 --index ", index, " -f ", patterns, " -k", k)
				r := race(command(locate+" --engine affix"), command(locate+" --engine errortree"))
				agree("the sites of both engines", r[0].output == r[1].output, true)
				explained := command("sh -c", locate+" --explain 2>&1 >/dev/null").once().output
				row(fmt.Sprint(c.length), fmt.Sprint(c.trees),
					duration(build), megabytes(memory), megabytes(fileSize(index)),
					fmt.Sprint(n), fmt.Sprint(k), duration(r[0].time), duration(r[1].time),
					figure(ratio(r[0].time, r[1].time)), strings.Trim(strings.Fields(explained)[2], ":"))
			}
		}
	}
}

// benchChromosome has the two jobs on which the peers take most of a minute.
func benchChromosome() {
	peer("bowtie", "bowtie")
	peer("seqkit", "seqkit")
	genome := bases("chrx.fa")
	var guide, build contest
	guide.addGuide(string(genome[30_000_000:][:20]), "chrx.fa")
	index, elapsed, _ := buildIndex("chrx", "--dna", "chrx.fa")
	theirs := command("bowtie-build -q --threads 2 chrx.fa", filepath.Join(scratch, "bowtie")).once()
	build.add(result{time: elapsed}, theirs)

	contestHeader("On chrx.fa")
	guide.print("One 20-mer, 3 mismatches, no index", "seqkit locate -m 3")
	build.print("Building the index, "+figure(fileSize(index)/float64(len(genome)))+" bytes a base", "bowtie-build")
}
