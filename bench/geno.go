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
	{"kin", benchKin},
	{"panel", benchPanel},
}

// pairCounts returns, sorted, the two samples, the mismatches and the sites compared of each row that
// starts with prefix.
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
			command("plink2 --threads 2 --silent --make-king-table --bfile", name,
				"--out", filepath.Join(scratch, name)))
		byTrie := command("approx geno pairs --max-rate 0.02 --engine trie", name+".bed").once()
		agree(name+" by the other engine", byTrie.output, r[0].output)
		genoRow(name, "`plink2 --make-king-table`", r)
	}
	r := race(command("approx geno pairs --max-rate 1", data("eur.vcf.gz")),
		command("bcftools gtcheck -e 0 --no-HWE-prob eur.vcf.gz"))
	ours := pairCounts(r[0].output, "", [4]int{0, 1, 2, 3})
	agree("the pairs", len(ours), 71631)
	theirs := pairCounts(r[1].output, "DC", [4]int{1, 2, 3, 5})
	agree("the counts beside gtcheck's", slices.Equal(ours, theirs), true)
	genoRow("eur.vcf.gz, all printed", "`bcftools gtcheck`", r)

	bcf := filepath.Join(scratch, "eur.bcf")
	command("bcftools view -Ob -o", bcf, "eur.vcf.gz").once()
	r = race(command("approx geno pairs --max-rate 1", bcf), command("approx geno pairs --max-rate 1 eur.vcf.gz"))
	agree("the pairs from BCF", r[0].output == r[1].output, true)
	genoRow("the same as BCF", "approx on the VCF", r)
}

// genoRow prints a race of approx against one other command.
func genoRow(job, other string, r []result) {
	row(job, duration(r[0].time), other, duration(r[1].time), figure(ratio(r[1].time, r[0].time)))
}

// simulatedPanel writes a panel of 96 sites with minor alleles at 20% to 50% and 1% missing, and queries
// that are its samples typed again, with two errors.
func simulatedPanel(n, queries int) (panel, query string) {
	const sites = 96
	rng := rand.New(rand.NewPCG(8, 8))
	head := []byte("id")
	minor := make([]float64, sites)
	for site := range minor {
		head = fmt.Append(head, ",s", site)
		minor[site] = 0.2 + 0.3*rng.Float64()
	}
	panelText := head
	queryText := slices.Clone(head)
	for i := range max(n, queries) {
		dosages := simulatedSample(i%n, minor)
		if i < n {
			panelText = appendSample(panelText, i, dosages, rng)
		}
		if i < queries {
			for range 2 {
				dosages[rng.IntN(sites)] = byte(rng.IntN(3))
			}
			queryText = appendSample(queryText, i, dosages, rng)
		}
	}
	panel = filepath.Join(scratch, "panel.csv")
	query = filepath.Join(scratch, "query.csv")
	check(os.WriteFile(panel, panelText, 0o600))
	check(os.WriteFile(query, queryText, 0o600))
	return panel, query
}

// simulatedSample returns the same dosages whenever it is given the same seed.
func simulatedSample(seed int, minor []float64) []byte {
	rng := rand.New(rand.NewPCG(uint64(seed), 9))
	dosages := make([]byte, len(minor))
	for site, p := range minor {
		dosages[site] = byte(int(rng.Float64()+p) + int(rng.Float64()+p))
	}
	return dosages
}

// appendSample adds a row to a table, with one call in a hundred left out.
func appendSample(table []byte, sample int, dosages []byte, rng *rand.Rand) []byte {
	table = fmt.Append(table, "\nn", sample)
	for _, d := range dosages {
		table = append(table, ',')
		if rng.IntN(100) > 0 {
			table = append(table, '0'+d)
		}
	}
	return table
}

func benchPanel() {
	header("Samples, 96 sites, k = 3", "Linear, a query", "Trie", "Faster", "`auto` ÷ the better",
		"Saved, bytes a sample beside names")
	for _, n := range []int{100, 1000, 3000, 10_000, 30_000, 100_000, 1_000_000} {
		table, query := simulatedPanel(n, 2000)
		saved := filepath.Join(scratch, "panel")
		command("approx geno index -o", saved, table).once()
		panel := must(genotype.Open(saved, genotype.ReadOptions{}))
		auto, linear, trie := timeGenotypeEngines(panel, must(genotype.Open(query, genotype.ReadOptions{})))
		check(panel.Close())

		names := float64(n * (4 + len(fmt.Sprint("n", n/2))))
		row(fmt.Sprint(n), duration(linear), duration(trie), figure(ratio(linear, trie)),
			figure(ratio(auto, min(linear, trie))), figure((fileSize(saved)-names)/float64(n)))
	}
}

// timeGenotypeEngines returns each engine's time for a query, as the median of five runs.
func timeGenotypeEngines(panel, queries *genotype.Panel) (auto, linear, trie time.Duration) {
	var times [3][]time.Duration
	var checksums [3]int
	for range 5 {
		for engine := range genotype.Trie + 1 {
			start := time.Now()
			opt := genotype.Options{Mismatches: 3, Engine: engine, Threads: 1}
			checksums[engine] = 0
			for m, err := range must(genotype.Compare(panel, queries, opt)).Matches(context.Background()) {
				checksums[engine] += 1 + must(m, err).Compared
			}
			times[engine] = append(times[engine], time.Since(start)/time.Duration(queries.Len()))
		}
	}
	agree("the engines' matches", checksums, [3]int{checksums[0], checksums[0], checksums[0]})
	return median(times[genotype.Auto]), median(times[genotype.Linear]), median(times[genotype.Trie])
}
