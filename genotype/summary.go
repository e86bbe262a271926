package genotype

import (
	"fmt"
	"maps"
	"slices"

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

func (s *Summary) skips() (text string) {
	for _, reason := range slices.Sorted(maps.Keys(s.Skipped)) {
		text += fmt.Sprintf(", %d %s", s.Skipped[reason], reason)
	}
	if text == "" {
		return ""
	}
	return " (skipped: " + text[2:] + ")"
}

// String returns the counts of sites in a line.
func (s Summary) String() string {
	return fmt.Sprintf("%s shared, %d swapped, %d flipped%s", show.Count(s.Shared, "site"), s.Swapped, s.Flipped, s.skips())
}

// Summary returns what is known so far. The work and some warnings come with Matches.
func (c *Comparison) Summary() Summary { return c.summary }

func (c *Comparison) warn(p *Panel, message string) {
	c.summary.Warnings = append(c.summary.Warnings, decode.Name(p.path)+message)
}

func (c *Comparison) warnOfCodings() {
	for _, pair := range [][2]*Panel{{c.panel, c.query}, {c.query, c.panel}} {
		p, other := pair[0], pair[1]
		if p.data.Coding == genofile.Dosages && other.data.Coding == genofile.Bases {
			c.warn(p, " has numbers, which are taken to count the other file's second allele (ALT, or PLINK's A1)")
		}
		if !c.opt.AbsentIsRef && p.isVariantsOnly() {
			c.warn(p, " seems to list only variants, so its reference calls are not compared; see --absent-is-ref")
		}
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
