package genotype

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// writeFiles takes pairs of a name and a text, and returns the paths.
func writeFiles(t *testing.T, files ...string) (paths []string) {
	dir := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		paths = append(paths, filepath.Join(dir, file[0]))
		require.NoError(t, os.WriteFile(paths[len(paths)-1], []byte(file[1]), 0o600))
	}
	return paths
}

// vcfOf takes records without QUAL, with blanks between the columns.
func vcfOf(samples string, records ...string) string {
	text := "##fileformat=VCFv4.5\n#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT " + samples + "\n"
	for _, record := range records {
		text += strings.Join(slices.Insert(strings.Fields(record), 5, "."), " ") + "\n"
	}
	return strings.ReplaceAll(text, " ", "\t")
}

func allMatches(t *testing.T, panel, query *Panel, opt Options) (all []Match, _ Summary) {
	c, err := Compare(panel, query, opt)
	require.NoError(t, err)
	for m, err := range c.Matches(t.Context()) {
		require.NoError(t, err)
		all = append(all, m)
	}
	return all, c.Summary()
}

func mustOpen(t *testing.T, opt Options, paths ...string) *Panel {
	p, err := OpenAll(paths, ReadOptions{}, opt)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, p.Close()) })
	return p
}

// Each case holds a panel against a query of one sample, X. It must give the same however the two are
// brought together: read whole or for the panel, either way round, saved, or merged into one panel.
func TestWhatIsCompared(t *testing.T) {
	t.Parallel()
	// Y is AA at 1:10 and CT at 1:20, and A1 is A and T.
	plink := []string{"p.bed", "\x6c\x1b\x01\x00\x02", "p.bim", "1 a 0 10 A G\n1 b 0 20 T C\n", "p.fam", "f Y\n"}
	ped := func(sites string) []string { return []string{"p.ped", "f Y 0 0 1 -9 A G C C\n", "p.map", sites} }
	vcf := func(records ...string) []string { return []string{"p.vcf", vcfOf("Y", records...)} }
	const het, hetToo = "1 20 . C T . . GT 0/1", "1 20 b C T . . GT 1|0"
	absent := Options{AbsentIsRef: true}

	for name, c := range map[string]struct {
		panel                []string
		query                []string
		opt                  Options
		mismatches, compared int
	}{
		"no reference in PLINK":   {plink, []string{het}, absent, 0, 1},
		"A1 is the reference":     {plink, []string{het}, Options{AbsentIsRef: true, RefAllele: RefA1}, 0, 2},
		"A2 is the reference":     {plink, []string{het}, Options{AbsentIsRef: true, RefAllele: RefA2}, 1, 2},
		"a block against PLINK":   {plink, []string{"1 5 . T <*> . END=15 GT 0/0", het}, Options{}, 0, 1},
		"a block names its first": {plink, []string{"1 10 . A <NON_REF> . . GT 0/0", het}, Options{}, 0, 2},
		"XY is X":                 {ped("XY a 0 7\n1 b 0 5\n"), []string{"chrX 7 . A G . . GT 0/1"}, Options{}, 0, 1},
		"25 is X":                 {ped("25 a 0 7\n1 b 0 5\n"), []string{"chrX 7 . A G . . GT 0/1"}, Options{}, 0, 1},
		"26 is MT":                {ped("1 a 0 7\n26 b 0 5\n"), []string{"chrM 5 . C G . . GT 1"}, Options{}, 1, 1},
		"23 of a cow is not X": {
			ped("23 a 0 7\n29 b 0 5\n"), []string{"X 7 . A G . . GT 0/0", "29 5 . C T . . GT 0/0"}, Options{}, 0, 1,
		},
		"a block on X covers 23": {
			vcf("23 10 . A G . . GT 1/1"), []string{"X 5 . T <*> . END=15 GT 0/0"}, Options{}, 1, 1,
		},
		"a parent's X": {
			vcf("X 9 . A G . . GT 0", "24 9 . A G . . GT 0", het),
			[]string{"X 9 . A G . . GT 1", "24 9 . A G . . GT 1", het}, Options{Parent: true}, 0, 1,
		},
		"a cow's 24": {
			vcf("24 9 . A G . . GT 0/0", "29 1 . A G . . GT 0/0"), []string{"24 9 . A G . . GT 1/1"},
			Options{Parent: true}, 1, 1,
		},
		"LEN": {
			vcf("1 109 . A G . . GT 1/1", "1 110 . A G . . GT 1/1"), []string{"1 100 . T <*> . . GT:LEN 0/0:10"},
			Options{}, 1, 1,
		},
		"a filtered block": {
			vcf("1 10 . A G . . GT 1/1", het), []string{"1 5 . T <*> Low END=15 GT 0/0", het}, absent, 0, 1,
		},
		"a block without reads": {
			vcf("1 10 . A G . . GT 1/1", het), []string{"1 5 . T <*> . END=15 GT:DP 0/0:0", het}, absent, 0, 1,
		},
		"a filtered record": {
			vcf("1 10 . A G . . GT 1/1", het), []string{"1 10 . A G Low . GT 1/1", het}, absent, 0, 1,
		},
		"inside a longer change": {
			vcf("1 9 . C T . . GT 1/1", "1 10 . A G . . GT 1/1", het), []string{"1 9 . CA TG . . GT 1/1", het},
			absent, 0, 1,
		},
		"an insertion is no deletion": {
			vcf("1 10 . AT A . . GT 0/0", het), []string{"1 10 . A AT . . GT 0/0", het}, Options{}, 0, 1,
		},
		"absent from the panel": {vcf(het), []string{"1 10 . A G . . GT 0/1", het}, absent, 1, 2},
		"a list of names":       {vcf("1 99 a;B C T . . GT 0/1"), []string{hetToo}, Options{ByID: true}, 0, 1},
		"names before positions": {
			vcf("1 20 a C T . . GT 1/1", "2 7 b C T . . GT 0/1"), []string{hetToo}, Options{ByID: true}, 0, 1,
		},
	} {
		opt := c.opt
		opt.MaxRate = 1
		opt.MinOverlap = 1
		panelPath := writeFiles(t, c.panel...)[0]
		queryPath := writeFiles(t, "q.vcf", vcfOf("X", c.query...))[0]
		check := func(how string, panel, query *Panel) {
			all, summary := allMatches(t, panel, query, opt)
			require.Len(t, all, 1, "%s, %s: %v", name, how, summary)
			got := [2]int{all[0].Mismatches, all[0].Compared}
			require.Equal(t, [2]int{c.mismatches, c.compared}, got, "%s, %s: %v", name, how, summary)
		}
		panel := mustOpen(t, opt, panelPath)
		query := mustOpen(t, opt, queryPath)
		check("whole", panel, query)
		check("turned round", query, panel)
		check("merged", mustOpen(t, opt, panelPath, queryPath), nil)
		check("merged the other way", mustOpen(t, opt, queryPath, panelPath), nil)

		filtered, err := OpenQueries(panel, []string{queryPath}, ReadOptions{}, opt)
		require.NoError(t, err)
		check("for the panel", panel, filtered[0])

		require.NoError(t, panel.Save(panelPath+".saved"))
		require.NoError(t, query.Save(queryPath+".saved"))
		check("saved", mustOpen(t, opt, panelPath+".saved"), mustOpen(t, opt, queryPath+".saved"))
	}
}

