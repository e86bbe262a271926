package genofile

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// A tableReader takes a sample from each row and a site from each column.
type tableReader struct {
	*Data
	header  []string
	numeric bool // a call has been a number
	spelt   bool // a call has been letters
}

func (d *Data) readTable(text io.Reader, opt decode.Options) error {
	t := tableReader{Data: d}
	if err := opt.ParseRows(text, "\t;,", t.row); err != nil {
		return err
	}
	if t.numeric {
		d.Coding = Dosages
	}
	for i := range d.Sites {
		if t.numeric {
			d.Sites[i].Alleles = []string{"0", "1"}
		} else if slices.Contains(d.Sites[i].Alleles, "B") {
			d.Coding = Letters
		}
	}
	return nil
}

func (t *tableReader) row(_ int, cells []string) error {
	used := len(cells)
	for cells[used-1] == "" {
		used--
	}
	switch {
	case t.header == nil && used == 1: // a title
		return nil
	case t.header == nil:
		t.header = slices.Clone(cells[:used])
		return nil
	case t.Sites == nil:
		if err := t.nameSites(used); err != nil {
			return err
		}
	}
	if len(cells) <= len(t.Sites) || used > len(t.Sites)+1 {
		return fmt.Errorf("the row has %s, and the header has %s after the sample's name; the file may be cut off",
			show.Count(len(cells), "cell"), show.Count(len(t.Sites), "site"))
	}
	for i := range t.Sites {
		call, err := t.parseCell(&t.Sites[i], cells[i+1])
		if err != nil {
			return fmt.Errorf("site %s: %w", t.Sites[i].Name, err)
		}
		t.Rows[i].Append(len(t.Samples), call)
	}
	t.Samples = append(t.Samples, strings.Clone(cells[0]))
	return nil
}

// nameSites reads the header, once the first row has shown whether it has a cell above the names.
// R leaves that out.
func (t *tableReader) nameSites(cells int) error {
	names := t.header[1:]
	seen := map[string]bool{}
	if cells == len(t.header)+1 {
		names = t.header
	}
	for _, name := range names {
		if key := strings.ToUpper(name); name == "" || seen[key] {
			return fmt.Errorf("in the header above, the name of a site is empty or there twice: %q", name)
		}
		seen[strings.ToUpper(name)] = true
		t.Sites = append(t.Sites, Site{Name: name})
	}
	t.Rows = make([]Row, len(t.Sites))
	return nil
}

var dosages = [3]Call{{0, 0}, {0, 1}, {1, 1}}

func (t *tableReader) parseCell(site *Site, cell string) (Call, error) {
	if len(cell) == 1 && cell[0]-'0' < 3 && !t.spelt {
		t.numeric = true
		return dosages[cell[0]-'0'], nil
	}
	text := strings.ToUpper(cell)
	numeric := true
	var call Call
	switch text {
	case "", "NA", "N/A", "#N/A", "NAN", "NULL", "-", "--", "-/-", "00", "0 0", ".", "./.",
		"?", "??", "N", "NN", "N/N", "NC", "NOCALL", "-1", "-9":
		return Missing, nil
	case "0", "0.0", "0,0", "0/0", "0|0":
	case "1", "1.0", "1,0", "0/1", "1/0", "0|1", "1|0":
		call = dosages[1]
	case "2", "2.0", "2,0", "1/1", "1|1":
		call = dosages[2]
	default:
		a, b := text[:1], text[len(text)-1:]
		numeric = false
		parted := len(text) == 3 && strings.ContainsAny(text[1:2], "/|: ")
		if strings.Trim(a+b, "ABCDGIT") != "" || len(text) > 2 && !parted {
			return call, fmt.Errorf("%q is no genotype; want 0, 1 or 2, two letters such as AG or A/G, or NA, "+
				"in every column after the first", cell)
		}
		call, _ = site.call(a, b) // there are only seven letters
	}
	t.numeric = t.numeric || numeric
	t.spelt = t.spelt || !numeric
	if t.numeric && t.spelt {
		return call, fmt.Errorf("%q mixes numbers and letters in one table", cell)
	}
	return call, nil
}
