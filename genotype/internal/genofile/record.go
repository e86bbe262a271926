package genofile

// VCF and BCF are two encodings of the same records. This file says what a record means.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/approx/approx/internal/machine/memory"
)

// A record is one line of a VCF, without its calls. Its bytes are valid until the next.
type record struct {
	chrom       string // normalised
	pos         int64
	id          []byte
	alleles     [][]byte // REF, and then ALT
	filtered    bool
	end         int64 // END, or 0
	provisional bool  // PLINK's flag PR
	noReads     bool  // DP is 0, over all samples
}

// A recordReader turns records into sites and blocks. A genome has millions, so it allocates little
// beyond what it keeps.
type recordReader struct {
	*Data
	only Filter

	// Of the record in hand:
	record
	site    Site
	numbers []uint8 // the site's number for each allele of the record
	lengths []int64 // each sample's LEN, or 0; empty if the record has none
}

// A placeholder stands for any other allele, so a call that has one says nothing.
func isPlaceholder(allele []byte) bool {
	return string(allele) == "<NON_REF>" || string(allele) == "<*>" || string(allele) == "*"
}

// makeSite is called once the record is filled in, and before its calls are read.
func (r *recordReader) makeSite() error {
	r.site = Site{Chrom: r.chrom, Pos: r.pos, Alleles: make([]string, 0, 2), Order: ReferenceFirst}
	if string(r.id) != "." {
		r.site.Name = string(r.id)
	}
	if r.provisional {
		r.site.Order = Provisional
	}
	if r.chrom == "0" && r.pos == 0 { // PLINK's way to say that the place is not known
		r.site.Chrom = ""
	}
	r.site.Alleles = append(r.site.Alleles, strings.ToUpper(string(r.alleles[0])))
	r.numbers = append(r.numbers[:0], 0)
	r.lengths = r.lengths[:0]
	for _, alt := range r.alleles[1:] {
		if string(alt) == "." || isPlaceholder(alt) {
			r.numbers = append(r.numbers, noAllele)
			continue
		}
		number, err := r.site.allele(strings.ToUpper(string(alt)))
		if err != nil {
			return err
		}
		r.numbers = append(r.numbers, number)
	}
	return nil
}

// hasPlainAlternative reports whether allele 1 of the record is allele 1 of the site, as the fast paths need.
func (r *recordReader) hasPlainAlternative() bool { return len(r.numbers) > 1 && r.numbers[1] == 1 }

func (r *recordReader) newRow() Row { return Row{Packed: make([]byte, 0, PackedSize(len(r.Samples)))} }

func (r *recordReader) setLength(sample int, length int64) {
	for len(r.lengths) < len(r.Samples) {
		r.lengths = append(r.lengths, 0)
	}
	r.lengths[sample] = length
}

// isBlock reports whether the record has no alternative, and speaks of a stretch.
func (r *recordReader) isBlock() bool {
	return len(r.site.Alleles) == 1 && (r.end > 0 || slices.ContainsFunc(r.alleles[1:], isPlaceholder))
}

func (r *recordReader) lastOfReference() int64 { return r.pos + int64(max(len(r.alleles[0]), 1)) - 1 }

// leaveOut takes a record whose calls are not to be used. Its place is remembered, since a site that has
// a record is not absent.
func (r *recordReader) leaveOut(reason string) {
	if r.isBlock() {
		r.addBlock(r.pos, cmp.Or(r.end, r.lastOfReference()), nil)
	} else {
		r.blockRestOfReference()
	}
	if r.only == nil || r.only.WantsSite(&r.site) {
		r.Dropped = append(r.Dropped, r.site)
	}
	r.Count(reason, 1)
}

// add takes a record with its calls.
func (r *recordReader) add(row Row) error {
	if r.end != 0 && r.end < r.pos && r.isBlock() {
		return fmt.Errorf("the block ends at %d, before its position %d", r.end, r.pos)
	}
	if r.noReads {
		row = Row{}
	}
	row.Fit(len(r.Samples))
	switch {
	case len(r.lengths) > 0:
		r.addBlocksByLength(&row)
	case r.isBlock():
		r.addBlock(r.pos, cmp.Or(r.end, r.lastOfReference()), &row)
	}
	if r.isBlock() {
		return nil
	}
	r.blockRestOfReference()
	return r.addSite(row)
}

func (r *recordReader) addSite(row Row) error {
	if r.only != nil && !r.only.WantsSite(&r.site) {
		r.Unwanted++
		r.UnwantedReference = r.UnwantedReference || row.At(0) == Call{}
		return nil
	}
	trimCommonEnd(r.site.Alleles)
	if n := len(r.Sites); n == cap(r.Sites) { // append would copy millions of sites five times over
		siteSize := memory.SizeOf[Site]() + memory.SizeOf[Row]()
		err := memory.Check("holding more sites", 3*int64(n)*siteSize)
		if err != nil {
			return err
		}
		r.Sites = slices.Grow(r.Sites, n)
		r.Rows = slices.Grow(r.Rows, n)
	}
	r.Sites = append(r.Sites, r.site)
	r.Rows = append(r.Rows, row)
	return nil
}

// addBlock takes nil for a stretch in which no sample is called.
func (r *recordReader) addBlock(start, end int64, row *Row) {
	if r.only != nil && !r.only.WantsStretch(r.chrom, start, end) {
		return
	}
	b := Block{Chrom: r.chrom, Start: start, End: end}
	if start == r.pos && r.site.Alleles[0] != "" {
		b.Base = r.site.Alleles[0][0]
	}
	if row != nil {
		b.SetCalls(*row, len(r.Samples))
	}
	r.Blocks = append(r.Blocks, b)
}

// blockRestOfReference notes that a deletion, or a change of several bases, leaves the positions after its
// first unknown. They have no record, but are not the reference either.
func (r *recordReader) blockRestOfReference() {
	if last := r.lastOfReference(); last > r.pos {
		r.addBlock(r.pos+1, last, nil)
	}
}

// addBlocksByLength makes a block for each value of LEN, since that may differ from sample to sample.
func (r *recordReader) addBlocksByLength(row *Row) {
	for _, length := range slices.Compact(slices.Sorted(slices.Values(r.lengths))) {
		if length == 0 && !r.isBlock() {
			continue
		}
		var own Row
		own.Fit(len(r.Samples))
		for sample := range r.Samples {
			if r.lengths[sample] == length && row.At(sample) == (Call{}) {
				own.Set(sample, Call{})
			}
		}
		r.addBlock(r.pos, max(r.pos+length-1, r.lastOfReference()), &own)
	}
}

// trimCommonEnd undoes the padding that an allele gets from a longer one in a record that was split.
func trimCommonEnd(alleles []string) {
	for endAlike(alleles) {
		for i, a := range alleles {
			alleles[i] = a[:len(a)-1]
		}
	}
}

// endAlike reports whether all alleles end in the same base, and have more before it.
func endAlike(alleles []string) bool {
	first := alleles[0]
	for _, a := range alleles {
		if len(a) < 2 || a[0] == '<' || a[len(a)-1] != first[len(first)-1] {
			return false
		}
	}
	return true
}

// passes reports whether the text of FILTER or FT lets a call stand.
func passes(filter []byte) bool {
	return len(filter) == 0 || string(filter) == "." || strings.EqualFold(string(filter), "PASS")
}
