package genotype

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/approx/approx/internal/testing/oracle"
)

// A population makes up samples as dosages, at sites of one frequency.
type population struct {
	*oracle.Source
	sites     int
	frequency float64
	table     strings.Builder
}

func newPopulation(sites int, frequency float64, strangers int) *population {
	p := &population{Source: oracle.NewSource(sites), sites: sites, frequency: frequency}
	p.table.WriteString("sample")
	for site := range sites {
		fmt.Fprint(&p.table, ",rs", site)
	}
	for i := range strangers {
		p.add(fmt.Sprint("stranger", i), p.stranger())
	}
	return p
}

func (p *population) stranger() []int {
	dosages := make([]int, p.sites)
	for i := range dosages {
		dosages[i] = int(p.Float64()+p.frequency) + int(p.Float64()+p.frequency)
	}
	return dosages
}

func (p *population) child(mother, father []int) []int {
	dosages := make([]int, p.sites)
	for i := range dosages {
		dosages[i] = (mother[i]+p.IntN(2))/2 + (father[i]+p.IntN(2))/2
	}
	return dosages
}

// add types a sample with three wrong calls in a thousand. The sites that it lacks are missing.
func (p *population) add(name string, dosages []int) {
	p.table.WriteString("\n" + name)
	for _, d := range dosages {
		if p.Float64() < 0.003 {
			d = (d + 1 + p.IntN(2)) % 3
		}
		p.table.Write([]byte{',', byte('0' + d)})
	}
	p.table.WriteString(strings.Repeat(",", p.sites-len(dosages)))
}

func (p *population) open(t *testing.T) *Panel {
	return mustOpen(t, Options{}, writeFiles(t, "p.csv", p.table.String())...)
}

func pairNames(matches []Match) (names []string) {
	for _, m := range matches {
		names = append(names, m.Query+" "+m.Sample)
	}
	return names
}

func TestDuplicatesAmongRareVariants(t *testing.T) {
	t.Parallel()
	p := newPopulation(5000, 0.01, 40)
	p.add("first", p.stranger())
	p.table.WriteString("\nagain" + p.table.String()[strings.LastIndex(p.table.String(), "first")+len("first"):])
	panel := p.open(t)

	fixed, _ := allMatches(t, panel, nil, Options{MaxRate: duplicateBound})
	require.Greater(t, len(fixed), 700, "of 861 pairs")
	fitted, summary := allMatches(t, panel, nil, Options{FitBound: true})
	require.Equal(t, []string{"first again"}, pairNames(fitted))
	require.Contains(t, summary.Bound, "lowered from 0.05")
	require.Empty(t, summary.Warnings)
}

func TestChildFindsExactlyItsParents(t *testing.T) {
	t.Parallel()
	for _, frequency := range []float64{0.1, 0.4} {
		p := newPopulation(4000, frequency, 40)
		mother, father := p.stranger(), p.stranger()
		p.add("mother", mother)
		p.add("father", father)
		p.add("child", p.child(mother, father))
		p.add("poor", p.stranger()[:25]) // with so few calls it has no opposite homozygote with most
		matches, summary := allMatches(t, p.open(t), nil, Options{FitBound: true, Parent: true})
		require.Equal(t, []string{"mother child", "father child"}, pairNames(matches), summary.Bound)
		require.Contains(t, summary.Warnings[0], "cannot match")
	}
}

// Siblings share no allele over some part of the genome, and for a few that is small.
func TestSiblingsLowerTheBoundAndWrongCallsDoNot(t *testing.T) {
	t.Parallel()
	const sites = 4000
	// family has a mother and her child, and pairs with opposite homozygotes at some rates.
	family := func(rates ...float64) (names []string, summary Summary) {
		p := newPopulation(sites, 0.4, 20)
		mother := p.stranger()
		p.add("mother", mother)
		p.add("child", p.child(mother, p.stranger()))
		for i, rate := range rates {
			one := p.stranger()
			other := p.child(one, p.stranger())
			for site, left := 0, int(rate*sites); left > 0; site++ {
				if one[site] != 1 {
					other[site] = 2 - one[site]
					left--
				}
			}
			p.add(fmt.Sprint("a", i), one)
			p.add(fmt.Sprint("b", i), other)
		}
		matches, summary := allMatches(t, p.open(t), nil, Options{FitBound: true, Parent: true})
		return pairNames(matches), summary
	}

	names, summary := family(0.006, 0.011, 0.013)
	require.Equal(t, []string{"mother child"}, names)
	require.Regexp(t, "^the bound is 0.003, lowered from 0.01.*as siblings do", summary.Bound)
	require.Contains(t, summary.Warnings[0], "the 1 pair found may hold no parent at all")

	names, summary = family(0.004, 0.006, 0.011)
	require.Equal(t, []string{"mother child", "a0 b0", "a1 b1"}, names)
	require.Contains(t, summary.Warnings[0], "the rate is over 0.003 in 2 of 3 pairs")
}

func TestUnrelatedRateIsWhatStrangersScore(t *testing.T) {
	t.Parallel()
	panel := newPopulation(600, 0.3, 50).open(t)
	queries := newPopulation(601, 0.3, 10).open(t)
	for _, query := range []*Panel{nil, queries} {
		for _, parent := range []bool{false, true} {
			matches, summary := allMatches(t, panel, query, Options{Nearest: 1000, Parent: parent})
			var total float64
			for _, m := range matches {
				total += m.Rate()
			}
			require.InEpsilon(t, total/float64(len(matches)), summary.Unrelated, 0.04)
		}
	}
}

func TestTooFewSitesToTell(t *testing.T) {
	t.Parallel()
	panel := newPopulation(24, 0.4, 100).open(t)
	matches, summary := allMatches(t, panel, nil, Options{FitBound: true})
	require.Empty(t, matches)
	require.Empty(t, summary.Warnings)

	matches, summary = allMatches(t, panel, nil, Options{FitBound: true, Parent: true})
	require.NotEmpty(t, matches)
	require.Contains(t, summary.Warnings[0], "too few informative sites")
}

func TestDistributionCountsEveryPair(t *testing.T) {
	t.Parallel()
	panel := newPopulation(70, 0.3, 30).open(t)
	matches, _ := allMatches(t, panel, nil, Options{MaxRate: 1})
	var want []int
	for _, m := range matches {
		for len(want) <= m.Mismatches {
			want = append(want, 0)
		}
		want[m.Mismatches]++
	}
	for _, opt := range []Options{{FitBound: true, Engine: Trie}, {Nearest: 2}} {
		c, err := Compare(panel, nil, opt)
		require.NoError(t, err)
		got, err := c.Distribution(t.Context())
		require.NoError(t, err)
		require.Equal(t, Distribution{Pairs: want, Every: 1}, got)
	}
}
