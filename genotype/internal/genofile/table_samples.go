package genofile

import (
	"fmt"
	"strconv"
	"strings"
)

// A sampleLayout takes a sample from each row and a site from each column of calls.
type sampleLayout struct {
	*tableReader
	nameColumn int // or -1
	columns    []callColumn
}

func (t *tableReader) newSampleLayout(all columns) (layout, error) {
	l := &sampleLayout{tableReader: t}
	names := all.withSampleNames()
	l.nameColumn = names.take()
	l.columns = all.takeCalls().callColumns()
	if len(l.columns) == 0 {
		return nil, all.errNoCalls()
	}
	seen := map[string]bool{}
	for _, c := range l.columns {
		key := strings.ToUpper(c.title)
		if key == "" || seen[key] {
			return nil, fmt.Errorf("in the header, the name of a site is empty or there twice: %q", c.title)
		}
		seen[key] = true
		t.Sites = append(t.Sites, Site{Name: c.title})
	}
	t.Rows = make([]Row, len(t.Sites))

	switch {
	case names == nil:
		t.note("no column names the samples; see --name-column")
	case names.role != chosenName && names.index > 0:
		t.note(fmt.Sprintf("the samples' names are taken from %q; see --name-column", names.title))
	}
	t.noteOthers(all)
	return l, nil
}

// withSampleNames returns the column that names the rows, or nil.
func (all columns) withSampleNames() *column {
	if c := all.withRole(chosenName); c != nil {
		return c
	}
	// A first column of names is the rule, whatever its title. "Line" or "Plate" may only group the samples.
	first := all[0]
	titled := all.withRole(sampleRole, nameRole)
	if titled != nil && (titled.isDistinct() || first.role != nameRole) {
		return titled
	}
	if first.role != skippedRole && first.role != otherRole && !all.startWithSite() {
		return first
	}
	for _, c := range all {
		if c.role != skippedRole && !c.mostlyCalls() && !looksLikeSite(c.title) && c.isDistinct() {
			return c
		}
	}
	return nil
}

// startWithSite reports whether the first column holds calls. Samples may be named 1 and 2, or A and B, so
// it takes more than cells that could be calls: a title like the next, or cells that could not be names.
func (all columns) startWithSite() bool {
	first := all[0]
	if first.title == "" || first.role != unknownRole || first.kinds[notACall] > 0 {
		return looksLikeSite(first.title) && first.mostlyCalls()
	}
	withoutNumber := func(c *column) string { return strings.TrimRight(c.title, "0123456789") }
	likeNext := len(all) > 1 && withoutNumber(first) == withoutNumber(all[1])
	return looksLikeSite(first.title) || likeNext || first.widest > 1 || !first.isDistinct()
}

// errNoCalls shows a cell of the last column, which is the likeliest to be meant as a call.
func (all columns) errNoCalls() error {
	last := all[len(all)-1]
	return fmt.Errorf("no column holds genotypes: %s has %q; want 0, 1 or 2, two letters such as AG or A/G, or NA",
		last.title, last.preview[0][last.index])
}

func (l *sampleLayout) addRow(cells []string) error {
	sample := len(l.Samples)
	for i := range l.columns {
		column := &l.columns[i]
		call, err := l.call(&l.Sites[i], cells, column)
		if err != nil {
			return fmt.Errorf("site %s: %w", column.title, err)
		}
		l.Rows[i].Set(sample, call)
	}
	if l.nameColumn < 0 {
		l.Samples = append(l.Samples, strconv.Itoa(sample+1))
	} else {
		l.Samples = append(l.Samples, strings.Clone(cells[l.nameColumn]))
	}
	return nil
}

func (l *sampleLayout) finish() error {
	if l.nameColumn < 0 && len(l.Samples) == 1 {
		l.Samples[0] = stem(l.path)
	}
	l.callReader.finish(false)
	return nil
}
