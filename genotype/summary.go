package genotype

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/text/show"
)

// A Summary says how the sites of a comparison were paired, and how it went.
type Summary struct {
	Shared, Swapped, Flipped int            // sites; the swapped have another reference allele
	Skipped                  map[string]int // sites, by the reason
	Warnings                 []string

	// MaxRate is the bound as a rate: for a number of mismatches, over all shared sites.
	MaxRate float64
	// With FitBound or Nearest, Unrelated is the rate that unrelated samples would have, and Bound is a
	// sentence that says what the bound is, and why.
	Unrelated float64
	Bound     string

	Engine Engine
	// The work of each engine as predicted, and of the one that ran as counted: 64 sites of a
	// sample for linear search, and nodes and keys for trie search.
	PredictedLinear, PredictedTrie, Work float64
}

// skips lists the skipped sites in brackets, or is empty.
func (s *Summary) skips() string {
	if len(s.Skipped) == 0 {
		return ""
	}
	var counts []string
	for _, reason := range slices.Sorted(maps.Keys(s.Skipped)) {
		counts = append(counts, fmt.Sprint(s.Skipped[reason], " ", reason))
	}
	return " (skipped: " + strings.Join(counts, ", ") + ")"
}

// String returns the counts of sites in a line.
func (s Summary) String() string {
	shared := show.Count(s.Shared, "site")
	return fmt.Sprintf("%s shared, %d swapped, %d flipped%s", shared, s.Swapped, s.Flipped, s.skips())
}

// Summary returns what is known so far. The work and some warnings come with Matches.
func (c *Comparison) Summary() Summary { return c.summary }

func (c *Comparison) warn(message string) {
	c.summary.Warnings = append(c.summary.Warnings, message)
}

func (c *Comparison) warnOfSparse(names []string) {
	if len(names) == 0 {
		return
	}
	c.warn(fmt.Sprintf("%s: %s cannot match, with fewer than %s at the shared sites: %s",
		c.query.Source(),
		show.Count(len(names), "sample"),
		show.Count(c.opt.MinOverlap, "call"),
		show.FirstFew(names)))
}

// warnOfCoding says where one file's calls may not mean what they would in the other.
func (c *Comparison) warnOfCoding(p, other *Panel) {
	if p.data.Coding == genofile.Dosages && other.data.Coding == genofile.Bases {
		c.warn(p.Source() + " has numbers, which are taken to count " +
			"the other file's second allele (ALT, or PLINK's A1)")
	}
	if !c.opt.AbsentIsRef && p.isVariantsOnly() {
		c.warn(p.Source() + " seems to list only variants, " +
			"so its reference calls are not compared; see --absent-is-ref")
	}
}

func movedSitesHint(sites int) string {
	return fmt.Sprintf("the files have %s of the same name at another position, as two assemblies do; "+
		"--by-id pairs sites by name", show.Count(sites, "site"))
}

// warnOfPairing says when the skipped sites show that the shared ones may be paired wrongly too.
func (c *Comparison) warnOfPairing() {
	if c.moved > 0 {
		c.warn(movedSitesHint(c.moved))
	}
	if 20*c.summary.Skipped[otherStrand] > c.summary.Shared {
		c.warn("many sites are on the other strand, so A/T and C/G sites may be too, and mismatch; see --allow-flip")
	}
}

func (c *Comparison) warnOfGuessedReference(sites int) {
	if sites > 0 {
		c.warn("REF is only provisional (the flag PR) at " + show.Count(sites, "site") +
			" where the other file is taken to have the reference")
	}
}

// isVariantsOnly reports whether a VCF has no call of the reference alone, where it has many.
func (p *Panel) isVariantsOnly() bool {
	d := &p.data
	if !d.IsVCF || d.HasCalledBlocks || d.UnwantedReference || len(d.Sites)+d.Unwanted < 20 {
		return false
	}
	for _, calls := range p.planes.Slice(0, min(p.planes.Len(), 1<<12)) {
		for lane, reference := range calls[0] {
			if reference&^calls[1][lane] != 0 {
				return false
			}
		}
	}
	return true
}
