package genofile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// The columns before the samples'.
const (
	chromColumn = iota
	posColumn
	idColumn
	refColumn
	altColumn
	_ // QUAL
	filterColumn
	infoColumn
	formatColumn
	fixedColumns
)

// A vcfReader parses the text form of records. It remembers what seldom changes from one to the next.
type vcfReader struct {
	recordReader
	writtenChrom string
	format       callFormat
}

// isVCF reports whether text that starts with head is a VCF. MyHeritage's tables have a line like its first.
func isVCF(head []byte) bool {
	if format, ok := bytes.CutPrefix(head, []byte("##fileformat=")); ok {
		return !bytes.HasPrefix(format, []byte("MyHeritage"))
	}
	return bytes.HasPrefix(head, []byte("##")) || bytes.HasPrefix(head, []byte("#CHROM"))
}

// readVCF holds only the samples' names to opt. Descriptions and notes come in all encodings, and are not used.
func (d *Data) readVCF(text io.Reader, opt Options) error {
	d.IsVCF = true
	r := vcfReader{recordReader: recordReader{Data: d, only: opt.Only}}
	return decode.Options{}.ParseLines(text, func(line decode.Line) error {
		switch {
		case bytes.HasPrefix(line.Text, []byte("##")):
			return nil
		case bytes.HasPrefix(line.Text, []byte("#CHROM")):
			return d.readSampleNames(line.Text, opt)
		case d.Samples == nil:
			return errors.New("a record comes before the #CHROM header")
		}
		return r.readRecord(line)
	})
}

func (d *Data) readSampleNames(header []byte, opt Options) error {
	columns := strings.Split(string(header), "\t")
	switch {
	case d.Samples != nil:
		return errors.New("this is a second #CHROM header; name the files one by one instead of joining them")
	case len(columns) <= fixedColumns:
		return errors.New("the header names no samples, or its columns are not parted by tabs")
	}
	d.Samples = columns[fixedColumns:]
	return opt.text().Check(header)
}

func (r *vcfReader) readRecord(line decode.Line) error {
	found := bytes.Count(line.Text, []byte{'\t'}) + 1
	if want := fixedColumns + len(r.Samples); found != want {
		columns := show.Count(found, "column")
		return fmt.Errorf("the record has %s and the header %d; the file may be cut off", columns, want)
	}
	var columns [fixedColumns][]byte
	calls := line.Text
	for i := range columns {
		columns[i], calls = cutAt(calls, '\t')
	}
	err := r.parseRecord(&columns)
	if err != nil {
		return err
	}
	r.format.update(columns[formatColumn])
	switch {
	case r.filtered:
		r.leaveOut("filtered")
		return nil
	case !r.format.hasGenotype:
		r.leaveOut("without genotypes")
		return nil
	}
	row, err := r.parseCalls(calls, line.Ended)
	if err != nil {
		return err
	}
	return r.add(row)
}

// cutAt is bytes.Cut for fields of a few bytes, where a plain loop is the fastest.
func cutAt(text []byte, separator byte) (before, after []byte) {
	for i, b := range text {
		if b == separator {
			return text[:i], text[i+1:]
		}
	}
	return text, nil
}

func (r *vcfReader) parseRecord(columns *[fixedColumns][]byte) error {
	chrom := r.chrom
	if string(columns[chromColumn]) != r.writtenChrom {
		r.writtenChrom = string(columns[chromColumn])
		chrom = Chromosome(r.writtenChrom)
	}
	pos, err := parsePosition(columns[posColumn])
	if err != nil {
		return err
	}
	r.record = record{
		chrom:    chrom,
		pos:      pos,
		id:       columns[idColumn],
		alleles:  append(r.alleles[:0], columns[refColumn]),
		filtered: !passes(columns[filterColumn]),
	}
	for alt := range bytes.SplitSeq(columns[altColumn], []byte{','}) {
		r.alleles = append(r.alleles, alt)
	}
	for _, allele := range r.alleles {
		if len(allele) == 0 {
			return errors.New("REF or ALT has an empty allele")
		}
	}
	err = r.parseInfo(columns[infoColumn])
	if err != nil {
		return err
	}
	return r.makeSite()
}

func parsePosition(text []byte) (int64, error) {
	pos, err := strconv.ParseInt(string(text), 10, 64)
	if err != nil || pos < 0 || pos > 1<<60 {
		return 0, fmt.Errorf("%q is no position", text)
	}
	return pos, nil
}

func (r *vcfReader) parseInfo(info []byte) error {
	for entry := range bytes.SplitSeq(info, []byte{';'}) {
		switch {
		case string(entry) == "PR":
			r.provisional = true
		case string(entry) == "DP=0":
			r.noReads = true
		case bytes.HasPrefix(entry, []byte("END=")) && string(entry) != "END=.":
			end, err := parsePosition(entry[len("END="):])
			if err != nil {
				return fmt.Errorf("END: %w", err)
			}
			r.end = end
		}
	}
	return nil
}
