package genotype

// A VCF can say that samples have the reference at a site for which it has no record: by a block, or with
// AbsentIsRef by silence. It does not say which allele that is. The other file's record has to.

import (
	"slices"

	"github.com/approx/approx/genotype/internal/genofile"
)

// Why a site is not filled in.
const (
	withoutCalls     = "in a stretch without calls"
	unknownReference = "whose reference allele is not known"
	unknownInPlink   = "whose reference allele PLINK does not name (see --ref-allele)"
)

// referenceCalls are those that a file has at a site without a record for it.
type referenceCalls struct {
	row     *genofile.Row // calls of allele 0, or missing; nil if all samples have it
	allele  string        // the name of the reference
	refusal string        // why there are none, if the file does speak of the place
}

// referenceCalls reports whether a file of so many samples has calls at another's site.
func (o *Options) referenceCalls(
	d *genofile.Data, samples int, s *genofile.Site, numbering genofile.Numbering,
) (_ referenceCalls, ok bool) {
	if s.Chrom == "" || o.ByID {
		return referenceCalls{}, false
	}
	cover := coverOf(d, samples, s, numbering)
	silenceCounts := o.AbsentIsRef && d.IsVCF
	switch {
	case !cover.Covered && !silenceCounts:
		return referenceCalls{}, false
	case cover.Covered && cover.Row == nil && !silenceCounts && !d.HasCalledBlocks:
		return referenceCalls{}, false // a plain VCF has only the rest of a deletion here
	case cover.Covered && cover.Row == nil:
		return referenceCalls{refusal: withoutCalls}, false
	}
	allele, refusal := o.referenceAllele(s, cover.Base)
	return referenceCalls{cover.Row, allele, refusal}, refusal == ""
}

func coverOf(d *genofile.Data, samples int, s *genofile.Site, numbering genofile.Numbering) genofile.Cover {
	if len(d.Blocks) == 0 {
		return genofile.Cover{}
	}
	cover := d.CoverAt(s.Chrom, s.Pos, samples)
	for _, alias := range numbering.Aliases(s.Chrom) {
		if !cover.Covered {
			cover = d.CoverAt(alias, s.Pos, samples)
		}
	}
	return cover
}

// referenceAllele names a site's reference, or says why it cannot. The base is that of the reference
// genome there, or 0.
func (o *Options) referenceAllele(s *genofile.Site, base byte) (allele, refusal string) {
	known := []string{string(base)}
	switch {
	case len(s.Alleles) == 0:
		return "", unknownReference
	case s.Order == genofile.ReferenceFirst:
		return s.Alleles[0], ""
	case base != 0 && areBases(s.Alleles) && compatible(known, s.Alleles):
		return known[0], ""
	case s.Order == genofile.Provisional:
		return s.Alleles[0], ""
	case s.Order != genofile.A2First || len(s.Alleles) < 2:
		return "", unknownReference
	case o.RefAllele == RefA2:
		return s.Alleles[0], ""
	case o.RefAllele == RefA1:
		return s.Alleles[1], ""
	}
	return "", unknownInPlink
}

// areBases reports whether each allele that has a name is one base.
func areBases(alleles []string) bool {
	return !slices.ContainsFunc(alleles, func(a string) bool {
		return a != "" && a != "A" && a != "C" && a != "G" && a != "T"
	})
}
