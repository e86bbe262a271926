package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// benchKin asks whether the default bounds find simulated duplicates and children of real samples, and
// nobody else.
func benchKin() {
	peer("plink2", "plink2")
	header("Panel", "Queries, with 0.3% wrong calls", "True pairs", "Found", "Others")
	for _, panel := range []string{data("eur.vcf.gz"), data("mouse.bed")} {
		table := exportDosages(panel)
		for _, kind := range []struct {
			name, flags string
			sources     int
		}{{"duplicates", "", 1}, {"children", " --parent", 2}} {
			const queries = 100
			simulated := table.simulate(queries, kind.sources)
			output := command("approx geno match"+kind.flags, panel, simulated).once().output
			found, others := countTruePairs(output)
			row(filepath.Base(panel), fmt.Sprint(queries, " ", kind.name), fmt.Sprint(queries*kind.sources),
				fmt.Sprint(found), fmt.Sprint(others))
		}
	}
}

// A dosageTable is PLINK's .traw: a site in each row, and a sample in each column after the first few.
type dosageTable [][]string

const trawSiteColumns = 6

func exportDosages(path string) (table dosageTable) {
	flag := "--vcf"
	if set, ok := strings.CutSuffix(path, ".bed"); ok {
		flag = "--bfile"
		path = set
	}
	stem := filepath.Join(scratch, "dosages")
	command("plink2 --silent --export Av", flag, path, "--out", stem).once()
	for line := range strings.Lines(string(must(os.ReadFile(stem + ".traw")))) {
		table = append(table, strings.Fields(line))
	}
	return table
}

// simulate writes queries that each come from one sample, or from two as their child. A query's name lists
// its sources, each between two plus signs.
func (t dosageTable) simulate(queries, sources int) (path string) {
	rng := rand.New(rand.NewPCG(16, 16))
	columns := rng.Perm(len(t[0]) - trawSiteColumns)[:queries*sources]
	var text strings.Builder
	for i, cells := range t {
		text.WriteString(strings.Join(cells[:trawSiteColumns], "\t"))
		for own := range slices.Chunk(columns, sources) {
			first := cells[trawSiteColumns+own[0]]
			second := cells[trawSiteColumns+own[sources-1]]
			if i == 0 {
				fmt.Fprintf(&text, "\t+%s+%s+", first, second)
			} else {
				text.WriteString("\t" + simulatedCall(rng, first, second, sources == 2))
			}
		}
		text.WriteString("\n")
	}
	path = filepath.Join(scratch, "kin.traw")
	check(os.WriteFile(path, []byte(text.String()), 0o600))
	return path
}

func simulatedCall(rng *rand.Rand, first, second string, child bool) string {
	if first == "NA" || second == "NA" {
		return "NA"
	}
	dosage := int(first[0] - '0')
	if child {
		dosage = (dosage+rng.IntN(2))/2 + (int(second[0]-'0')+rng.IntN(2))/2
	}
	if rng.Float64() < 0.003 {
		dosage = (dosage + 1 + rng.IntN(2)) % 3
	}
	return fmt.Sprint(dosage)
}

// countTruePairs relies on PLINK's naming a sample FAMILY_NAME.
func countTruePairs(output string) (found, others int) {
	for line := range strings.Lines(output) {
		cells := strings.Fields(line)
		switch {
		case cells[0] == "query":
		case strings.Contains(cells[0], "_"+cells[1]+"+"):
			found++
		default:
			others++
		}
	}
	return found, others
}
