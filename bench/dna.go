package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
)

var dnaSections = []section{
	{"dna", benchDNA},
}

// reads writes n stretches of a genome that hold no N as a FASTA file.
func reads(rng *rand.Rand, genome []byte, n, length int) string {
	var lines []string
	for len(lines) < 2*n {
		if read := genome[rng.IntN(len(genome)-length):][:length]; !bytes.ContainsAny(read, "Nn") {
			lines = append(lines, fmt.Sprint(">r", len(lines)/2), string(read))
		}
	}
	return scratchFile(fmt.Sprint("reads", length, ".fa"), lines)
}

// sites returns the pattern, strand and start of each row, sorted. Bowtie reports none over an N.
func sites(output string, pattern, strand, start, matched int) (all []string) {
	for line := range strings.Lines(output) {
		if cells := strings.Split(line, "\t"); !strings.Contains(cells[matched], "N") {
			all = append(all, cells[pattern]+cells[strand]+cells[start])
		}
	}
	slices.Sort(all)
	return all
}

func benchDNA() {
	peer("bowtie", "bowtie")
	peer("seqkit", "seqkit")
	genome, rng := bases("chrx.fa"), rand.New(rand.NewPCG(7, 7))
	theirs := filepath.Join(scratch, "bowtie")
	theirBuild := command("bowtie-build -q --threads 2 chrx.fa", theirs).once().time
	ours, ourBuild, _ := buildIndex("chrx", "--dna", "chrx.fa")

	header("On chrx.fa", "Rows", "approx", "Peer", "Its time", "Faster")
	for _, c := range [][2]int{{1000, 20}, {10000, 100}} {
		file := reads(rng, genome, c[0], c[1])
		locate := "approx locate -j1 --index " + ours + " -f " + file
		jobs := []job{command("bowtie -f -a -v 3 -x", theirs, file), command(locate + " -k3 --distance hamming")}
		if c[1] == 100 {
			jobs = append(jobs, command(locate+" -k4"))
		}
		r := race(jobs...)
		agree("the sites beside bowtie's", slices.Equal(sites(r[1].output, 3, 5, 1, 6), sites(r[0].output, 0, 1, 3, 4)), true)
		for i, errors := range []string{"3 mismatches", "4 edits"}[:len(r)-1] {
			row(fmt.Sprintf("%d %d-mers, %s, 1 thread", c[0], c[1], errors), fmt.Sprint(strings.Count(r[i+1].output, "\n")),
				duration(r[i+1].time), "`bowtie -a -v 3`", duration(r[0].time), figure(ratio(r[0].time, r[i+1].time)))
		}
	}
	primer := string(genome[30_000_000:][:20])
	r := race(command("seqkit locate -m 3 -p", primer, "chrx.fa"), command("approx locate -k3 --distance hamming -p", primer, "chrx.fa"))
	agree("the sites beside seqkit's", strings.Count(r[1].output, "\n"), strings.Count(r[0].output, "\n")-1)
	row("One 20-mer, 3 mismatches, no index", fmt.Sprint(strings.Count(r[1].output, "\n")), duration(r[1].time), "`seqkit locate`", duration(r[0].time), figure(ratio(r[0].time, r[1].time)))
	row("Building the index, "+figure(fileSize(ours)/float64(len(genome)))+" bytes a base", "", duration(ourBuild), "`bowtie-build`", duration(theirBuild), figure(ratio(theirBuild, ourBuild)))
}
