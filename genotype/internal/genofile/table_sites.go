package genofile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// siteColumns are those that say which site a row is about. Each is -1 if the table lacks it.
type siteColumns struct {
	name, chrom, pos int

	lastChrom, normalChrom string // of the row before
}

func (all columns) takeSiteColumns(name *column) siteColumns {
	s := siteColumns{name: name.take(), chrom: -1, pos: -1}
	if all.withRole(chromosomeRole) != nil && all.withRole(positionRole) != nil {
		s.chrom = all.take(chromosomeRole)
		s.pos = all.take(positionRole)
	}
	return s
}

// site returns a site without alleles. One at chromosome or position 0, or at none, has only its name.
func (s *siteColumns) site(cells []string) (site Site, err error) {
	if s.name >= 0 && cells[s.name] != "." {
		site.Name = strings.Clone(cells[s.name])
	}
	if s.chrom < 0 || isUnknownPlace(cells[s.chrom]) || isUnknownPlace(cells[s.pos]) {
		return site, nil
	}
	site.Pos, err = parseWrittenPosition(cells[s.pos])
	if err != nil {
		return site, err
	}
	if cells[s.chrom] != s.lastChrom {
		s.lastChrom = strings.Clone(cells[s.chrom])
		s.normalChrom = Chromosome(withoutZeroFraction(s.lastChrom))
	}
	if site.Pos > 0 {
		site.Chrom = s.normalChrom
	}
	return site, nil
}

func isUnknownPlace(text string) bool {
	switch strings.ToUpper(text) {
	case "", "0", "0.0", ".", "-", "NA", "N/A", "#N/A", "NAN":
		return true
	}
	return false
}

// withoutZeroFraction turns 21.0 into 21. pandas writes whole numbers so in a column that has an empty cell.
func withoutZeroFraction(text string) string {
	whole := strings.TrimSuffix(text, ".0")
	if strings.Trim(whole, "-0123456789") != "" { // a name, such as SL4.0
		return text
	}
	return whole
}

