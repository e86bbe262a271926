package genofile

import (
	"slices"
	"strings"
	"unicode"
)

// A role is what a column's title says that it holds.
type role uint8

const (
	unknownRole role = iota
	sampleRole
	siteRole
	nameRole // of whatever the rows are
	chromosomeRole
	positionRole
	referenceRole
	alternativeRole
	countedRole // the allele that PLINK's .traw counts
	allelesRole
	strandRole
	genotypeRole
	firstAlleleRole
	secondAlleleRole
	otherRole // surely no genotypes, though it may have 1 and 2, or M

	chosenName  // by Options.NameColumn
	skippedRole // by Options.SkipColumns
)

// titles has the titles of each role in small letters, without punctuation, the likeliest first.
var titles = [...]string{
	sampleRole: " sampleid iid sample samplename subjectid subject individualid individual animalid animal" +
		" line accession taxa taxon strain variety cultivar specimen patient tube ",
	siteRole: " snpname snpid snp rsid rs rsnumber marker markerid markername variant variantid locus site" +
		" probesetid assay assayid ",
	nameRole:        " id name ",
	chromosomeRole:  " chromosome chrom chr ",
	positionRole:    " position pos bp mapinfo physicalposition ",
	referenceRole:   " ref reference ",
	alternativeRole: " alt alternative ",
	countedRole:     " counted ",
	allelesRole:     " alleles snpalleles ",
	strandRole:      " strand ",
	genotypeRole:    " genotype result call gtype gt ",
	otherRole: " sex gender plate well batch run replicate age group generation cohort population pop breed" +
		" family fid pat mat father mother sire dam phenotype pheno trait status callrate index cm gcscore" +
		" note notes comment comments ",
}

// plainTitle returns the letters and digits of a title, in small letters.
func plainTitle(title string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, title)
}

// roleOf also returns a rank, which is lower for the likelier titles of the role.
func roleOf(title string) (_ role, rank int) {
	plain := plainTitle(title)
	switch {
	case strings.HasPrefix(plain, "allele1"):
		return firstAlleleRole, 0
	case strings.HasPrefix(plain, "allele2"):
		return secondAlleleRole, 0
	case plain == "" || strings.ContainsAny(plain, "0123456789"): // as nearly all of a wide table's are
		return unknownRole, 0
	}
	for r, list := range titles {
		if rank := strings.Index(list, " "+plain+" "); rank >= 0 {
			return role(r), rank
		}
	}
	return unknownRole, 0
}

func isRoleTitle(title string) bool {
	r, _ := roleOf(title)
	return r == sampleRole || r == siteRole || r == nameRole
}

// looksLikeSite reports whether a name is rs123, snp_12, AX-1234 or chr7:1234, or starts so.
func looksLikeSite(name string) bool {
	name = strings.ToLower(name)
	startsWithDigit := func(s string) bool { return s != "" && s[0]-'0' <= 9 }
	for _, prefix := range []string{"rs", "snp", "snp_", "ax-"} {
		if rest, ok := strings.CutPrefix(name, prefix); ok && startsWithDigit(rest) {
			return true
		}
	}
	chrom, pos, _ := strings.Cut(strings.TrimPrefix(name, "chr"), ":")
	return startsWithDigit(pos) && (chrom == "x" || len(chrom) <= 2 && startsWithDigit(chrom))
}

// A column is what the header and the preview show of one.
type column struct {
	index int
	title string
	role  role
	rank  int
	used  bool // a layout has taken it

	kinds   [4]int // the cells of each cellKind, with -1 as missing
	widest  int    // the longest cell of letters
	preview [][]string
}

type columns []*column

func (t *tableReader) surveyColumns() columns {
	all := make(columns, len(t.header))
	for i, title := range t.header {
		c := &column{index: i, title: title, preview: t.preview}
		named := func(name string) bool { return name != "" && strings.EqualFold(name, title) }
		switch {
		case named(t.opt.NameColumn):
			c.role = chosenName
		case slices.ContainsFunc(t.opt.SkipColumns, named):
			c.role = skippedRole
		default:
			c.role, c.rank = roleOf(title)
		}
		all[i] = c
	}
	for _, cells := range t.preview {
		for i, c := range all {
			c.count(cells[i])
		}
	}
	return all
}

func (c *column) count(text string) {
	parsed := parseCell(text)
	if parsed.number == -1 {
		parsed.kind = missingCell
	}
	c.kinds[parsed.kind]++
	if parsed.kind == letterCell {
		c.widest = max(c.widest, len(text))
	}
}

func (c *column) calls() int { return c.kinds[numberCell] + c.kinds[letterCell] }

// mostlyCalls leaves room for a mistyped cell, which is to be reported and not passed over.
func (c *column) mostlyCalls() bool { return c.calls() >= c.kinds[notACall] }

// isDistinct reports whether the cells could be names: none is there twice.
func (c *column) isDistinct() bool {
	seen := map[string]bool{}
	for _, cells := range c.preview {
		seen[cells[c.index]] = true
	}
	return len(seen) == len(c.preview)
}

func (c *column) listsSites() bool {
	sites := 0
	for _, cells := range c.preview {
		if looksLikeSite(cells[c.index]) {
			sites++
		}
	}
	return 2*sites > len(c.preview)
}

// withRole returns the likeliest column of the first of the roles that has any, or nil.
func (all columns) withRole(roles ...role) (best *column) {
	for _, r := range roles {
		for _, c := range all {
			if c.role == r && (best == nil || c.rank < best.rank) {
				best = c
			}
		}
		if best != nil {
			return best
		}
	}
	return nil
}

