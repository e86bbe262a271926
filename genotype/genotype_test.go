package genotype

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/testing/oracle"
)

// A cohort has each call as two sorted bases, or "" if it is missing.
type cohort struct {
	names   []string
	alleles []string // by site
	calls   [][]string
}

func sorted(call string) string { return string(slices.Sorted(slices.Values([]byte(call)))) }

func randomCohort(s *oracle.Source, prefix string, n int, alleles []string, relatives [][]string) cohort {
	c := cohort{alleles: alleles}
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
		turn := s.IntN(len(bases))
		bases = bases[turn:] + bases[:turn]
		groups := []string{bases[1:]}
		if s.OneIn(2) {
			groups = strings.Split(bases[1:], "")
		}
		for _, alts := range groups {
			record := fmt.Sprintf("%s1\t%d\trs%d\t%c\t%s\t.\tPASS\t.\tGT",
				oracle.Pick(s, "", "chr"), site+1, site, bases[0], strings.Join(strings.Split(alts, ""), ","))
			for _, calls := range c.calls {
				if call := calls[site]; call == "" {
					record += oracle.Pick(s, "\t./.", "\t.", "\t0/.")
				} else {
					record += fmt.Sprintf("\t%d%s%d",
						strings.IndexByte(alts, call[1])+1, oracle.Pick(s, "/", "|"), strings.IndexByte(alts, call[0])+1)
				}
			}
			records = append(records, record+"\n")
		}
	}
	s.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
	return "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t" +
		strings.Join(c.names, "\t") + "\n" + strings.Join(records, "")
}

// save writes the cohort in a random format that can hold it.
func (c cohort) save(t *testing.T, s *oracle.Source) *Panel {
	base := filepath.Join(t.TempDir(), "f")
	files, path := map[string]string{}, ".vcf"
	switch biallelic := len(strings.Join(c.alleles, "")) == 2*len(c.alleles); {
	case biallelic && s.OneIn(3):
		path, files[".bed"] = ".bed", "\x6c\x1b\x01"
		for site, bases := range c.alleles {
			files[".bim"] += fmt.Sprintf("1 rs%d 0 %d %c %c\n", site, site+1, bases[0], bases[1])
			row := make([]byte, (len(c.names)+3)/4)
			for i, calls := range c.calls {
				codes := map[string]byte{"": 1, sorted(bases): 2, bases[1:] + bases[1:]: 3}
				row[i/4] |= codes[calls[site]] << (i % 4 * 2)
			}
			files[".bed"] += string(row)
		}
		files[".fam"] = "f " + strings.Join(c.names, "\nf ")
	case biallelic && s.OneIn(2):
		path, files[".csv"] = oracle.Pick(s, ".csv", ".ped"), "id"
		for site := range c.alleles {
			files[".csv"] += fmt.Sprint(",rs", site)
			files[".map"] += fmt.Sprintf("1 rs%d 0 %d\n", site, site+1)
		}
		for i, calls := range c.calls {
			files[".csv"] += "\n" + c.names[i] + "," + strings.Join(calls, ",")
			files[".ped"] += "\nf " + c.names[i] + " 0 0 0 0"
			for _, call := range calls {
				files[".ped"] += " " + strings.Join(strings.Split(cmp.Or(call, "00"), ""), " ")
			}
		}
	default:
		files[".vcf"] = c.vcf(s)
	}
	for extension, text := range files {
		require.NoError(t, os.WriteFile(base+extension, []byte(text), 0o600))
	}
	p, err := Open(base+path, ReadOptions{})
	require.NoError(t, err)
	if s.OneIn(3) {
		require.NoError(t, p.Save(base))
		p, err = Open(base, ReadOptions{})
		require.NoError(t, err)
	}
	t.Cleanup(func() { require.NoError(t, p.Close()) })
	return p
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
			if (!pairs || j > i) && m.Compared >= opt.MinOverlap && within {
				all = append(all, m)
			}
		}
		if !pairs {
			slices.SortStableFunc(all[first:], func(a, b Match) int {
				return cmp.Or(cmp.Compare(a.Rate(), b.Rate()), b.Compared-a.Compared)
			})
		}
	}
	return all
}

func TestEnginesAndFormatsAgainstDefinition(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(40, 400) {
		s := oracle.NewSource(seed)
		alleles := make([]string, 1+s.IntN(oracle.Pick(s, 4, 70, 300)))
		for i := range alleles {
			alleles[i] = oracle.Pick(s, "AG", "CT", "TA", "GC", "ACG"[:2+seed%2], "TGCA"[:2+seed%2*2])
		}
		panel := randomCohort(s, "p", 1+s.IntN(oracle.Pick(s, 10, 200)), alleles, nil)
		query := randomCohort(s, "q", 1+s.IntN(10), alleles, panel.calls)
		panels := [2]*Panel{panel.save(t, s), query.save(t, s)}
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
