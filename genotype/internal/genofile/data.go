// Package genofile reads genotypes from the files of sequencers, arrays and spreadsheets into one form.
package genofile

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"
)

// A Site is a place at which samples are typed.
type Site struct {
	Chrom   string // normalised; "" if the position is not known
	Pos     int64
	Name    string   // "" if it has none; several are parted by semicolons
	Alleles []string // in capitals; "" if a file leaves one out
	Order   Order
}

// An Order says what the order of a site's alleles means.
type Order uint8

// The orders. Saved panels hold these numbers.
const (
	Unordered      Order = iota // as they were met
	ReferenceFirst              // as in a VCF
	A2First                     // PLINK's A2 and A1, of which either may be the reference
	Provisional                 // a VCF from PLINK, whose flag PR says that REF is a guess
)

// Names yields the site's names, in capitals.
func (s *Site) Names() iter.Seq[string] {
	return func(yield func(string) bool) {
		for name := range strings.SplitSeq(s.Name, ";") {
			if name != "" && !yield(strings.ToUpper(name)) {
				return
			}
		}
	}
}

// allele returns the number of an allele, which it adds if it is new.
func (s *Site) allele(name string) (uint8, error) {
	if i := slices.Index(s.Alleles, name); i >= 0 {
		return uint8(i), nil
	}
	if len(s.Alleles) == MaxAlleles {
		return 0, errTooManyAlleles
	}
	s.Alleles = append(s.Alleles, strings.Clone(name)) // or it would keep its whole line alive
	return uint8(len(s.Alleles) - 1), nil
}

// call returns the call of two alleles by their names.
func (s *Site) call(a, b string) (Call, error) {
	i, errA := s.allele(strings.ToUpper(a))
	j, errB := s.allele(strings.ToUpper(b))
	return NewCall(i, j), cmp.Or(errA, errB)
}

var errTooManyAlleles = errors.New("a site has more than 254 alleles")

var complements = map[string]string{"A": "T", "C": "G", "G": "C", "T": "A"}

// Flip returns the alleles as they read on the other strand. It changes only single bases.
func Flip(alleles []string) []string {
	flipped := make([]string, len(alleles))
	for i, allele := range alleles {
		flipped[i] = cmp.Or(complements[allele], allele)
	}
	return flipped
}

// A Coding says what a file's alleles mean.
type Coding int

// The codings. Saved panels hold these numbers.
const (
	Bases   Coding = iota
	Dosages        // 0 and 1, whichever bases those are
	Letters        // A and B, likewise
)

// Data is what a file holds.
type Data struct {
	Samples []string
	Sites   []Site
	Rows    []Row
	Coding  Coding
	IsVCF   bool
	Blocks  []Block // see SortBlocks
	// HasCalledBlocks is true of a gVCF.
	HasCalledBlocks bool
	// Dropped are the records that were left out, and Reasons counts them by why.
	Dropped []Site
	Reasons map[string]int
	// Unwanted counts the sites that were not kept because Options.Only had no use for them.
	Unwanted int
	// UnwantedReference says that the first sample has only the reference at one of those.
	UnwantedReference bool
	Notes             []string // how the file was read, where there was a choice
}

// Count adds to the number of records that were left out for a reason.
func (d *Data) Count(reason string, records int) {
	if d.Reasons == nil {
		d.Reasons = map[string]int{}
	}
	d.Reasons[reason] += records
}

func (d *Data) drop(s Site, reason string) {
	d.Dropped = append(d.Dropped, s)
	d.Count(reason, 1)
}

func (d *Data) note(note string) { d.Notes = append(d.Notes, note) }

// keepSites removes the other sites, with their rows.
func (d *Data) keepSites(keep func(site int) bool) {
	kept := 0
	for i := range d.Sites {
		if !keep(i) {
			continue
		}
		if kept < i {
			d.Sites[kept] = d.Sites[i]
			d.Rows[kept] = d.Rows[i]
		}
		kept++
	}
	d.Sites = d.Sites[:kept]
	d.Rows = d.Rows[:kept]
}
