// Package genofile reads genotypes from VCF, PLINK and spreadsheet files into one form.
package genofile

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// A Site is a place at which samples are typed.
type Site struct {
	Chrom   string // normalised; "" if the position is not known
	Pos     int64
	Name    string   // "" if it has none
	Alleles []string // in capitals, the reference first if there is one; "" if a file leaves one out
}

// A Block is a stretch over which the samples that are called have only the reference.
type Block struct {
	Chrom      string
	Start, End int64 // inclusive
	Row
}

// A Coding says what a file's alleles mean.
type Coding int

// The codings.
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
	Blocks  []Block // sorted
	// Dropped are the records that were left out, and Reasons counts them by why.
	Dropped []Site
	Reasons map[string]int
}

func (d *Data) drop(s Site, reason string) {
	if d.Reasons == nil {
		d.Reasons = map[string]int{}
	}
	d.Dropped = append(d.Dropped, s)
	d.Reasons[reason]++
}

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

// Chromosome returns a name in the form that makes "chr7" and "7" the same.
func Chromosome(name string) string {
	name = strings.TrimPrefix(strings.ToUpper(name), "CHR")
	if name == "M" {
		return "MT"
	}
	return name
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
