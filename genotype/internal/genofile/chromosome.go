package genofile

import (
	"strconv"
	"strings"
)

// Chromosome returns a name in the form that makes "chr7" and "7" the same. PLINK's names for the ends of
// X, which it shares with Y, become X, since the positions are those on X.
func Chromosome(name string) string {
	name = strings.TrimPrefix(strings.ToUpper(name), "CHR")
	switch name {
	case "M":
		return "MT"
	case "XY", "PAR1", "PAR2":
		return "X"
	}
	return name
}

// humanAliases are the other names of a chromosome where X, Y, XY and MT are numbered from 23 to 26, as
// PLINK and AncestryDNA do.
var humanAliases = map[string][]string{
	"X": {"23", "25"}, "23": {"X", "25"}, "25": {"X", "23"},
	"Y": {"24"}, "24": {"Y"},
	"MT": {"26"}, "26": {"MT"},
}

// A Numbering says what the chromosomes 23 to 26 are.
type Numbering bool

// The numberings.
const (
	Human        Numbering = true // X, Y, XY and MT
	AllAutosomes Numbering = false
)

// NumberingOf returns Human unless some file shows that its species has more autosomes: by a number
// above 26, or by having both X and 23.
func NumberingOf(files ...*Data) Numbering {
	for _, d := range files {
		chromosomes := d.chromosomes()
		if chromosomes["X"] && chromosomes["23"] {
			return AllAutosomes
		}
		for name := range chromosomes {
			// Far higher numbers are those of scaffolds, or stand for "unplaced".
			if n, err := strconv.Atoi(name); err == nil && n > 26 && n < 90 {
				return AllAutosomes
			}
		}
	}
	return Human
}

func (d *Data) chromosomes() map[string]bool {
	all := map[string]bool{}
	for i := range d.Sites {
		if i == 0 || d.Sites[i].Chrom != d.Sites[i-1].Chrom {
			all[d.Sites[i].Chrom] = true
		}
	}
	return all
}

// Aliases returns the other names under which a file may have a chromosome.
func (n Numbering) Aliases(chrom string) []string {
	if n != Human {
		return nil
	}
	return humanAliases[chrom]
}

// IsAutosome reports whether each parent passes on one copy of a chromosome. An unknown one counts.
func (n Numbering) IsAutosome(chrom string) bool {
	switch chrom {
	case "X", "Y", "Z", "W", "MT":
		return false
	case "23", "24", "25", "26":
		return n == AllAutosomes
	}
	return true
}