func TestQueryKeepsOnlyThePanelsSites(t *testing.T) {
	t.Parallel()
	var records []string
	for pos := 100; pos < 100_000; pos += 100 {
		records = append(records,
			fmt.Sprintf("1 %d . AT A . . GT 0/1", pos),
			fmt.Sprintf("1 %d . A G Low . GT 0/1", pos+2),
			fmt.Sprintf("1 %d . A <NON_REF> . END=%d GT 0/0", pos+3, pos+99))
	}
	paths := writeFiles(t,
		"p.vcf", vcfOf("Y", "1 500 . AT A . . GT 0/1", "1 750 . C T . . GT 0/0"),
		"q.vcf", vcfOf("X", records...))
	panel := mustOpen(t, Options{}, paths[0])
	queries, err := OpenQueries(panel, paths[1:], ReadOptions{}, Options{})
	require.NoError(t, err)
	require.Len(t, queries[0].data.Sites, 1)
	require.Len(t, queries[0].data.Blocks, 1)
	require.Empty(t, queries[0].data.Dropped)

	matches, summary := allMatches(t, panel, queries[0], Options{})
	require.Equal(t, []Match{{"X", "Y", 0, 2}}, matches)
	_, whole := allMatches(t, panel, mustOpen(t, Options{}, paths[1]), Options{})
	require.Equal(t, whole.String(), summary.String())
}

