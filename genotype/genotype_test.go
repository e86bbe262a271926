package genotype

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
)

// A cohort has each call as two sorted bases, or "" if it is missing.
type cohort struct {
	names       []string
	alleles     []string // by site
	calls       [][]string
	isBiallelic bool
	offset      int // of the first site, in a piece of a cohort
}

func sorted(call string) string { return string(slices.Sorted(slices.Values([]byte(call)))) }

func randomCohort(s *oracle.Source, prefix string, n int, alleles []string, relatives [][]string) cohort {
	c := cohort{alleles: alleles, isBiallelic: len(strings.Join(alleles, "")) == 2*len(alleles)}
	for i := range n {
		calls, noise := make([]string, len(alleles)), 1
		if len(relatives) > 0 && !s.OneIn(4) {
			calls, noise = slices.Clone(oracle.Pick(s, relatives...)), 5+s.IntN(60)
		}
		for site, bases := range alleles {
			if s.OneIn(noise) {
				calls[site] = sorted(string([]byte{bases[s.IntN(len(bases))], bases[s.IntN(len(bases))]}))
			}
			if s.OneIn(25) {
				calls[site] = ""
			}
		}
		c.names = append(c.names, fmt.Sprint(prefix, i))
		c.calls = append(c.calls, calls)
		relatives = append(relatives, calls)
	}
	return c
}

// vcf shuffles the sites and their alleles, and splits some records.
func (c cohort) vcf(s *oracle.Source) string {
	var records []string
	for site, bases := range c.alleles {
		number := c.offset + site
		turn := s.IntN(len(bases))
		bases = bases[turn:] + bases[:turn]
		groups := []string{bases[1:]}
		if s.OneIn(2) {
			groups = strings.Split(bases[1:], "")
		}
		for _, alts := range groups {
			record := fmt.Sprintf("%s1\t%d\trs%d\t%c\t%s\t.\tPASS\t.\tGT",
				oracle.Pick(s, "", "chr"), number+1, number, bases[0], strings.Join(strings.Split(alts, ""), ","))
			for _, calls := range c.calls {
				if call := calls[site]; call == "" {
					record += oracle.Pick(s, "\t./.", "\t.", "\t0/.")
				} else {
					record += fmt.Sprintf("\t%d%s%d",
						strings.IndexByte(alts, call[1])+1,
						oracle.Pick(s, "/", "|"),
						strings.IndexByte(alts, call[0])+1)
				}
			}
			records = append(records, record+"\n")
		}
	}
	s.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
	return "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t" +
		strings.Join(c.names, "\t") + "\n" + strings.Join(records, "")
}

func (c cohort) bedFiles() []string {
	bed := []byte("\x6c\x1b\x01")
	bim := ""
	for site, bases := range c.alleles {
		bim += fmt.Sprintf("1 rs%d 0 %d %c %c\n", c.offset+site, c.offset+site+1, bases[0], bases[1])
		codes := map[string]byte{"": 1, sorted(bases): 2, bases[1:] + bases[1:]: 3}
		row := make([]byte, (len(c.names)+3)/4)
		for i, calls := range c.calls {
			row[i/4] |= codes[calls[site]] << (i % 4 * 2)
		}
		bed = append(bed, row...)
	}
	return []string{"f.bed", string(bed), "f.bim", bim, "f.fam", "f " + strings.Join(c.names, "\nf ")}
}

func (c cohort) pedFiles(betweenAlleles string) []string {
	var ped, sites strings.Builder
	for site := range c.alleles {
		fmt.Fprintf(&sites, "1 rs%d 0 %d\n", c.offset+site, c.offset+site+1)
	}
	for i, calls := range c.calls {
		ped.WriteString("\nf " + c.names[i] + " 0 0 0 0")
		for _, call := range calls {
			call = cmp.Or(call, "00")
			ped.WriteString(" " + call[:1] + betweenAlleles + call[1:])
		}
	}
	return []string{"f.ped", ped.String(), "f.map", sites.String()}
}

func (c cohort) samplesInRows() string {
	var text strings.Builder
	text.WriteString("id")
	for site := range c.alleles {
		fmt.Fprint(&text, ",rs", c.offset+site)
	}
	for i, calls := range c.calls {
		text.WriteString("\n" + c.names[i] + "," + strings.Join(calls, ","))
	}
	return text.String()
}

func (c cohort) sitesInRows() string {
	var text strings.Builder
	text.WriteString("snp,chr,pos," + strings.Join(c.names, ","))
	for site := range c.alleles {
		fmt.Fprintf(&text, "\nrs%d,1,%d", c.offset+site, c.offset+site+1)
		for _, calls := range c.calls {
			text.WriteString("," + calls[site])
		}
	}
	return text.String()
}

