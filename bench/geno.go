package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/approx/approx/genotype"
)

var genotypeSections = []section{
	{"geno", benchGeno},
	{"panel", benchPanel},
}

// pairCounts returns, sorted, the two samples, the mismatches and the sites compared of each row that starts with prefix.
func pairCounts(output, prefix string, columns [4]int) (all []string) {
	for line := range strings.Lines(output) {
		if cells := strings.Fields(line); strings.HasPrefix(line, prefix) && cells[0] != "sample1" {
			a, b := cells[columns[0]], cells[columns[1]]
			all = append(all, fmt.Sprint(min(a, b), " ", max(a, b), " ", cells[columns[2]], " ", cells[columns[3]]))
		}
	}
	slices.Sort(all)
	return all
}

func benchGeno() {
	peer("plink2", "plink2")
	peer("bcftools", "bcftools")
	header("All pairs of", "approx", "Peer", "Its time", "Faster")
	for _, name := range []string{"mouse", "hlc"} {
		r := race(command("approx geno pairs --max-rate 0.02", data(name+".bed")),
			command("plink2 --threads 2 --silent --make-king-table --bfile", name, "--out", filepath.Join(scratch, name)))
		agree(name+" by the other engine", command("approx geno pairs --max-rate 0.02 --engine trie", name+".bed").once().output, r[0].output)
		row(name, duration(r[0].time), "`plink2 --make-king-table`", duration(r[1].time), figure(ratio(r[1].time, r[0].time)))
	}
	r := race(command("approx geno pairs --max-rate 1", data("eur.vcf.gz")), command("bcftools gtcheck -e 0 --no-HWE-prob eur.vcf.gz"))
	ours := pairCounts(r[0].output, "", [4]int{0, 1, 2, 3})
	agree("the pairs", len(ours), 71631)
	agree("the counts beside gtcheck's", slices.Equal(ours, pairCounts(r[1].output, "DC", [4]int{1, 2, 3, 5})), true)
	row("eur.vcf.gz, all printed", duration(r[0].time), "`bcftools gtcheck`", duration(r[1].time), figure(ratio(r[1].time, r[0].time)))
}

// simulatedPanel writes a panel of 96 sites with minor alleles at 20% to 50% and 1% missing, and queries
// that are its samples typed again, with two errors.
func simulatedPanel(n, queries int) (panel, query string) {
	const sites = 96
	rng := rand.New(rand.NewPCG(8, 8))
	head, minor := []byte("id"), make([]float64, sites)
	for site := range minor {
		head, minor[site] = fmt.Append(head, ",s", site), 0.2+0.3*rng.Float64()
	}
	files := [2][]byte{head, slices.Clone(head)}
	for i := range max(n, queries) {
		own, dosages := rand.New(rand.NewPCG(uint64(i%n), 9)), make([]byte, sites)
		for site, p := range minor {
			dosages[site] = byte(int(own.Float64()+p) + int(own.Float64()+p))
		}
		for f, limit := range [2]int{n, queries} {
			if i >= limit {
				continue
			}
			for range 2 * f {
				dosages[rng.IntN(sites)] = byte(rng.IntN(3))
			}
			files[f] = fmt.Append(files[f], "\nn", i)
			for _, d := range dosages {
				if files[f] = append(files[f], ','); rng.IntN(100) > 0 {
					files[f] = append(files[f], '0'+d)
				}
			}
		}
	}
	panel, query = filepath.Join(scratch, "panel.csv"), filepath.Join(scratch, "query.csv")
	check(os.WriteFile(panel, files[0], 0o600))
	check(os.WriteFile(query, files[1], 0o600))
	return panel, query
}

func benchPanel() {
	header("Samples, 96 sites, k = 3", "Linear, a query", "Trie", "Faster", "`auto` ÷ the better", "Saved, bytes a sample beside names")
	for _, n := range []int{100, 1000, 3000, 10_000, 30_000, 100_000, 1_000_000} {
		const queries = 2000
		table, query := simulatedPanel(n, queries)
		saved := filepath.Join(scratch, "panel")
		command("approx geno index -o", saved, table).once()
		panel, samples := must(genotype.Open(saved, genotype.ReadOptions{})), must(genotype.Open(query, genotype.ReadOptions{}))
		var times [3][]time.Duration
		var found [3]int
		for range 5 {
			for engine := range genotype.Trie + 1 {
				start := time.Now()
				found[engine] = 0
				for m, err := range must(genotype.Compare(panel, samples, genotype.Options{Mismatches: 3, Engine: engine, Threads: 1})).Matches(context.Background()) {
					found[engine] += 1 + must(m, err).Compared
				}
				times[engine] = append(times[engine], time.Since(start)/queries)
			}
		}
		agree("the engines' matches", found, [3]int{found[0], found[0], found[0]})
		auto, linear, trie := median(times[0]), median(times[1]), median(times[2])
		names := float64(n * (4 + len(fmt.Sprint("n", n/2))))
		row(fmt.Sprint(n), duration(linear), duration(trie), figure(ratio(linear, trie)), figure(ratio(auto, min(linear, trie))), figure((fileSize(saved)-names)/float64(n)))
		check(panel.Close())
	}
}