// take is withRole for a layout that will use the column. It returns the index, or -1.
func (all columns) take(roles ...role) int { return all.withRole(roles...).take() }

func (c *column) take() int {
	if c == nil {
		return -1
	}
	c.used = true
	return c.index
}

// areNamedAsSites reports whether most titles that have no other meaning look like those of sites.
func (all columns) areNamedAsSites() bool {
	balance := 0
	for _, c := range all {
		switch {
		case looksLikeSite(c.title):
			balance++
		case c.index > 0 && c.role == unknownRole && c.title != "" && c.mostlyCalls():
			balance--
		}
	}
	return balance > 0
}

// withSiteNames returns the column whose title or cells say that it names sites, or nil.
func (all columns) withSiteNames() *column {
	if c := all.withRole(siteRole); c != nil {
		return c
	}
	for _, c := range all {
		if c.role != skippedRole && !c.mostlyCalls() && c.listsSites() {
			return c
		}
	}
	return nil
}

// areLong reports whether one column has the samples, one the sites, and one or two the calls.
func (all columns) areLong() bool {
	_, hasCall := all.namedCallColumn()
	hasSample := all.withRole(chosenName, sampleRole, nameRole) != nil
	return hasCall && all.withRole(siteRole) != nil && hasSample && !all.areNamedAsSites() &&
		(all.withRole(chosenName, sampleRole) != nil || !all.withRole(nameRole).listsSites())
}

// A callColumn is one column of calls, or two with an allele each.
type callColumn struct {
	title         string
	first, second int // second is the higher, or 0 if there is none
}

func (c callColumn) parse(cells []string) cell {
	if c.second == 0 {
		return parseCell(cells[c.first])
	}
	return parseAlleles(strings.ToUpper(cells[c.first]), strings.ToUpper(cells[c.second]))
}

func (c callColumn) text(cells []string) string {
	if c.second == 0 {
		return cells[c.first]
	}
	return cells[c.first] + " " + cells[c.second]
}

// strands are the ends of the titles of alleles, as in "Allele1 - Top". The plus strand is that of a VCF,
// so it comes first, and A and B, which cannot be compared with bases, last.
var strands = []string{"plus", "", "forward", "top", "design", "ab"}

// namedCallColumn finds the calls of a table that has one in each row.
func (all columns) namedCallColumn() (_ callColumn, found bool) {
	find := func(r role, plain string) int {
		return slices.IndexFunc(all, func(c *column) bool { return c.role == r && plainTitle(c.title) == plain })
	}
	for _, strand := range strands {
		first := find(firstAlleleRole, "allele1"+strand)
		second := find(secondAlleleRole, "allele2"+strand)
		if first >= 0 && second >= 0 {
			return callColumn{all[first].title, min(first, second), max(first, second)}, true
		}
	}
	if c := all.withRole(genotypeRole); c != nil && c.mostlyCalls() {
		return callColumn{title: c.title, first: c.index}, true
	}
	return callColumn{}, false
}

// takeCalls takes the columns that hold calls, of those that are still free.
func (all columns) takeCalls() (taken columns) {
	var free columns
	var letterColumns, numberColumns int
	for _, c := range all {
		isBlank := c.title == "" && c.calls() == 0
		if c.used || c.role != unknownRole || isBlank {
			continue
		}
		free = append(free, c)
		switch {
		case !c.mostlyCalls() || c.calls() == 0:
		case c.kinds[letterCell] >= c.kinds[numberCell]:
			letterColumns++
		default:
			numberColumns++
		}
	}

	// A table has letters or numbers, so a column of the other kind is something else.
	kind, otherKind := letterCell, numberCell
	if numberColumns > letterColumns {
		kind, otherKind = otherKind, kind
	}
	fits := func(c *column) bool {
		return looksLikeSite(c.title) || c.kinds[kind] >= c.kinds[notACall]+c.kinds[otherKind]
	}
	for i, c := range free {
		// One odd cell between columns of calls is more likely a mistake than a column of its own.
		isAmongCalls := len(taken) > 0 && i+1 < len(free) && fits(free[i+1])
		if fits(c) || isAmongCalls && len(c.preview) == 1 {
			c.used = true
			taken = append(taken, c)
		}
	}
	return taken
}

// callColumns pairs the columns up if each holds one allele, as rs1_1 and rs1_2 do.
func (all columns) callColumns() []callColumn {
	var pairs, singles []callColumn
	widest := 0
	for i, c := range all {
		widest = max(widest, c.widest)
		singles = append(singles, callColumn{title: c.title, first: c.index})
		if i%2 == 0 {
			continue
		}
		if title, ok := sharedTitle(all[i-1].title, c.title); ok {
			pairs = append(pairs, callColumn{title, all[i-1].index, c.index})
		}
	}
	if widest == 1 && 2*len(pairs) == len(all) {
		return pairs
	}
	return singles
}

// sharedTitle reports whether two titles are those of the two alleles of one site.
func sharedTitle(first, second string) (string, bool) {
	for _, ends := range [][2]string{{"", ""}, {"", ".1"}, {"_1", "_2"}, {".1", ".2"}, {"_a", "_b"}, {"_A", "_B"}} {
		if title, ok := strings.CutSuffix(first, ends[0]); ok && second == title+ends[1] {
			return title, true
		}
	}
	return "", false
}
