package genotype

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/approx/approx/internal/genofile"
)

// A link says how a query's calls at one site are held against the panel's.
type link struct {
	site int           // the panel's, if its calls are in the planes
	row  *genofile.Row // otherwise its calls, or nil if they are all the reference

	from    int           // the query's site, or -1
	fromRow *genofile.Row // its calls if they are not in the planes; with neither, all are the reference
	numbers []uint8       // the panel's number for each of the query's alleles; nil if they are the same
}

// foreign is the number of an allele that the panel does not have.
const foreign = genofile.MaxAlleles

type place struct {
	chrom string
	pos   int64
}

// A linker pairs the sites of a query with those of a panel.
type linker struct {
	*Comparison
	byPlace map[place][]int
	byName  map[string][]int
	linked  []bool // by the panel's site
	seen    map[place]bool
}

// PLINK numbers the human sex chromosomes. In other species those numbers are autosomes, so they are only a second guess.
var aliases = map[string]string{"23": "X", "24": "Y", "25": "X", "26": "MT", "X": "23", "Y": "24", "MT": "26"}

func (c *Comparison) link() {
	l := linker{c, map[place][]int{}, map[string][]int{}, make([]bool, len(c.panel.data.Sites)), map[place]bool{}}
	for i, s := range c.panel.data.Sites {
		if s.Chrom != "" {
			l.byPlace[place{s.Chrom, s.Pos}] = append(l.byPlace[place{s.Chrom, s.Pos}], i)
		}
		if name := strings.ToUpper(s.Name); name != "" {
			l.byName[name] = append(l.byName[name], i)
		}
	}
	// A record that was dropped, or that has other alleles, is not absent.
	for _, s := range slices.Concat(c.panel.data.Dropped, c.query.data.Dropped) {
		l.seen[place{s.Chrom, s.Pos}] = true
	}
	var unmatched []int
	for from := range c.query.data.Sites {
		if !l.linkSite(from) {
			unmatched = append(unmatched, from)
		}
	}
	for _, from := range unmatched {
		if row, ok := l.referenceAt(c.panel, &c.query.data.Sites[from]); ok {
			l.add(link{site: -1, row: row, from: from})
		} else {
			c.skip("only in the query")
		}
	}
	for site := range c.panel.data.Sites {
		if l.linked[site] {
			continue
		}
		if row, ok := l.referenceAt(c.query, &c.panel.data.Sites[site]); ok {
			l.add(link{site: site, from: -1, fromRow: row})
		} else if !l.seen[place{c.panel.data.Sites[site].Chrom, c.panel.data.Sites[site].Pos}] || c.panel.data.Sites[site].Chrom == "" {
			c.skip("only in the panel")
		}
	}
}

func (c *Comparison) skip(reason string) { c.summary.Skipped[reason]++ }

func (l *linker) add(k link) {
	if k.site >= 0 && l.panel.data.Rows[k.site].Wide != nil {
		k.site, k.row = -1, &l.panel.data.Rows[k.site]
	}
	if k.from >= 0 && l.query.data.Rows[k.from].Wide != nil {
		k.fromRow = &l.query.data.Rows[k.from]
	}
	if l.summary.Shared++; k.site >= 0 {
		l.links = append(l.links, k)
	} else {
		l.sideLinks = append(l.sideLinks, k)
	}
}

// referenceAt reports whether a file that has no record for a site says that its samples have the
// reference there: those that a block calls, or all.
func (l *linker) referenceAt(p *Panel, s *genofile.Site) (row *genofile.Row, ok bool) {
	if s.Chrom == "" || l.seen[place{s.Chrom, s.Pos}] {
		return nil, false
	}
	i := sort.Search(len(p.data.Blocks), func(i int) bool {
		return cmp.Or(strings.Compare(p.data.Blocks[i].Chrom, s.Chrom), cmp.Compare(p.data.Blocks[i].End, s.Pos)) >= 0
	})
	if i < len(p.data.Blocks) && p.data.Blocks[i].Chrom == s.Chrom && p.data.Blocks[i].Start <= s.Pos {
		return &p.data.Blocks[i].Row, true
	}
	return nil, l.opt.AbsentIsRef && p.data.IsVCF
}

