package genotype

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// A Summary says how the sites of a comparison were paired, and how it went.
type Summary struct {
	Shared, Swapped, Flipped int            // sites; the swapped have another reference allele
	Skipped                  map[string]int // sites, by the reason
	Warnings                 []string
	Engine                   Engine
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

func (c *Comparison) warn(p *Panel, message string) {
	c.summary.Warnings = append(c.summary.Warnings, decode.Name(p.path)+message)
}

func (c *Comparison) warnOfSparse(names []string) {
	if len(names) == 0 {
		return
	}
	c.warn(c.query, fmt.Sprintf(": %s cannot match, with fewer than %s at the shared sites: %s",
		show.Count(len(names), "sample"),
		show.Count(c.opt.MinOverlap, "call"),
		strings.Join(names[:min(len(names), 5)], ", ")))
}

// warnOfCoding says where one file's calls may not mean what they would in the other.
func (c *Comparison) warnOfCoding(p, other *Panel) {
	if p.data.Coding == genofile.Dosages && other.data.Coding == genofile.Bases {
		c.warn(p, " has numbers, which are taken to count the other file's second allele (ALT, or PLINK's A1)")
	}
	if !c.opt.AbsentIsRef && p.isVariantsOnly() {
		c.warn(p, " seems to list only variants, so its reference calls are not compared; see --absent-is-ref")
	}
}

// isVariantsOnly reports whether a VCF has no call of the reference alone, where it has many.
func (p *Panel) isVariantsOnly() bool {
	if !p.data.IsVCF || len(p.data.Blocks) > 0 || len(p.data.Sites) < 20 {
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
