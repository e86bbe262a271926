package genofile

// One reader serves every file of rows and columns: spreadsheets, HapMap, the exports of 23andMe and
// AncestryDNA, and Illumina's final reports. It skips what comes before the header, looks at the first
// rows to see what each column holds, and then hands all rows to one of three layouts:
//
//	a sample in each row, and a site in each column     table_samples.go
//	a site in each row, and a sample in each column     table_sites.go
//	a row for each sample at each site                  table_long.go

import (
	"bufio"
	"errors"
	"fmt"
	"slices"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// A layout takes the rows of a table, each with at least the header's cells.
type layout interface {
	addRow(cells []string) error
	finish() error
}

type tableReader struct {
	callReader
	opt  Options
	path string
	preamble

	header     []string
	headerLine int
	preview    [][]string // the first rows
	lines      []int      // of those
	layout     layout     // nil while the preview fills
	earlyErr   error      // in a line before the one that is being read
}

// The preview ends at so many rows or cells.
const (
	previewRows  = 200
	previewCells = 1 << 20
)

func (d *Data) readTable(path string, in *bufio.Reader, opt Options) error {
	t := &tableReader{callReader: callReader{Data: d, minusOne: opt.MinusOne}, opt: opt, path: path}
	text, err := t.skipPreamble(in)
	if err != nil {
		return err
	}
	err = opt.text().ParseRows(text, t.separators, t.addRow)
	if err == nil && t.layout == nil && len(t.preview) > 0 {
		t.earlyErr = t.endPreview()
	}
	if t.earlyErr != nil {
		return t.earlyErr
	}
	if err != nil || t.layout == nil {
		return err
	}
	err = t.layout.finish()
	if err != nil {
		return err
	}
	for i := range d.Rows {
		d.Rows[i].Fit(len(d.Samples))
	}
	if len(d.Sites) < t.declaredSites {
		d.note(fmt.Sprintf("its header says %d sites, and it has %d; it may be cut off", t.declaredSites, len(d.Sites)))
	}
	return nil
}

// usedCells returns the number of cells without the empty ones at the end.
func usedCells(cells []string) int {
	used := len(cells)
	for used > 0 && cells[used-1] == "" {
		used--
	}
	return used
}

func (t *tableReader) addRow(line int, cells []string) error {
	if t.separators == " " { // blanks may also align the columns
		cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	}
	used := usedCells(cells)
	switch {
	case t.header == nil && used == 1: // a title
		return nil
	case t.header == nil:
		t.header = slices.Clone(cells[:used])
		t.headerLine = line
		return nil
	case t.preview == nil && used == len(t.header)+1: // R writes no cell above the rows' names
		t.header = slices.Insert(t.header, 0, "")
	}
	if len(cells) < len(t.header) || used > len(t.header) {
		return fmt.Errorf("the row has %s, and the header %d; the file may be cut off",
			show.Count(len(cells), "cell"), len(t.header))
	}
	if t.layout != nil {
		return t.layout.addRow(cells)
	}
	t.preview = append(t.preview, slices.Clone(cells))
	t.lines = append(t.lines, line)
	if len(t.preview) == previewRows || len(t.preview) > 2 && len(t.preview)*len(t.header) > previewCells {
		t.earlyErr = t.endPreview()
	}
	return t.earlyErr
}

// endPreview chooses the layout, and gives it the rows so far.
func (t *tableReader) endPreview() error {
	layout, err := t.chooseLayout(t.surveyColumns())
	if err != nil {
		return decode.InLine(t.headerLine, err)
	}
	t.layout = layout
	for i, cells := range t.preview {
		err := layout.addRow(cells)
		if err != nil {
			return decode.InLine(t.lines[i], err)
		}
	}
	return nil
}

func (t *tableReader) chooseLayout(all columns) (layout, error) {
	if t.opt.NameColumn != "" && all.withRole(chosenName) == nil {
		return nil, fmt.Errorf("the header has no column %q", t.opt.NameColumn)
	}
	switch {
	case t.opt.Layout == AnyLayout && all.areLong():
		return t.newLongLayout(all), nil
	case t.opt.Layout == SamplesInRows:
		return t.newSampleLayout(all)
	case t.opt.Layout == SitesInRows, t.isIllumina:
		return t.newSiteLayout(all)
	}

	// The evidence, from the strongest down.
	switch {
	case all.withRole(chromosomeRole) != nil && all.withRole(positionRole) != nil && !all.areNamedAsSites():
		return t.newSiteLayout(all)
	case all.areNamedAsSites():
		return t.newSampleLayout(all)
	case all.withSiteNames() != nil && all.withRole(sampleRole) == nil:
		t.note("read with a site in each row; see --rows")
		return t.newSiteLayout(all)
	case all.withRole(sampleRole) == nil:
		t.note("read with a sample in each row; see --rows")
	}
	return t.newSampleLayout(all)
}

var errNoHeader = errors.New("the table has no header; its first row must name the columns")

// noteOthers says which columns a layout has no use for, since a user may have meant them as genotypes.
func (t *tableReader) noteOthers(all columns) {
	var titles []string
	for _, c := range all {
		if !c.used && c.role != skippedRole && c.title != "" {
			titles = append(titles, c.title)
		}
	}
	if len(titles) > 0 {
		t.note("not read as genotypes: " + show.FirstFew(titles))
	}
}