func (c cohort) finalReport() string {
	var text strings.Builder
	text.WriteString("[Header]\n[Data]\nSNP Name,Sample ID,Allele1 - Plus,Allele2 - Plus\n")
	for i, calls := range c.calls {
		for site, call := range calls {
			call = cmp.Or(call, "--")
			fmt.Fprintf(&text, "rs%d,%s,%c,%c\n", c.offset+site, c.names[i], call[0], call[1])
		}
	}
	return text.String()
}

// write puts the cohort in a random format that can hold it, now and then saved as a panel.
func (c cohort) write(t *testing.T, s *oracle.Source) string {
	formats := []func() []string{
		func() []string { return []string{"f", c.vcf(s)} },
		c.bedFiles,
		func() []string { return c.pedFiles(oracle.Pick(s, " ", "")) },
		func() []string { return []string{"f", c.samplesInRows()} },
		func() []string { return []string{"f", c.sitesInRows()} },
		func() []string { return []string{"f", c.finalReport()} },
	}
	if !c.isBiallelic {
		formats = formats[:1]
	}
	path := writeFiles(t, oracle.Pick(s, formats...)()...)[0]
	if s.OneIn(3) {
		require.NoError(t, mustOpen(t, Options{}, path).Save(path+".saved"))
		return path + ".saved"
	}
	return path
}

func randomAlleles(s *oracle.Source, sites int, biallelic bool) []string {
	choices := []string{"AG", "CT", "TA", "GC", "ACG", "TGCA"}
	if biallelic {
		choices = choices[:4]
	}
	alleles := make([]string, sites)
	for i := range alleles {
		alleles[i] = oracle.Pick(s, choices...)
	}
	return alleles
}

func matchesByDefinition(panel, query cohort, pairs bool, opt Options) (all []Match) {
	for i, ours := range query.calls {
		first := len(all)
		for j, theirs := range panel.calls {
			m := Match{Query: query.names[i], Sample: panel.names[j]}
			for site, call := range ours {
				if call != "" && theirs[site] != "" {
					m.Compared++
					if call != theirs[site] && (!opt.Parent || !strings.ContainsAny(call, theirs[site])) {
						m.Mismatches++
					}
				}
			}
			within := m.Mismatches <= opt.Mismatches || m.Rate() <= opt.MaxRate
			wanted := within && (!pairs || j > i)
			if opt.Nearest > 0 {
				wanted = !pairs || j != i
			}
			if wanted && m.Compared >= opt.MinOverlap {
				all = append(all, m)
			}
		}
		if !pairs || opt.Nearest > 0 {
			slices.SortStableFunc(all[first:], func(a, b Match) int {
				return cmp.Or(cmp.Compare(a.Rate(), b.Rate()), b.Compared-a.Compared)
			})
		}
		if opt.Nearest > 0 {
			all = all[:min(len(all), first+opt.Nearest)]
		}
	}
	return all
}

func TestEnginesAndFormatsAgainstDefinition(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(40, 400) {
		s := oracle.NewSource(seed)
		alleles := randomAlleles(s, 1+s.IntN(oracle.Pick(s, 4, 70, 300)), seed%2 == 0)
		panel := randomCohort(s, "p", 1+s.IntN(oracle.Pick(s, 10, 200)), alleles, nil)
		query := randomCohort(s, "q", 1+s.IntN(10), alleles, panel.calls)
		panels := [2]*Panel{mustOpen(t, Options{}, panel.write(t, s)), mustOpen(t, Options{}, query.write(t, s))}
		opt := Options{
			Mismatches: s.IntN(oracle.Pick(s, 4, 40)),
			MinOverlap: 1 + s.IntN(len(alleles)),
			Parent:     s.OneIn(3),
			Threads:    1 + s.IntN(3),
		}
		if s.OneIn(3) {
			opt.Mismatches, opt.MaxRate = 0, 0.125
		}
		if s.OneIn(3) {
			query, panels[1] = panel, nil
		}
		if s.OneIn(4) {
			opt.Nearest = 1 + s.IntN(5)
		}
		want := matchesByDefinition(panel, query, panels[1] == nil, opt)
		for _, level := range kernel.Levels() {
			for opt.Engine = range Trie + 1 {
				c, err := Compare(panels[0], panels[1], opt)
				require.NoError(t, err)
				c.level = level
				var got []Match
				for m, err := range c.Matches(t.Context()) {
					require.NoError(t, err)
					got = append(got, m)
				}
				require.Equal(t, want, got, "seed %d, %v, %+v: %v", seed, level, opt, c.Summary())
			}
		}
	}
}