// parseWrittenPosition also reads the 1e+05 that R writes, and the 100000.0 of pandas. It refuses 1.000,
// which may be a thousand.
func parseWrittenPosition(text string) (int64, error) {
	pos, err := strconv.ParseInt(withoutZeroFraction(text), 10, 64)
	if err == nil {
		return pos, nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !strings.ContainsAny(text, "eE") || x != math.Trunc(x) || math.Abs(x) > 1<<53 {
		return 0, fmt.Errorf("%q is no position", text)
	}
	return int64(x), nil
}

// A siteLayout takes a site from each row and a sample from each column of calls.
type siteLayout struct {
	*tableReader
	siteColumns
	columns []callColumn

	// The columns that name the alleles, or -1. Numbers count the second.
	firstAllele, secondAllele int
	order                     Order

	isHapMap bool
}

// HapMap has eleven columns before the samples'.
const (
	hapMapAlleles = 1
	hapMapStrand  = 4
	hapMapColumns = 11
)

func (all columns) areHapMap() bool {
	return len(all) >= hapMapColumns && all[hapMapAlleles].role == allelesRole && all[hapMapStrand].role == strandRole
}

func (t *tableReader) newSiteLayout(all columns) (layout, error) {
	name := all.withRole(chosenName)
	if name == nil {
		name = all.withSiteNames()
	}
	if name == nil {
		name = all.withRole(nameRole)
	}
	if name == nil && all[0].role == unknownRole {
		name = all[0]
	}
	if name != nil && looksLikeSite(name.title) {
		return nil, errNoHeader
	}
	l := &siteLayout{tableReader: t, siteColumns: all.takeSiteColumns(name), isHapMap: all.areHapMap()}
	if l.name < 0 && l.chrom < 0 {
		return nil, errors.New("no column has the sites' names or positions; see --name-column")
	}
	l.takeAlleleColumns(all)
	err := l.takeSamples(all)
	if err != nil {
		return nil, err
	}
	t.noteOthers(all)
	return l, nil
}

func (l *siteLayout) takeAlleleColumns(all columns) {
	l.firstAllele = -1
	l.secondAllele = -1
	switch {
	case all.withRole(alternativeRole) == nil:
	case all.withRole(countedRole) != nil:
		l.firstAllele = all.take(alternativeRole)
		l.secondAllele = all.take(countedRole)
	case all.withRole(referenceRole) != nil:
		l.firstAllele = all.take(referenceRole)
		l.secondAllele = all.take(alternativeRole)
		l.order = ReferenceFirst
	}
}

func (l *siteLayout) takeSamples(all columns) error {
	var samples columns
	if l.isHapMap {
		for _, c := range all {
			c.used = true
			if c.index >= hapMapColumns && c.role != skippedRole {
				samples = append(samples, c)
			}
		}
	} else {
		samples = all.takeCalls()
	}

	// Beside a column that is titled as the call, one of numbers or without calls is a score or a note.
	own, hasOwn := all.namedCallColumn()
	isSample := func(c *column) bool { return c.kinds[letterCell] > 0 || !l.isIllumina && c.calls() > 0 }
	if hasOwn && !slices.ContainsFunc(samples, isSample) {
		for _, c := range samples {
			c.used = false
		}
		l.columns = []callColumn{own}
		l.Samples = []string{stem(l.path)}
		l.takeNamedCall(all, own)
		return nil
	}
	if len(samples) == 0 {
		return all.errNoCalls()
	}
	l.columns = samples.callColumns()
	for _, c := range l.columns {
		l.Samples = append(l.Samples, c.title)
	}
	return nil
}

// takeNamedCall says which alleles were chosen, if the table has them on several strands or on one that
// is not the reference's.
func (t *tableReader) takeNamedCall(all columns, call callColumn) {
	all[call.first].used = true
	if call.second == 0 {
		return
	}
	all[call.second].used = true
	switch strings.TrimPrefix(plainTitle(call.title), "allele1") {
	case "", "plus":
	case "ab":
		t.note(fmt.Sprintf("the calls are those of %q", call.title))
	default:
		t.note(fmt.Sprintf("the calls are those of %q, which need not be the reference's strand; see --allow-flip",
			call.title))
	}
}

func (l *siteLayout) addRow(cells []string) error {
	site, err := l.site(cells)
	if err != nil {
		return err
	}
	l.nameAlleles(&site, cells)
	l.Rows = append(l.Rows, Row{Packed: make([]byte, 0, PackedSize(len(l.columns)))})
	row := &l.Rows[len(l.Rows)-1]
	for sample := range l.columns {
		column := &l.columns[sample]
		if l.isHapMap && isHapMapIndel(cells[column.first]) {
			continue
		}
		call, err := l.call(&site, cells, column)
		if err != nil {
			return fmt.Errorf("sample %s: %w", l.Samples[sample], err)
		}
		row.Set(sample, call)
	}
	if l.isHapMap && cells[hapMapStrand] == "-" {
		site.Alleles = Flip(site.Alleles)
	}
	l.Sites = append(l.Sites, site)
	return nil
}

// isHapMapIndel reports whether a call has TASSEL's marks for an insertion, which name no bases.
func isHapMapIndel(text string) bool { return text == "0" || strings.Contains(text, "+") }

// nameAlleles gives a site the alleles that the table lists, since its samples may not have both.
func (l *siteLayout) nameAlleles(site *Site, cells []string) {
	switch {
	case l.firstAllele >= 0:
		site.Alleles = []string{
			bimAllele(strings.Clone(cells[l.firstAllele])),
			bimAllele(strings.Clone(cells[l.secondAllele])),
		}
		site.Order = l.order
	case l.isHapMap:
		if c := parseCell(cells[hapMapAlleles]); c.kind == letterCell {
			_, _ = site.call(c.a, c.b) // two are not too many
		}
	}
}

func (l *siteLayout) finish() error {
	if len(l.Samples) == 1 && l.listsSitesAgain() {
		return errors.New("its sites are listed again and again, as for several samples; " +
			"say with --name-column which column names those")
	}
	l.callReader.finish(l.firstAllele >= 0)
	if l.hasNumbers && l.firstAllele >= 0 {
		l.note(fmt.Sprintf("its numbers are taken to count the allele in %q", l.header[l.secondAllele]))
	}
	return nil
}

// listsSitesAgain reports whether each of the first sites has a second row, as in a long table.
func (l *siteLayout) listsSitesAgain() bool {
	for _, site := range l.Sites[:min(len(l.Sites), 10)] {
		rows := 0
		for i := range l.Sites {
			if l.Sites[i].Name == site.Name {
				rows++
			}
		}
		if site.Name == "" || rows < 2 {
			return false
		}
	}
	return true
}
