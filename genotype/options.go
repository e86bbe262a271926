package genotype

import (
	"errors"
	"fmt"
	"strings"

	"github.com/approx/approx/genotype/internal/genofile"
)

// ReadOptions say how to read a file. What they leave open is worked out from it; see Panel.Notes.
type ReadOptions struct {
	Encoding string // of text without a byte-order mark; "" is UTF-8
	Threads  int    // 0 uses every core

	// For tables:
	Layout      Layout
	NameColumn  string // the title of the column with the samples' names, or the sites' if those are the rows
	SkipColumns string // the titles of columns that hold no genotypes, with commas between them
	MinusOne    MinusOne
}

// A Layout says what the rows of a table are.
type Layout int

// The layouts.
const (
	AnyLayout     = Layout(genofile.AnyLayout) // as the titles and cells suggest
	SamplesInRows = Layout(genofile.SamplesInRows)
	SitesInRows   = Layout(genofile.SitesInRows)
)

// MinusOne says what -1 means in a table of numbers.
type MinusOne int

// The meanings.
const (
	EitherMinusOne     = MinusOne(genofile.EitherMinusOne) // missing if the table has a 2, and else a homozygote
	MinusOneMissing    = MinusOne(genofile.MinusOneMissing)
	MinusOneHomozygote = MinusOne(genofile.MinusOneHomozygote) // -1, 0 and 1 stand for 0, 1 and 2
)

func (o *ReadOptions) forFile() genofile.Options {
	skipped := strings.Split(o.SkipColumns, ",")
	for i := range skipped {
		skipped[i] = strings.TrimSpace(skipped[i])
	}
	return genofile.Options{
		Encoding:    o.Encoding,
		Layout:      genofile.Layout(o.Layout),
		NameColumn:  o.NameColumn,
		SkipColumns: skipped,
		MinusOne:    genofile.MinusOne(o.MinusOne),
	}
}

// An Engine is a way to search a panel.
type Engine int

// The engines.
const (
	Auto Engine = iota // whichever is predicted to be faster
	Linear
	Trie
)

// String returns "auto", "linear" or "trie".
func (e Engine) String() string {
	if e < Auto || e > Trie {
		return fmt.Sprintf("Engine(%d)", int(e))
	}
	return [...]string{"auto", "linear", "trie"}[e]
}

// A RefAllele says which allele of a PLINK .bim file is the reference. The file itself does not.
type RefAllele int

// The choices.
const (
	UnknownRef RefAllele = iota
	RefA1
	RefA2
)

// Options say which samples match. The zero value asks for those without a mismatch.
type Options struct {
	// A pair has at most so many mismatches, or at most this share of the sites compared, whichever is more.
	Mismatches int
	MaxRate    float64
	// FitBound replaces those two by a rate of 0.05, or 0.01 with Parent, lowered where unrelated samples
	// would pass it. Summary.Bound says what it came to.
	FitBound bool
	// Nearest, unless it is 0, replaces any bound: it asks for so many of each query's best samples.
	Nearest int
	// MinOverlap is the fewest sites to compare. 0 means 20, or half the shared sites if that is fewer.
	// FitBound raises that to what it takes to tell unrelated samples apart.
	MinOverlap int

	// With Parent, two calls mismatch only if they share no allele, as a parent's and a child's cannot.
	// Only autosomes are compared. Duplicates match too, and so can the closest siblings.
	Parent bool

	// How sites are paired:
	AllowFlip   bool // try a site's other strand, and leave out the A/T and C/G sites, where that cannot be told
	AbsentIsRef bool // where a VCF has no record for a site of the other file, its samples have the reference
	RefAllele   RefAllele
	ByID        bool // by name and not by position, as across assemblies

	Engine  Engine
	Threads int // 0 uses every core
}

func (o *Options) check() error {
	inRange := min(o.Mismatches, o.MinOverlap, o.Nearest) >= 0 &&
		o.MaxRate >= 0 && o.MaxRate <= 1 && // false for NaN
		o.Engine >= Auto && o.Engine <= Trie &&
		o.RefAllele >= UnknownRef && o.RefAllele <= RefA2
	switch {
	case !inRange:
		return errors.New("an option is out of range")
	case o.ByID && o.AbsentIsRef:
		return errors.New("--absent-is-ref needs positions, so it cannot go with --by-id: " +
			"a site may be in a VCF without its name")
	}
	return nil
}

// limit returns the most mismatches among so many sites. The margin keeps 0.29 × 100 from being 28.
func (o *Options) limit(compared int) int {
	byRate := int(o.MaxRate*float64(compared) + 1e-9)
	return min(max(o.Mismatches, byRate), compared)
}
