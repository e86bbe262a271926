package genotype

import (
	"slices"
	"sync"

	"github.com/approx/approx/genotype/internal/genofile"
)

type place struct {
	chrom string
	pos   int64
}

// A placeSet holds the places of sites. A site without one is never in it.
type placeSet map[place]bool

func (set placeSet) add(s *genofile.Site) {
	if s.Chrom != "" {
		set[place{s.Chrom, s.Pos}] = true
	}
}

func (set placeSet) addAll(sites []genofile.Site) {
	for i := range sites {
		set.add(&sites[i])
	}
}

func (set placeSet) has(s *genofile.Site, numbering genofile.Numbering) bool {
	hasUnder := func(chrom string) bool { return set[place{chrom, s.Pos}] }
	return len(set) > 0 && (hasUnder(s.Chrom) || slices.ContainsFunc(numbering.Aliases(s.Chrom), hasUnder))
}

// A nameIndex finds sites by any of their names.
type nameIndex map[string][]int

func indexNames(sites []genofile.Site) nameIndex {
	index := nameIndex{}
	for i := range sites {
		index.add(&sites[i], i)
	}
	return index
}

func (index nameIndex) add(s *genofile.Site, number int) {
	for name := range s.Names() {
		index[name] = append(index[name], number)
	}
}

// find returns the sites that share a name with s.
func (index nameIndex) find(s *genofile.Site) (sites []int) {
	if len(index) == 0 {
		return nil
	}
	for name := range s.Names() {
		sites = append(sites, index[name]...)
	}
	return sites
}

// pairsByName reports whether a shared name makes two records one site. Positions count for more.
func (o *Options) pairsByName(a, b *genofile.Site) bool {
	return o.ByID || a.Chrom == "" || b.Chrom == ""
}

// A panelFilter wants the parts of a query that a comparison with a panel can use, and the sites that have
// the name of one of the panel's, which show when the two are of different assemblies.
type panelFilter struct {
	panel     *Panel
	opt       Options
	positions map[string][]int64 // sorted, under every name of each chromosome
	names     func() nameIndex   // built on first use
}

func newPanelFilter(panel *Panel, opt Options) *panelFilter {
	sites := panel.data.Sites
	f := &panelFilter{panel: panel, opt: opt, positions: map[string][]int64{}}
	f.names = sync.OnceValue(func() nameIndex { return indexNames(sites) })
	for i := range sites {
		s := &sites[i]
		if s.Chrom == "" || opt.ByID {
			continue
		}
		f.positions[s.Chrom] = append(f.positions[s.Chrom], s.Pos)
		for _, alias := range genofile.Human.Aliases(s.Chrom) {
			f.positions[alias] = append(f.positions[alias], s.Pos)
		}
	}
	for _, positions := range f.positions {
		slices.Sort(positions)
	}
	return f
}

func (f *panelFilter) WantsStretch(chrom string, start, end int64) bool {
	positions := f.positions[chrom]
	i, _ := slices.BinarySearch(positions, start)
	return i < len(positions) && positions[i] <= end
}

func (f *panelFilter) WantsSite(s *genofile.Site) bool {
	if f.WantsStretch(s.Chrom, s.Pos, s.Pos) {
		return true
	}
	if _, ok := f.opt.referenceCalls(&f.panel.data, f.panel.samples, s, genofile.Human); ok {
		return true
	}
	return s.Name != "" && len(f.names().find(s)) > 0
}
