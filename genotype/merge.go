package genotype

import (
	"fmt"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// A merger makes one panel of several files. It takes them one at a time, so that memory goes by the sites
// of the panel, and not by those of all files. A sample is missing at a site that none of its files has.
type merger struct {
	opt    Options
	merged genofile.Data
	parts  []*part

	byPlace map[place][]int
	byName  nameIndex

	samplesByName map[string][]int
	partsOf       [][]*part // by sample
	growth        memory.Growth
}

// A part is what is kept of a file once its calls have been merged.
type part struct {
	path     string
	samples  []int         // its samples' numbers in the panel
	sites    bitset.BitSet // those of the panel that it has
	dropped  placeSet
	rest     genofile.Data  // its blocks, and whether it is a VCF
	overlaps map[*part]bool // what overlap has found so far
	filled   int            // the other files' sites at which it has the reference
	moved    int            // its new sites that have the name of an older one
}

func newMerger(opt Options) *merger {
	m := &merger{opt: opt, byPlace: map[place][]int{}, byName: nameIndex{}, samplesByName: map[string][]int{}}
	m.merged.IsVCF = true
	return m
}

var codingNames = [...]string{genofile.Bases: "bases", genofile.Dosages: "numbers", genofile.Letters: "A and B"}

// add takes a file's data over.
func (m *merger) add(f file) error {
	if len(m.parts) > 0 && f.Coding != m.merged.Coding {
		return decode.Blame(f.path, fmt.Errorf(
			"its calls are %s, and those of %s %s, so they make no panel together; geno match compares them",
			codingNames[f.Coding], decode.Name(m.parts[0].path), codingNames[m.merged.Coding]))
	}
	// A sample or a site goes into several maps and lists, and a call may be copied to a row that grows.
	samples := int64(len(f.Samples))
	sites := int64(len(f.Sites))
	err := memory.Check("merging it", 300*samples+600*sites+samples*sites/2)
	if err != nil {
		return decode.Blame(f.path, err)
	}
	p := &part{path: f.path, dropped: placeSet{}, overlaps: map[*part]bool{}}
	p.dropped.addAll(f.Dropped)
	p.rest = genofile.Data{IsVCF: f.IsVCF, Blocks: f.Blocks, HasCalledBlocks: f.HasCalledBlocks}
	m.addAttributes(f)

	placements := m.placeSites(p, f.Data)
	for _, name := range f.Samples {
		p.samples = append(p.samples, m.placeSample(p, name))
	}
	m.addCalls(p, f.Rows, placements)
	m.parts = append(m.parts, p)
	return decode.Blame(f.path, m.growth.Check("merging the files"))
}

func (m *merger) addAttributes(f file) {
	d := &m.merged
	d.Coding = f.Coding
	d.IsVCF = d.IsVCF && f.IsVCF
	d.Unwanted += f.Unwanted
	d.UnwantedReference = d.UnwantedReference || f.UnwantedReference
	d.Dropped = append(d.Dropped, f.Dropped...)
	d.Notes = append(d.Notes, f.Notes...)
	for reason, records := range f.Reasons {
		d.Count(reason, records)
	}
}

// A placement says where a file's site went.
type placement struct {
	site    int
	numbers []uint8 // the panel's for its alleles; nil if they are the same
}

func (m *merger) placeSites(p *part, d *genofile.Data) []placement {
	numbering := genofile.NumberingOf(&m.merged, d)
	older := len(m.merged.Sites)
	placements := make([]placement, len(d.Sites))
	for i := range d.Sites {
		placements[i] = m.placeSite(p, &d.Sites[i], numbering)
		p.sites.Set(uint(placements[i].site))
	}

	// A file's own sites are never paired with each other, so they are indexed only now.
	for site := older; site < len(m.merged.Sites); site++ {
		s := &m.merged.Sites[site]
		if s.Chrom != "" && !m.opt.ByID {
			m.byPlace[place{s.Chrom, s.Pos}] = append(m.byPlace[place{s.Chrom, s.Pos}], site)
		}
		m.byName.add(s, site)
	}
	return placements
}

func (m *merger) sitesAt(s *genofile.Site, numbering genofile.Numbering) []int {
	sites := slices.Clip(m.byPlace[place{s.Chrom, s.Pos}])
	for _, alias := range numbering.Aliases(s.Chrom) {
		sites = append(sites, m.byPlace[place{alias, s.Pos}]...)
	}
	return sites
}

// placeSite finds a record's site, or adds it.
func (m *merger) placeSite(p *part, s *genofile.Site, numbering genofile.Numbering) placement {
	candidates := m.sitesAt(s, numbering)
	if len(candidates) == 0 {
		named := m.byName.find(s)
		candidates = slices.DeleteFunc(named, func(site int) bool {
			return !m.opt.pairsByName(s, &m.merged.Sites[site])
		})
		if len(named) > 0 && len(candidates) == 0 {
			p.moved++
		}
	}
	translator := translator{ours: m.merged.Coding, theirs: m.merged.Coding, allowFlip: m.opt.AllowFlip}
	refusal := ""
	for _, site := range candidates {
		if p.sites.Test(uint(site)) {
			continue
		}
		t := translator.translate(s, &m.merged.Sites[site])
		if t.refusal == "" && len(withAlleles(t.theirs, t.ours)) <= genofile.MaxAlleles {
			return placement{site, m.absorb(site, s, t)}
		}
		refusal = t.refusal
	}
	if refusal != "" {
		m.merged.Count(refusal, 1)
	}
	m.merged.Sites = append(m.merged.Sites, *s)
	m.merged.Rows = append(m.merged.Rows, genofile.Row{})
	return placement{site: len(m.merged.Sites) - 1}
}

// absorb gives a site what another file's record knows of it, and returns its numbers for that one's alleles.
func (m *merger) absorb(site int, record *genofile.Site, t translation) []uint8 {
	s := &m.merged.Sites[site]
	if s.Name == "" {
		s.Name = record.Name
		m.byName.add(s, site)
	}
	if s.Chrom == "" && record.Chrom != "" {
		s.Chrom = record.Chrom
		s.Pos = record.Pos
		if !m.opt.ByID {
			m.byPlace[place{s.Chrom, s.Pos}] = append(m.byPlace[place{s.Chrom, s.Pos}], site)
		}
	}
	if record.Order == genofile.ReferenceFirst && s.Order != genofile.ReferenceFirst && !t.flipped {
		// The record names the reference, so its alleles come first.
		alleles := withAlleles(t.ours, s.Alleles)
		m.renumber(site, numbersIn(alleles, s.Alleles))
		s.Alleles = alleles
		s.Order = genofile.ReferenceFirst
	}
	s.Alleles = withAlleles(s.Alleles, t.ours)
	t.theirs = s.Alleles
	return t.numbers()
}

// withAlleles returns a list with those of some more alleles that it lacks. It leaves the list as it is.
func withAlleles(list, more []string) []string {
	list = slices.Clip(list)
	for _, allele := range more {
		if !slices.Contains(list, allele) {
			list = append(list, allele)
		}
	}
	return list
}

func (m *merger) renumber(site int, numbers []uint8) {
	old := &m.merged.Rows[site]
	old.Fit(len(m.merged.Samples))
	var row genofile.Row
	for sample := range m.merged.Samples {
		row.Set(sample, old.At(sample).Renumber(numbers))
	}
	*old = row
}

// placeSample returns the sample of a name whose files have other sites than this one, or a new one.
func (m *merger) placeSample(p *part, name string) int {
	for _, sample := range m.samplesByName[name] {
		if !slices.ContainsFunc(m.partsOf[sample], func(other *part) bool { return m.overlap(p, other) }) {
			m.partsOf[sample] = append(m.partsOf[sample], p)
			return sample
		}
	}
	sample := len(m.merged.Samples)
	m.merged.Samples = append(m.merged.Samples, name)
	m.samplesByName[name] = append(m.samplesByName[name], sample)
	m.partsOf = append(m.partsOf, []*part{p})
	return sample
}

// overlap reports whether two files are of the same sites: they share more than one in a hundred of the
// smaller, as pieces of a genome with some sites at their seams do not, or a block of one has a site or
// the start of a block of the other.
func (m *merger) overlap(p, other *part) bool {
	if found, ok := p.overlaps[other]; ok {
		return found
	}
	shared := p.sites.IntersectionCardinality(&other.sites)
	fewest := min(p.sites.Count(), other.sites.Count())
	p.overlaps[other] = p == other || shared > fewest/100 || m.blocksReach(p, other) || m.blocksReach(other, p)
	return p.overlaps[other]
}

func (m *merger) blocksReach(p, other *part) bool {
	if !p.rest.HasCalledBlocks {
		return false
	}
	covers := p.rest.Covers
	for site := range other.sites.EachSet() {
		if s := &m.merged.Sites[site]; covers(s.Chrom, s.Pos) {
			return true
		}
	}
	return slices.ContainsFunc(other.rest.Blocks, func(b genofile.Block) bool { return covers(b.Chrom, b.Start) })
}

func (m *merger) addCalls(p *part, rows []genofile.Row, placements []placement) {
	inOrder := true
	for i, sample := range p.samples {
		inOrder = inOrder && sample == i
	}
	for i, at := range placements {
		row := &m.merged.Rows[at.site]
		if inOrder && at.numbers == nil && row.Packed == nil && row.Wide == nil {
			*row = rows[i].Extensible(len(p.samples)) // as with every row of a panel that is split by chromosome
			continue
		}
		for own, sample := range p.samples {
			call := rows[i].At(own)
			if at.numbers != nil {
				call = call.Renumber(at.numbers)
			}
			if call != genofile.Missing {
				row.Set(sample, call)
			}
		}
	}
}

func (m *merger) finish() file {
	d := &m.merged
	numbering := genofile.NumberingOf(d)
	for _, p := range m.parts {
		m.fillIn(p, numbering)
		for i := range p.rest.Blocks {
			d.Blocks = append(d.Blocks, p.rest.Blocks[i].Renumbered(p.samples))
		}
	}
	d.SortBlocks()
	for i := range d.Rows {
		d.Rows[i].Fit(len(d.Samples))
	}
	m.noteLoneFiles()
	m.tellNamesApart()
	return file{mergedName(m.parts[0].path, len(m.parts)), d}
}

// fillIn gives a VCF's samples the reference at the other files' sites, where it says that they have it.
func (m *merger) fillIn(p *part, numbering genofile.Numbering) {
	if !p.rest.HasCalledBlocks && (!p.rest.IsVCF || !m.opt.AbsentIsRef) {
		return
	}
	companions := m.companionsOf(p)
	for site := range m.merged.Sites {
		s := &m.merged.Sites[site]
		hasSite := func(q *part) bool { return q.sites.Test(uint(site)) }
		if slices.ContainsFunc(companions, hasSite) {
			continue
		}
		fill, ok := m.opt.referenceCalls(&p.rest, len(p.samples), s, numbering)
		speaksOfPlace := func(q *part) bool {
			return m.hasRecordAt(q, s, numbering) || q != p && q.rest.Covers(s.Chrom, s.Pos)
		}
		if !ok || slices.ContainsFunc(companions, speaksOfPlace) {
			continue
		}
		s.Alleles = withAlleles(s.Alleles, []string{fill.allele})
		reference := uint8(slices.Index(s.Alleles, fill.allele))
		for own, sample := range p.samples {
			if fill.row == nil || fill.row.At(own) != genofile.Missing {
				m.merged.Rows[site].Set(sample, genofile.Call{reference, reference})
			}
		}
		p.filled++
	}
}

// companionsOf returns the files that share a sample with one, itself too.
func (m *merger) companionsOf(p *part) (companions []*part) {
	for _, sample := range p.samples {
		for _, other := range m.partsOf[sample] {
			if !slices.Contains(companions, other) {
				companions = append(companions, other)
			}
		}
	}
	return companions
}

// hasRecordAt reports whether a file has any record at a site's place, of whatever alleles.
func (m *merger) hasRecordAt(p *part, s *genofile.Site, numbering genofile.Numbering) bool {
	has := func(site int) bool { return p.sites.Test(uint(site)) }
	return p.dropped.has(s, numbering) || slices.ContainsFunc(m.sitesAt(s, numbering), has)
}

// noteLoneFiles names those whose samples cannot be held against the others', which would otherwise look
// like a clean result.
func (m *merger) noteLoneFiles() {
	var once, twice bitset.BitSet // the sites that so many files have, at least
	for _, p := range m.parts {
		twice.InPlaceUnion(once.Intersection(&p.sites))
		once.InPlaceUnion(&p.sites)
	}
	var lone []string
	moved := 0
	for _, p := range m.parts {
		shared := p.sites.IntersectionCardinality(&twice)
		if len(p.samples) < len(m.merged.Samples) && shared <= p.sites.Count()/100 && p.filled == 0 {
			lone = append(lone, decode.Name(p.path))
		}
		if uint(p.moved) > shared {
			moved += p.moved
		}
	}
	if len(lone) > 0 {
		m.merged.Notes = append(m.merged.Notes,
			"these have next to no site in common with the files of other samples: "+show.FirstFew(lone))
	}
	if moved > 0 {
		m.merged.Notes = append(m.merged.Notes, movedSitesHint(moved))
	}
}

// tellNamesApart adds the file to the name of each sample that another file has too.
func (m *merger) tellNamesApart() {
	var repeated []string
	for sample, name := range m.merged.Samples {
		same := m.samplesByName[name]
		own := m.partsOf[sample][0]
		if !slices.ContainsFunc(same, func(other int) bool { return m.partsOf[other][0] != own }) {
			continue
		}
		m.merged.Samples[sample] = fmt.Sprintf("%s (%s)", name, decode.Name(own.path))
		if sample == same[0] {
			repeated = append(repeated, name)
		}
	}
	if len(repeated) > 0 {
		m.merged.Notes = append(m.merged.Notes,
			"in several files of the same sites, and so read as several samples: "+show.FirstFew(repeated))
	}
}
