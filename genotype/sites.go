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

// queryCall returns a query's call in the panel's numbers.
func (k *link) queryCall(planes samplePlanes, query int) genofile.Call {
	var call genofile.Call
	if k.fromRow != nil {
		call = k.fromRow.At(query)
	} else if k.from >= 0 {
		call = callOfSymbol[planes.symbol(k.from)]
	}
	if k.numbers == nil {
		return call
	}
	return call.Renumber(k.numbers)
}

// panelCall returns a sample's call at a side link.
func (k *link) panelCall(sample int) genofile.Call {
	if k.row == nil {
		return genofile.Call{}
	}
	return k.row.At(sample)
}

// foreign is the number of an allele that the panel does not have.
const foreign = genofile.MaxAlleles

type place struct {
	chrom string
	pos   int64
}

func placeOf(s *genofile.Site) place { return place{s.Chrom, s.Pos} }

// A linker pairs the sites of a query with those of a panel.
type linker struct {
	*Comparison
	byPlace []int            // the panel's sites that have one, sorted
	byName  map[string][]int // those that may be paired by name
	linked  []bool           // by the panel's site
	// A record that was dropped, or that has other alleles, is not absent.
	recorded map[place]bool
}

// PLINK numbers the human sex chromosomes. In other species those numbers are autosomes, so they are
// only a second guess.
var aliases = map[string]string{"23": "X", "24": "Y", "25": "X", "26": "MT", "X": "23", "Y": "24", "MT": "26"}

// linkToItself needs links only for the sites that are not in the planes.
func (c *Comparison) linkToItself() {
	c.summary.Shared = len(c.panel.data.Sites)
	for _, site := range c.panel.wide {
		row := &c.panel.data.Rows[site]
		c.sideLinks = append(c.sideLinks, link{site: -1, row: row, from: site, fromRow: row})
	}
}

func (c *Comparison) linkToQuery() {
	panel := &c.panel.data
	query := &c.query.data
	l := linker{
		Comparison: c,
		byName:     map[string][]int{},
		linked:     make([]bool, len(panel.Sites)),
		recorded:   map[place]bool{},
	}
	l.indexPanel()
	c.links = make([]link, 0, min(len(panel.Sites), len(query.Sites)))
	for _, s := range slices.Concat(panel.Dropped, query.Dropped) {
		l.recorded[placeOf(&s)] = true
	}

	var onlyInQuery []int
	for from := range query.Sites {
		if !l.linkSite(from) {
			onlyInQuery = append(onlyInQuery, from)
		}
	}
	for _, from := range onlyInQuery {
		l.fillInPanel(from)
	}
	for site, linked := range l.linked {
		if !linked {
			l.fillInQuery(site)
		}
	}
}

// fillInPanel links a site of the query that the panel has no record for, if its calls are known even so.
func (l *linker) fillInPanel(from int) {
	if row, ok := l.referenceAt(l.panel, &l.query.data.Sites[from]); ok {
		l.add(link{site: -1, row: row, from: from})
	} else {
		l.skip("only in the query")
	}
}

// fillInQuery does the same for a site of the panel.
func (l *linker) fillInQuery(site int) {
	s := &l.panel.data.Sites[site]
	if row, ok := l.referenceAt(l.query, s); ok {
		l.add(link{site: site, from: -1, fromRow: row})
	} else if s.Chrom == "" || !l.recorded[placeOf(s)] {
		l.skip("only in the panel")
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
	slices.SortFunc(l.byPlace, func(i, j int) int {
		return cmp.Or(genofile.ComparePlaces(&sites[i], &sites[j]), i-j)
	})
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
		k.row = &l.panel.data.Rows[k.site]
		k.site = -1
	}
	if k.from >= 0 && l.query.data.Rows[k.from].Wide != nil {
		k.fromRow = &l.query.data.Rows[k.from]
	}
	l.summary.Shared++
	if k.site >= 0 {
		l.links = append(l.links, k)
	} else {
		l.sideLinks = append(l.sideLinks, k)
	}
}

// referenceAt reports whether a file that has no record for a site says that its samples have the
// reference there: those that a block calls, or all.
func (l *linker) referenceAt(p *Panel, s *genofile.Site) (row *genofile.Row, ok bool) {
	if s.Chrom == "" || l.recorded[placeOf(s)] {
		return nil, false
	}
	blocks := p.data.Blocks
	i := sort.Search(len(blocks), func(i int) bool {
		return cmp.Or(strings.Compare(blocks[i].Chrom, s.Chrom), cmp.Compare(blocks[i].End, s.Pos)) >= 0
	})
	if i < len(blocks) && blocks[i].Chrom == s.Chrom && blocks[i].Start <= s.Pos {
		return &blocks[i].Row, true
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
		numbers, reason = l.translate(s.Alleles, l.panel.data.Sites[site].Alleles)
		if reason == "" {
			l.linked[site] = true
			l.add(link{site: site, from: from, numbers: numbers})
			return true
		}
		l.recorded[placeOf(&l.panel.data.Sites[site])] = true
	}
	if len(sites) > 0 {
		l.skip(reason)
	}
	return len(sites) > 0
}
