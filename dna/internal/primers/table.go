package primers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A header says what the columns of a table hold. One with a single column may still have several
// headings, parted by spaces.
type header struct {
	columns []column
	main    int // the first column that is headed "sequence", or -1
}

type column struct {
	heading string
	kind    columnKind
	role    role
}

type columnKind uint8

const (
	otherColumn columnKind = iota
	nameColumn
	primerColumn // it may hold sequences to search for, or under "Primer" their names
)

var (
	nameWords     = strings.Fields("name id")
	sequenceWords = strings.Fields("sequence seq")
	primerWords   = strings.Fields("primer oligo guide probe spacer protospacer rna sgrna grna crrna")
	// A column with one of these words is about a primer, and does not hold one.
	aboutWords = strings.Fields("length len size number no pam context amplicon product template complement rc")
)

func newColumn(heading string) column {
	c := column{heading: heading}
	c.role, _ = roleOf(heading)
	switch {
	case says(heading, nameWords...):
		c.kind = nameColumn
	case says(heading, aboutWords...):
		c.kind = otherColumn
	case c.role != noRole || says(heading, sequenceWords...) || says(heading, primerWords...):
		c.kind = primerColumn
	}
	return c
}

// parseHeader returns nil unless a row holds no sequence, and has a heading for a column of them.
func parseHeader(cells []string) *header {
	all := strings.Fields(strings.Join(cells, " "))
	for i, word := range all {
		// Short words such as "GC" and "tag" are headings, unless they stand where a list has its sequence.
		if mostlyBases(word) && (len(word) >= 4 || i == len(all)-1 && len(cells) <= 2) {
			return nil
		}
	}
	h := &header{}
	for _, cell := range cells {
		h.columns = append(h.columns, newColumn(cell))
	}
	h.main = h.findMain()

	roles := rolesOf(all)
	namesPair := slices.Contains(roles, forward) && slices.Contains(roles, reverse)
	namesPrimer := slices.ContainsFunc(cells[1:], func(cell string) bool { return says(cell, primerWords...) })
	if h.main >= 0 || namesPair || namesPrimer {
		return h
	}
	return nil
}

func rolesOf(headings []string) (roles []role) {
	for _, heading := range headings {
		if found, _ := roleOf(heading); found != noRole {
			roles = append(roles, found)
		}
	}
	return roles
}

// findMain takes a column such as "Amplicon sequence" only if no other may hold primers.
func (h *header) findMain() int {
	hasRole := func(c column) bool { return c.kind == primerColumn && c.role != noRole }
	hasPrimers := slices.ContainsFunc(h.columns, hasRole)
	fallback := -1
	for i, c := range h.columns {
		switch {
		case !says(c.heading, sequenceWords...):
		case c.kind == primerColumn || len(h.columns) == 1:
			return i
		case c.kind == otherColumn && fallback < 0 && !hasPrimers:
			fallback = i
		}
	}
	return fallback
}

// giveRoles applies a header whose headings are parted by spaces.
func (h *header) giveRoles(row *Row) {
	roles := rolesOf(strings.Fields(h.columns[0].heading))
	if len(roles) != len(row.Primers) {
		return
	}
	for i := range roles {
		row.Primers[i].role = roles[i]
	}
}

// parseRow takes the sequences of a row. It warns of a sequence in a column that is not headed as one.
func (h *header) parseRow(cells []string) (row Row, warning, err error) {
	cells = cells[:min(len(cells), len(h.columns))]
	var texts []int // the columns that hold no sequence
	for i, cell := range cells {
		c := h.columns[i]
		bases, err := Bases(cell)
		wanted := i == h.main || c.kind == primerColumn
		switch {
		case wanted && err != nil && (i == h.main || isMistypedSequence(cell)):
			return Row{}, nil, explain(err)
		case wanted && bases != "" && (i == h.main || isSurelySequence(bases) || isShortSequence(bases)):
			row.Primers = append(row.Primers, Primer{Bases: bases, heading: c.heading, role: c.role})
			continue
		case c.kind == otherColumn && isSurelySequence(bases) && len(texts) > 0:
			warning = fmt.Errorf(
				`column %q has sequences that are not searched for; a heading such as "primer 2" adds them`, c.heading)
		}
		texts = append(texts, i)
	}
	if len(row.Primers) == 0 {
		return Row{}, nil, errNoSequence
	}
	h.name(&row, cells, texts)
	return row, warning, nil
}

// name names a row and its primers from the columns that hold no sequence.
func (h *header) name(row *Row, cells []string, texts []int) {
	named := false // by a column that is headed so
	for _, i := range texts {
		c := h.columns[i]
		own := slices.IndexFunc(row.Primers, func(p Primer) bool { return p.role == c.role })
		switch {
		case c.role != noRole && c.kind != otherColumn && own >= 0:
			row.Primers[own].name = cmp.Or(row.Primers[own].name, cells[i])
		case c.kind == nameColumn && !named:
			row.Name = cells[i]
			named = true
		case len(row.Primers) == 1 && row.Primers[0].role == noRole:
			row.Primers[0].role = roleWords[strings.ToLower(cells[i])] // from a column of directions
		}
	}
	if named || len(texts) == 0 || h.columns[texts[0]].role != noRole {
		return
	}
	// After a pair, a number is more likely the size of its product, or a temperature.
	first := texts[0]
	if first == 0 || len(row.Primers) == 1 || strings.ContainsFunc(cells[first], unicode.IsLetter) {
		row.Name = cells[first]
	}
}