// piece returns some samples at some sites.
func (c cohort) piece(firstSample, endSample, firstSite, endSite int) cohort {
	piece := cohort{names: c.names[firstSample:endSample], alleles: c.alleles[firstSite:endSite]}
	piece.offset = firstSite
	piece.isBiallelic = c.isBiallelic
	for _, calls := range c.calls[firstSample:endSample] {
		piece.calls = append(piece.calls, calls[firstSite:endSite])
	}
	return piece
}

func TestPiecesMakeTheWhole(t *testing.T) {
	t.Parallel()
	for seed := range oracle.Scale(30, 300) {
		s := oracle.NewSource(seed)
		alleles := randomAlleles(s, 2+s.IntN(80), seed%2 == 0)
		whole := randomCohort(s, "p", 2+s.IntN(20), alleles, nil)
		samples := []int{0, 1 + s.IntN(len(whole.names)), len(whole.names)}
		sites := []int{0, 1 + s.IntN(len(alleles)), len(alleles)}
		var paths []string
		for _, i := range []int{0, 1} {
			for _, j := range s.Perm(2) {
				if samples[i] < samples[i+1] && sites[j] < sites[j+1] {
					paths = append(paths, whole.piece(samples[i], samples[i+1], sites[j], sites[j+1]).write(t, s))
				}
			}
		}
		opt := Options{MaxRate: 1, MinOverlap: 1, Parent: s.OneIn(3)}
		panel := mustOpen(t, opt, paths...)
		got, _ := allMatches(t, panel, nil, opt)
		require.Equal(t, matchesByDefinition(whole, whole, true, opt), got, "seed %d", seed)

		queries, err := OpenQueries(panel, paths, ReadOptions{}, opt)
		require.NoError(t, err)
		got = nil
		for _, query := range queries {
			matches, _ := allMatches(t, panel, query, opt)
			got = append(got, matches...)
			require.NoError(t, query.Close())
		}
		require.Equal(t, matchesByDefinition(whole, whole, false, opt), got, "seed %d", seed)
	}
}

func TestOneNameInSeveralFiles(t *testing.T) {
	t.Parallel()
	paths := writeFiles(t,
		"a.vcf", vcfOf("S", "1 1 . A G . . GT 0/1"),
		"b.vcf", vcfOf("S", "2 1 . A G . . GT 0/1"),
		"c.vcf", vcfOf("S", "1 1 . A G . . GT 1/1"),
		"d.vcf", vcfOf("S", "1 1 . A <*> . END=9 GT 0/0"),
		"e.csv", "id,rs1\nS,0\n")
	require.Equal(t, 1, mustOpen(t, Options{}, paths[0], paths[1]).Len())
	require.Equal(t, 2, mustOpen(t, Options{}, paths[0], paths[3]).Len(), "a block covers the site")

	matches, _ := allMatches(t, mustOpen(t, Options{}, paths[0], paths[2]), nil, Options{Mismatches: 1})
	require.Equal(t, []Match{{"S (" + paths[0] + ")", "S (" + paths[2] + ")", 1, 1}}, matches)

	_, err := OpenAll([]string{paths[0], paths[4]}, ReadOptions{}, Options{})
	require.ErrorContains(t, err, "e.csv: its calls are numbers")
}