// linkSite reports whether the panel has anything at a site of the query.
func (l *linker) linkSite(from int) bool {
	s := &l.query.data.Sites[from]
	sites := l.byPlace[place{s.Chrom, s.Pos}]
	if sites == nil {
		sites = l.byPlace[place{aliases[s.Chrom], s.Pos}]
	}
	for _, site := range l.byName[strings.ToUpper(s.Name)] {
		if s.Chrom == "" || l.panel.data.Sites[site].Chrom == "" {
			sites = append(sites[:len(sites):len(sites)], site)
		}
	}
	reason := "there twice"
	for _, site := range sites {
		if l.linked[site] {
			continue
		}
		var numbers []uint8
		if numbers, reason = l.translate(s.Alleles, l.panel.data.Sites[site].Alleles); reason == "" {
			l.linked[site] = true
			l.add(link{site: site, from: from, numbers: numbers})
			return true
		}
		l.seen[place{l.panel.data.Sites[site].Chrom, l.panel.data.Sites[site].Pos}] = true
	}
	if len(sites) > 0 {
		l.skip(reason)
	}
	return len(sites) > 0
}

var complement = map[string]string{"A": "T", "C": "G", "G": "C", "T": "A"}

// translate returns the panel's numbers for the query's alleles, or why the two are not one site.
func (l *linker) translate(ours, theirs []string) (numbers []uint8, reason string) {
	ours, theirs = asDosages(l.query.data.Coding, l.panel.data.Coding, ours), asDosages(l.panel.data.Coding, l.query.data.Coding, theirs)
	if l.query.data.Coding != l.panel.data.Coding && (l.query.data.Coding == genofile.Letters || l.panel.data.Coding == genofile.Letters) &&
		slices.ContainsFunc(slices.Concat(ours, theirs), func(a string) bool { return !slices.Contains([]string{"", "A", "B", "0", "1"}, a) }) {
		return nil, "with A and B calls against bases"
	}
	both := slices.Concat(ours, theirs)
	if l.opt.AllowFlip && len(ours) <= 2 && (isPalindrome(ours) || isPalindrome(theirs)) && !slices.Contains(both, "B") {
		return nil, "with alleles that do not show the strand"
	}
	if slices.Equal(ours, theirs) {
		return nil, ""
	}
	// One allele seen on each side could be a mismatch or the other strand.
	if l.opt.AllowFlip && isPalindrome(slices.Compact(slices.Clone(both))) {
		return nil, "with alleles that do not show the strand"
	}
	if !compatible(ours, theirs) {
		flipped := make([]string, len(ours))
		for i, a := range ours {
			flipped[i] = cmp.Or(complement[a], a)
		}
		if !compatible(flipped, theirs) {
			return nil, "with other alleles"
		}
		if !l.opt.AllowFlip {
			return nil, "on the other strand (see --allow-flip)"
		}
		ours, l.summary.Flipped = flipped, l.summary.Flipped+1
	}
	for _, a := range ours {
		if i := slices.Index(theirs, a); i >= 0 {
			numbers = append(numbers, uint8(i))
		} else {
			numbers = append(numbers, foreign)
		}
	}
	if len(numbers) > 0 && numbers[0] != 0 && l.query.data.Coding == genofile.Bases {
		l.summary.Swapped++
	}
	return numbers, ""
}

// asDosages renames the alleles of one file for a comparison with another that only counts them:
// 1 is B, or else the first alternative.
func asDosages(own, other genofile.Coding, alleles []string) []string {
	if other != genofile.Dosages || own == genofile.Dosages {
		return alleles
	}
	names := make([]string, len(alleles))
	for i, a := range alleles {
		if names[i] = strconv.Itoa(i); own == genofile.Letters {
			names[i] = map[string]string{"A": "0", "B": "1"}[a]
		}
	}
	return names
}

func isPalindrome(alleles []string) bool {
	return len(alleles) == 2 && alleles[1] != "" && complement[alleles[0]] == alleles[1]
}

// compatible reports whether two lists of alleles can be of one site. A file may list only those it has seen.
func compatible(a, b []string) bool {
	named := func(alleles []string) []string {
		return slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(alleles), func(s string) bool { return s == "" }))))
	}
	a, b = named(a), named(b)
	union := len(named(slices.Concat(a, b)))
	return union <= max(2, len(a), len(b)) || len(a)+len(b)-union >= 2
}
