package genofile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

const fixedColumns = 9

// A vcfReader remembers the last record's chromosome, as written and as normalised.
type vcfReader struct {
	*Data
	written, chrom string
}

// readVCF holds only the samples' names to opt. Descriptions and notes come in all encodings, and are not used.
func (d *Data) readVCF(text io.Reader, opt decode.Options) error {
	d.IsVCF = true
	records := vcfReader{Data: d}
	return decode.Options{}.ParseLines(text, func(line decode.Line) error {
		switch {
		case bytes.HasPrefix(line.Text, []byte("#CHROM")) && d.Samples == nil:
			columns := strings.Split(string(line.Text), "\t")
			if len(columns) <= fixedColumns {
				return errors.New("the header names no samples, or its columns are not parted by tabs")
			}
			d.Samples = columns[fixedColumns:]
			return opt.Check(line.Text)
		case bytes.HasPrefix(line.Text, []byte("##")):
			return nil
		case d.Samples == nil:
			return errors.New("a record comes before the #CHROM header")
		}
		return records.readRecord(line)
	})
}

// A placeholder stands for any other allele, so a call that has one says nothing.
func isPlaceholder(allele string) bool {
	return allele == "<NON_REF>" || allele == "<*>" || allele == "*"
}

func (d *vcfReader) readRecord(line decode.Line) error {
	if n := bytes.Count(line.Text, []byte{'\t'}) + 1; n != fixedColumns+len(d.Samples) {
		return fmt.Errorf("the record has %s and the header %d; the file may be cut off",
			show.Count(n, "column"), fixedColumns+len(d.Samples))
	}
	var columns [fixedColumns][]byte
	calls := line.Text
	for i := range columns {
		columns[i], calls, _ = bytes.Cut(calls, []byte{'\t'})
	}
	site, numbers, err := d.parseSite(&columns, make([]uint8, 0, 8))
	if err != nil {
		return err
	}
	alts, filter, info, format := columns[4], columns[6], columns[7], columns[8]
	switch {
	case string(filter) != "." && !bytes.EqualFold(filter, []byte("PASS")):
		d.drop(site, "filtered")
		return nil
	case string(format) != "GT" && !bytes.HasPrefix(format, []byte("GT:")):
		d.drop(site, "without genotypes")
		return nil
	}
	row, err := d.parseCalls(calls, numbers, line.Ended)
	if err != nil {
		return err
	}
	if end, isBlock := endOf(info); len(site.Alleles) == 1 && (isBlock || string(alts) != ".") {
		b := Block{site.Chrom, site.Pos, site.Pos, row}
		if isBlock {
			b.End, err = strconv.ParseInt(end, 10, 64)
			if err != nil {
				return fmt.Errorf("END=%s is no position", end)
			}
		}
		d.Blocks = append(d.Blocks, b)
		return nil
	}
	trimCommonEnd(site.Alleles)
	if n := len(d.Sites); n == cap(d.Sites) { // append would copy millions of sites five times over
		err := memory.Check("holding more sites", 3*int64(n)*(memory.SizeOf[Site]()+memory.SizeOf[Row]()))
		if err != nil {
			return err
		}
		d.Sites = slices.Grow(d.Sites, n)
		d.Rows = slices.Grow(d.Rows, n)
	}
	d.Sites = append(d.Sites, site)
	d.Rows = append(d.Rows, row)
	return nil
}

// parseSite appends to numbers the site's own number for each allele of the record. A genome has millions
// of records, so it allocates only what the site keeps.
func (d *vcfReader) parseSite(columns *[fixedColumns][]byte, numbers []uint8) (site Site, _ []uint8, err error) {
	chrom, pos, name, ref, alts := columns[0], columns[1], columns[2], columns[3], columns[4]
	if string(chrom) != d.written {
		d.written = string(chrom)
		d.chrom = Chromosome(d.written)
	}
	site = Site{Chrom: d.chrom, Name: string(bytes.Trim(name, "."))}
	site.Alleles = append(make([]string, 0, 2), strings.ToUpper(string(ref)))
	site.Pos, err = strconv.ParseInt(string(pos), 10, 64)
	if err != nil || site.Pos < 0 {
		return site, nil, fmt.Errorf("%q is no position", pos)
	}
	if site.Pos == 0 && site.Chrom == "0" {
		site.Chrom = ""
	}
	numbers = append(numbers, 0)
	for alt := range strings.SplitSeq(strings.ToUpper(string(alts)), ",") {
		number := Missing[0]
		if alt != "." && !isPlaceholder(alt) {
			number, err = site.allele(alt)
			if err != nil {
				return site, nil, err
			}
		}
		numbers = append(numbers, number)
	}
	return site, numbers, nil
}

// endOf returns the value of END in an INFO column.
func endOf(info []byte) (string, bool) {
	for entry := range bytes.SplitSeq(info, []byte{';'}) {
		if end, ok := bytes.CutPrefix(entry, []byte("END=")); ok {
			return string(end), true
		}
	}
	return "", false
}

// trimCommonEnd undoes the padding that an allele gets from a longer one in a record that was split.
func trimCommonEnd(alleles []string) {
	for !slices.ContainsFunc(alleles, func(a string) bool {
		return len(a) < 2 || a[0] == '<' || a[len(a)-1] != alleles[0][len(alleles[0])-1]
	}) {
		for i, a := range alleles {
			alleles[i] = a[:len(a)-1]
		}
	}
}
