package genofile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/text/show"
)

// A longLayout takes one call from each row, as in Illumina's standard final report. The rows may come in
// any order.
type longLayout struct {
	*tableReader
	siteColumns
	sampleColumn int
	column       callColumn

	siteNumbers map[string]int
	nextSite    int // samples mostly list their sites in one order, which spares the map

	// A sample that was typed twice has its name twice, and each of its sites. That makes two samples.
	sampleNumbers map[string][]int
	listed        []bitset.BitSet // each sample's sites so far
}

func (t *tableReader) newLongLayout(all columns) layout {
	l := &longLayout{
		tableReader:   t,
		siteColumns:   all.takeSiteColumns(all.withRole(siteRole)),
		sampleColumn:  all.take(chosenName, sampleRole, nameRole),
		siteNumbers:   map[string]int{},
		sampleNumbers: map[string][]int{},
	}
	l.column, _ = all.namedCallColumn()
	t.takeNamedCall(all, l.column)
	return l
}

func (l *longLayout) addRow(cells []string) error {
	if cells[l.name] == "" || cells[l.sampleColumn] == "" {
		return errors.New("the row lacks the name of its site or its sample")
	}
	site, err := l.siteNumber(cells)
	if err != nil {
		return err
	}
	sample := l.sampleNumber(cells[l.sampleColumn], site)
	call, err := l.call(&l.Sites[site], cells, &l.column)
	if err != nil {
		return err
	}
	l.Rows[site].Set(sample, call)
	l.listed[sample].Set(uint(site))
	l.nextSite = site + 1
	return nil
}

func (l *longLayout) siteNumber(cells []string) (int, error) {
	name := cells[l.name]
	if l.nextSite < len(l.Sites) && l.Sites[l.nextSite].Name == name {
		return l.nextSite, nil
	}
	if number, ok := l.siteNumbers[name]; ok {
		return number, nil
	}
	site, err := l.site(cells)
	l.siteNumbers[site.Name] = len(l.Sites)
	l.Sites = append(l.Sites, site)
	l.Rows = append(l.Rows, Row{})
	return len(l.Sites) - 1, err
}

// sampleNumber returns the first sample of a name that has had no row for a site, and adds one if need be.
func (l *longLayout) sampleNumber(name string, site int) int {
	for _, number := range l.sampleNumbers[name] {
		if !l.listed[number].Test(uint(site)) {
			return number
		}
	}
	name = strings.Clone(name)
	l.sampleNumbers[name] = append(l.sampleNumbers[name], len(l.Samples))
	l.Samples = append(l.Samples, name)
	l.listed = append(l.listed, bitset.BitSet{})
	return len(l.Samples) - 1
}

func (l *longLayout) finish() error {
	var repeated, incomplete []string
	for sample, name := range l.Samples {
		if l.sampleNumbers[name][0] != sample {
			repeated = append(repeated, name)
		}
		if int(l.listed[sample].Count()) < len(l.Sites) {
			incomplete = append(incomplete, name)
		}
	}
	if len(repeated) > 0 {
		l.note("listed again at the same sites, and read as a further sample of that name: " + show.FirstFew(repeated))
	}
	if len(incomplete) > 0 && l.isIllumina {
		l.note(fmt.Sprintf("some sites are lacking for %s, so it may be cut off: %s",
			show.Count(len(incomplete), "sample"), show.FirstFew(incomplete)))
	}
	l.callReader.finish(false)
	return nil
}