// The blocks of each sample outlast merging and saving.
func TestPanelOfGenomes(t *testing.T) {
	t.Parallel()
	paths := writeFiles(t,
		"a.vcf", vcfOf("A", "1 1 . A <*> . END=100 GT 0/0"),
		"b.vcf", vcfOf("B", "1 10 . A <*> . END=19 GT 0/0", "1 20 . C T . . GT 0/1"),
		"q.vcf", vcfOf("Q", "1 15 . A G . . GT 0/0", "1 20 . C T . . GT 0/1", "1 50 . A G . . GT 1/1"))
	require.NoError(t, mustOpen(t, Options{}, paths[:2]...).Save(paths[0]+".saved"))
	saved := mustOpen(t, Options{}, paths[0]+".saved")
	matches, _ := allMatches(t, saved, mustOpen(t, Options{}, paths[2]), Options{MaxRate: 1})
	require.Equal(t, []Match{{"Q", "B", 0, 2}, {"Q", "A", 2, 3}}, matches)
}

// Each was saved from saved.vcf by the first release of its version, and is never written again.
func TestEveryVersionOpens(t *testing.T) {
	t.Parallel()
	saved, err := filepath.Glob("testdata/formats/v*.panel")
	require.NoError(t, err)
	require.Len(t, saved, int(format.Version))
	queryPath := writeFiles(t, "q.vcf", vcfOf("Q",
		"X 5 . A G . . GT 0/1", "1 10 . C G,T . . GT 1/2", "1 25 . A G . . GT 0/0", "1 30 . G A . . GT 1/1"))[0]
	opt := Options{MaxRate: 1, AbsentIsRef: true, Engine: Trie}
	for _, path := range append(saved, "testdata/formats/saved.vcf") {
		panel := mustOpen(t, opt, path)
		again := filepath.Join(t.TempDir(), "again")
		require.NoError(t, panel.Save(again))
		for _, p := range []*Panel{panel, mustOpen(t, opt, again)} {
			matches, _ := allMatches(t, p, mustOpen(t, opt, queryPath), opt)
			require.Equal(t, []Match{{"Q", "a", 0, 3}, {"Q", "b", 2, 2}}, matches, path)
		}
	}
}

func TestVariantsOnlyIsSeenInThePartThatIsNotKept(t *testing.T) {
	t.Parallel()
	for call, want := range map[string]bool{"0/1": true, "0/0": false} {
		records := []string{"1 1 . A G . . GT 0/1"}
		panel := mustOpen(t, Options{}, writeFiles(t, "p.vcf", vcfOf("Y", records...))...)
		for pos := 2; pos < 30; pos++ {
			records = append(records, fmt.Sprintf("1 %d . A G . . GT %s", pos, call))
		}
		queries, err := OpenQueries(panel, writeFiles(t, "q.vcf", vcfOf("X", records...)), ReadOptions{}, Options{})
		require.NoError(t, err)
		_, summary := allMatches(t, panel, queries[0], Options{})
		require.Equal(t, want, strings.Contains(fmt.Sprint(summary.Warnings), "--absent-is-ref"))
	}
}

func TestAnAlleleListedTwiceIsOne(t *testing.T) {
	t.Parallel()
	paths := writeFiles(t,
		"p.bed", "\x6c\x1b\x01\x03", "p.bim", "1 a 0 10 G G\n", "p.fam", "f Y\n",
		"q.traw", "CHR SNP POS COUNTED ALT X\n1 a 10 G G 2\n")
	matches, _ := allMatches(t, mustOpen(t, Options{}, paths[0]), mustOpen(t, Options{}, paths[3]), Options{})
	require.Equal(t, []Match{{"X", "Y", 0, 1}}, matches)
}

func TestSitesWithTheMostAllelesAreMerged(t *testing.T) {
	t.Parallel()
	var alternatives []string
	for n := range 253 {
		alternatives = append(alternatives, "A"+strings.Repeat("C", n+1))
	}
	record := "1 1 . A " + strings.Join(alternatives, ",") + " . . GT 0/253"
	paths := writeFiles(t, "a.vcf", vcfOf("A", record), "b.vcf", vcfOf("B", record))
	matches, _ := allMatches(t, mustOpen(t, Options{}, paths...), nil, Options{})
	require.Equal(t, []Match{{"A", "B", 0, 1}}, matches)

	_, summary := allMatches(t, mustOpen(t, Options{}, paths[0]), nil, Options{})
	require.Contains(t, summary.Warnings[0], "a.vcf has only one sample")
}
