package genotype

import (
	"cmp"
	"slices"
	"sort"

	"github.com/approx/approx/genotype/internal/genofile"
)

// A link says how a query's calls at one site are held against the panel's.
type link struct {
	site int           // the panel's, if its calls are in the planes, or else -1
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

// Why a site is not compared.
const (
	onlyInQuery   = "only in the query"
	onlyInPanel   = "only in the panel"
	thereTwice    = "there twice"
	notOnAutosome = "not on an autosome"
)

func (c *Comparison) skip(reason string) { c.summary.Skipped[reason]++ }

// linkToItself needs links only for the sites that are not in the planes.
func (c *Comparison) linkToItself() {
	data := &c.panel.data
	numbering := genofile.Human
	if c.opt.Parent {
		numbering = genofile.NumberingOf(data)
	}
	c.usable = make([]uint64, c.panel.words)
	for site := range data.Sites {
		row := &data.Rows[site]
		switch {
		case c.opt.Parent && !numbering.IsAutosome(data.Sites[site].Chrom):
			c.skip(notOnAutosome)
			continue
		case row.Wide != nil:
			c.sideLinks = append(c.sideLinks, link{site: -1, row: row, from: site, fromRow: row})
		default:
			c.usable[site/64] |= 1 << (site % 64)
		}
		c.summary.Shared++
	}
}

// A linker pairs the sites of a query with those of a panel. First it pairs the records that both have,
// and then those of one with what the other says of their places.
type linker struct {
	*Comparison
	translator
	numbering genofile.Numbering
	byPlace   []int     // the panel's sites that have one, sorted
	byName    nameIndex // those that may be paired by name
	linked    []bool    // by the panel's site

	// A record that was dropped, or that has other alleles, is not absent.
	recorded placeSet
	guessed  int // sites filled in with a reference that is only provisional
}

func (c *Comparison) linkToQuery() {
	panel := &c.panel.data
	query := &c.query.data
	l := linker{
		Comparison: c,
		translator: translator{ours: query.Coding, theirs: panel.Coding, allowFlip: c.opt.AllowFlip},
		numbering:  genofile.NumberingOf(panel, query),
		linked:     make([]bool, len(panel.Sites)),
		recorded:   placeSet{},
	}
	l.indexPanel()
	l.recorded.addAll(panel.Dropped)
	l.recorded.addAll(query.Dropped)
	c.links = make([]link, 0, min(len(panel.Sites), len(query.Sites)))

	var unpaired []int
	for from := range query.Sites {
		if !l.linkSite(from) {
			unpaired = append(unpaired, from)
		}
	}
	l.countMovedSites(unpaired)
	for _, from := range unpaired {
		l.fillInPanel(from)
	}
	for site, linked := range l.linked {
		if !linked {
			l.fillInQuery(site)
		}
	}
	if query.Unwanted > 0 {
		c.summary.Skipped[onlyInQuery] += query.Unwanted
	}
	c.warnOfGuessedReference(l.guessed)
}

func (l *linker) indexPanel() {
	sites := l.panel.data.Sites
	hasNoPlace := func(s genofile.Site) bool { return s.Chrom == "" }
	allByName := l.opt.ByID || slices.ContainsFunc(l.query.data.Sites, hasNoPlace)
	l.byName = nameIndex{}
	for i := range sites {
		if sites[i].Chrom != "" && !l.opt.ByID {
			l.byPlace = append(l.byPlace, i)
		}
		if sites[i].Chrom == "" || allByName {
			l.byName.add(&sites[i], i)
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
		return genofile.ComparePlaces(&genofile.Site{Chrom: chrom, Pos: pos}, &l.panel.data.Sites[l.byPlace[i]])
	}
	from, _ := sort.Find(len(l.byPlace), compare)
	to := from
	for to < len(l.byPlace) && compare(to) == 0 {
		to++
	}
	return l.byPlace[from:to:to]
}

// candidates returns the panel's sites that may be a site of the query.
func (l *linker) candidates(s *genofile.Site) []int {
	sites := l.sitesAt(s.Chrom, s.Pos)
	for _, alias := range l.numbering.Aliases(s.Chrom) {
		sites = append(sites, l.sitesAt(alias, s.Pos)...)
	}
	for _, site := range l.byName.find(s) {
		if l.opt.pairsByName(s, &l.panel.data.Sites[site]) {
			sites = append(sites, site)
		}
	}
	return sites
}

// linkSite reports whether the panel has any record for a site of the query.
func (l *linker) linkSite(from int) bool {
	ours := &l.query.data.Sites[from]
	candidates := l.candidates(ours)
	reason := thereTwice
	for _, site := range candidates {
		if l.linked[site] {
			continue
		}
		theirs := &l.panel.data.Sites[site]
		t := l.translate(ours, theirs)
		if t.refusal == "" {
			l.linked[site] = true
			l.addTranslated(link{site: site, from: from, numbers: t.numbers()}, t.flipped)
			return true
		}
		reason = t.refusal
		l.recorded.add(theirs)
	}
	if len(candidates) > 0 {
		l.skip(reason)
	}
	return len(candidates) > 0
}

func (l *linker) addTranslated(k link, flipped bool) {
	ours := &l.query.data.Sites[k.from]
	theirs := &l.panel.data.Sites[k.site]
	if !l.add(k) {
		return
	}
	if flipped {
		l.summary.Flipped++
	}
	bothOrdered := ours.Order != genofile.Unordered && theirs.Order != genofile.Unordered
	if bothOrdered && len(k.numbers) > 0 && k.numbers[0] != 0 {
		l.summary.Swapped++
	}
}

// add takes a link by the sites' numbers, and finds where their calls are. It reports whether it is used.
func (l *linker) add(k link) bool {
	panel := &l.panel.data
	query := &l.query.data
	isAutosomal := func(d *genofile.Data, site int) bool {
		return site < 0 || l.numbering.IsAutosome(d.Sites[site].Chrom)
	}
	if l.opt.Parent && (!isAutosomal(panel, k.site) || !isAutosomal(query, k.from)) {
		l.skip(notOnAutosome)
		return false
	}
	if k.site >= 0 && panel.Rows[k.site].Wide != nil {
		k.row = &panel.Rows[k.site]
		k.site = -1
	}
	if k.from >= 0 && query.Rows[k.from].Wide != nil {
		k.fromRow = &query.Rows[k.from]
	}
	l.summary.Shared++
	if k.site >= 0 {
		l.links = append(l.links, k)
	} else {
		l.sideLinks = append(l.sideLinks, k)
	}
	return true
}

// countMovedSites looks for the sign of another assembly: more sites agree in name than in position.
func (l *linker) countMovedSites(unpaired []int) {
	paired := len(l.query.data.Sites) - len(unpaired)
	if l.opt.ByID || len(unpaired) <= paired {
		return
	}
	names := indexNames(l.panel.data.Sites)
	moved := 0
	for _, from := range unpaired {
		if len(names.find(&l.query.data.Sites[from])) > 0 {
			moved++
		}
	}
	if moved > paired {
		l.moved = moved
	}
}

// fillInPanel links a site of the query that the panel has no record for, if its calls are known even so.
func (l *linker) fillInPanel(from int) {
	s := &l.query.data.Sites[from]
	fill, ok := l.fill(l.panel, s, onlyInQuery)
	if !ok {
		return
	}
	// The panel's calls are all of allele 0, so the reference must have that number, and no other allele.
	numbers := make([]uint8, len(s.Alleles))
	for i, allele := range s.Alleles {
		if allele != fill.allele {
			numbers[i] = uint8(i + 1)
		}
	}
	l.add(link{site: -1, row: fill.row, from: from, numbers: numbers})
}

// fillInQuery does the same for a site of the panel.
func (l *linker) fillInQuery(site int) {
	s := &l.panel.data.Sites[site]
	if l.recorded.has(s, l.numbering) {
		return // the record has been counted as skipped
	}
	if fill, ok := l.fill(l.query, s, onlyInPanel); ok {
		l.add(link{site: site, from: -1, fromRow: fill.row, numbers: numbersIn(s.Alleles, []string{fill.allele})})
	}
}

// fill returns what a file says of the other's site, or else counts the site as skipped.
func (l *linker) fill(p *Panel, s *genofile.Site, lacking string) (_ referenceCalls, ok bool) {
	if l.recorded.has(s, l.numbering) {
		l.skip(lacking)
		return referenceCalls{}, false
	}
	fill, ok := l.opt.referenceCalls(&p.data, p.samples, s, l.numbering)
	switch {
	case !ok:
		l.skip(cmp.Or(fill.refusal, lacking))
	case s.Order == genofile.Provisional:
		l.guessed++
	}
	return fill, ok
}
