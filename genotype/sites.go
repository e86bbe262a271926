package genotype

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/approx/approx/genotype/internal/genofile"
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
	byPlace []int            // the panel's sites that have one, sorted
	byName  map[string][]int // those that may be paired by name
	linked  []bool           // by the panel's site
	seen    map[place]bool
}

// PLINK numbers the human sex chromosomes. In other species those numbers are autosomes, so they are only a second guess.
var aliases = map[string]string{"23": "X", "24": "Y", "25": "X", "26": "MT", "X": "23", "Y": "24", "MT": "26"}

func (c *Comparison) link() {
	l := linker{c, nil, map[string][]int{}, make([]bool, len(c.panel.data.Sites)), map[place]bool{}}
	l.indexPanel()
	c.links = make([]link, 0, min(len(c.panel.data.Sites), len(c.query.data.Sites)))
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

func (l *linker) indexPanel() {
	sites := l.panel.data.Sites
	asksByName := slices.ContainsFunc(l.query.data.Sites, func(s genofile.Site) bool { return s.Chrom == "" })
	for i, s := range sites {
		if s.Chrom != "" {
			l.byPlace = append(l.byPlace, i)
		}
		if s.Name != "" && (asksByName || s.Chrom == "") {
			name := strings.ToUpper(s.Name)
			l.byName[name] = append(l.byName[name], i)
		}
	}
	slices.SortFunc(l.byPlace, func(i, j int) int { return cmp.Or(genofile.ComparePlaces(&sites[i], &sites[j]), i-j) })
}

// sitesAt returns those of the panel. Files are mostly in order, so a binary search stays in the cache,
// which a map of millions of places does not.
func (l *linker) sitesAt(chrom string, pos int64) []int {
	compare := func(i int) int {
		return genofile.ComparePlaces(&l.panel.data.Sites[l.byPlace[i]], &genofile.Site{Chrom: chrom, Pos: pos})
	}
	from, _ := sort.Find(len(l.byPlace), func(i int) int { return -compare(i) })
	to := from
	for to < len(l.byPlace) && compare(to) == 0 {
		to++
	}
	return l.byPlace[from:to:to]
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
	sites := l.sitesAt(s.Chrom, s.Pos)
	if alias, ok := aliases[s.Chrom]; ok && len(sites) == 0 {
		sites = l.sitesAt(alias, s.Pos)
	}
	for _, site := range l.byName[strings.ToUpper(s.Name)] {
		if s.Chrom == "" || l.panel.data.Sites[site].Chrom == "" {
			sites = append(sites, site)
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
