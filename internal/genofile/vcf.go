package genofile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/approx/approx/internal/decode"
	"github.com/approx/approx/internal/plural"
)

const fixedColumns = 9

// readVCF holds only the samples' names to opt. Descriptions and notes come in all encodings, and are not used.
func (d *Data) readVCF(text io.Reader, opt decode.Options) error {
	d.IsVCF = true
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
		return d.readRecord(line)
	})
}

// A placeholder stands for any other allele, so a call that has one says nothing.
func isPlaceholder(allele string) bool {
	return allele == "<NON_REF>" || allele == "<*>" || allele == "*"
}

func (d *Data) readRecord(line decode.Line) error {
	if n := bytes.Count(line.Text, []byte{'\t'}) + 1; n != fixedColumns+len(d.Samples) {
		return fmt.Errorf("the record has %s and the header %d; the file may be cut off", plural.Of(n, "column"), fixedColumns+len(d.Samples))
	}
	columns := bytes.SplitN(line.Text, []byte{'\t'}, fixedColumns+1)
	// A site keeps parts of this string alive, so it leaves out INFO, which can take kilobytes.
	fixed := strings.Split(string(bytes.Join(columns[:7], []byte{'\t'})), "\t")
	info, format, calls := columns[7], columns[8], columns[fixedColumns]
	site := Site{Chrom: Chromosome(fixed[0]), Name: strings.Trim(fixed[2], "."), Alleles: []string{strings.ToUpper(fixed[3])}}
	var err error
	if site.Pos, err = strconv.ParseInt(fixed[1], 10, 64); err != nil || site.Pos < 0 {
		return fmt.Errorf("%q is no position", fixed[1])
	}
	if site.Pos == 0 && site.Chrom == "0" {
		site.Chrom = ""
	}
	numbers := []uint8{0} // by the file's numbering
	for alt := range strings.SplitSeq(strings.ToUpper(fixed[4]), ",") {
		number := Missing[0]
		if alt != "." && !isPlaceholder(alt) {
			if number, err = site.allele(alt); err != nil {
				return err
			}
		}
		numbers = append(numbers, number)
	}
	switch {
	case fixed[6] != "." && !strings.EqualFold(fixed[6], "PASS"):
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
	if end, isBlock := endOf(info); len(site.Alleles) == 1 && (isBlock || fixed[4] != ".") {
		b := Block{site.Chrom, site.Pos, site.Pos, row}
		if isBlock {
			if b.End, err = strconv.ParseInt(end, 10, 64); err != nil {
				return fmt.Errorf("END=%s is no position", end)
			}
		}
		d.Blocks = append(d.Blocks, b)
		return nil
	}
	trimCommonEnd(site.Alleles)
	d.Sites, d.Rows = append(d.Sites, site), append(d.Rows, row)
	return nil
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

func (d *Data) parseCalls(text []byte, numbers []uint8, ended bool) (Row, error) {
	row := Row{Packed: make([]byte, 0, (len(d.Samples)+3)/4)}
	for sample := 0; sample < len(d.Samples); sample++ {
		if sample%4 == 0 && row.Wide == nil && numbers[1] == 1 {
			if packed, ok := packFour(text); ok { // nearly every call
				row.Packed, text, sample = append(row.Packed, packed), text[16:], sample+3
				continue
			}
		}
		var cell []byte
		cell, text, _ = bytes.Cut(text, []byte{'\t'})
		genotype, _, more := bytes.Cut(cell, []byte{':'})
		call, ploidy, ok := parseGenotype(genotype, numbers)
		if !ok {
			return row, fmt.Errorf("%q is no genotype of this record, for sample %s", genotype, d.Samples[sample])
		}
		if !ended && !more && len(text) == 0 && ploidy == 1 {
			return row, errors.New("the last call has one allele and no line end, so the file may be cut off")
		}
		row.Append(sample, call)
	}
	return row, nil
}

// packFour reads four calls such as 0/1 or 1|1, each before a tab, as a byte of Row.Packed.
func packFour(text []byte) (packed byte, ok bool) {
	if len(text) < 16 {
		return 0, false
	}
	const alleles, slash, bar = 0x00010001, '0' | '/'<<8 | '0'<<16 | '\t'<<24, '0' | '|'<<8 | '0'<<16 | '\t'<<24
	for i := range 4 {
		call := binary.LittleEndian.Uint32(text[4*i:])
		if shape := call &^ alleles; shape != slash && shape != bar {
			return 0, false
		}
		packed |= codes[bits.OnesCount32(call&alleles)] << (2 * i)
	}
	return packed, true
}

// parseGenotype takes a call with an allele missing, or with more than two, as missing.
func parseGenotype(text []byte, numbers []uint8) (call Call, ploidy int, ok bool) {
	if len(text) > 0 && (text[0] == '/' || text[0] == '|') { // VCF 4.4 may give the first allele's phase
		text = text[1:]
	}
	for more := true; more; ploidy++ {
		allele, number := text, Missing[0]
		cut := bytes.IndexAny(text, "/|")
		if more = cut >= 0; more {
			allele, text = text[:cut], text[cut+1:]
		}
		if string(allele) != "." {
			i, err := strconv.Atoi(string(allele))
			if err != nil || i < 0 || i >= len(numbers) {
				return call, 0, false
			}
			number = numbers[i]
		}
		if call[1] = number; ploidy == 0 {
			call[0] = number
		}
	}
	if ploidy > 2 || max(call[0], call[1]) == Missing[0] {
		return Missing, ploidy, true
	}
	return NewCall(call[0], call[1]), ploidy, true
}
