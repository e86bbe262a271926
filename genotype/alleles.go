package genotype

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/approx/approx/genotype/internal/genofile"
)

var complement = map[string]string{"A": "T", "C": "G", "G": "C", "T": "A"}

// Why two records at one place are not compared.
const (
	lettersAgainstBases = "with A and B calls against bases"
	hiddenStrand        = "with alleles that do not show the strand"
	otherAlleles        = "with other alleles"
	otherStrand         = "on the other strand (see --allow-flip)"
)

// translate returns the panel's numbers for the query's alleles, or why the two are not one site.
func (l *linker) translate(ours, theirs []string) (numbers []uint8, reason string) {
	from := l.query.data.Coding
	to := l.panel.data.Coding
	ours = asDosages(from, to, ours)
	theirs = asDosages(to, from, theirs)
	oneHasLetters := (from == genofile.Letters) != (to == genofile.Letters)
	switch {
	case oneHasLetters && (hasBases(ours) || hasBases(theirs)):
		return nil, lettersAgainstBases
	case l.opt.AllowFlip && hidesStrand(ours, theirs):
		return nil, hiddenStrand
	case slices.Equal(ours, theirs):
		return nil, ""
	}
	if !compatible(ours, theirs) {
		ours = flip(ours)
		if !compatible(ours, theirs) {
			return nil, otherAlleles
		}
		if !l.opt.AllowFlip {
			return nil, otherStrand
		}
		l.summary.Flipped++
	}
	numbers = numbersIn(theirs, ours)
	if len(numbers) > 0 && numbers[0] != 0 && from == genofile.Bases {
		l.summary.Swapped++
	}
	return numbers, ""
}

// numbersIn returns the place that each of some alleles has in a list.
func numbersIn(list, alleles []string) []uint8 {
	numbers := make([]uint8, len(alleles))
	for i, allele := range alleles {
		numbers[i] = foreign
		if at := slices.Index(list, allele); at >= 0 {
			numbers[i] = uint8(at)
		}
	}
	return numbers
}

func flip(alleles []string) []string {
	flipped := make([]string, len(alleles))
	for i, allele := range alleles {
		flipped[i] = cmp.Or(complement[allele], allele)
	}
	return flipped
}

// hasBases reports whether an allele is none that a file of A and B calls could have.
func hasBases(alleles []string) bool {
	return slices.ContainsFunc(alleles, func(a string) bool {
		return a != "" && a != "A" && a != "B" && a != "0" && a != "1"
	})
}

// hidesStrand reports whether a site would look the same on the other strand.
func hidesStrand(ours, theirs []string) bool {
	if len(ours) > 2 || slices.Contains(ours, "B") || slices.Contains(theirs, "B") {
		return false
	}
	if isPalindrome(ours) || isPalindrome(theirs) {
		return true
	}
	// One allele seen on each side could be a mismatch or the other strand.
	return len(ours) == 1 && len(theirs) == 1 && isPalindrome([]string{ours[0], theirs[0]})
}

var dosageOfLetter = map[string]string{"A": "0", "B": "1"}

// asDosages renames the alleles of one file for a comparison with another that only counts them:
// 1 is B, or else the first alternative.
func asDosages(own, other genofile.Coding, alleles []string) []string {
	if other != genofile.Dosages || own == genofile.Dosages {
		return alleles
	}
	names := make([]string, len(alleles))
	for i, a := range alleles {
		if own == genofile.Letters {
			names[i] = dosageOfLetter[a]
		} else {
			names[i] = strconv.Itoa(i)
		}
	}
	return names
}

func isPalindrome(alleles []string) bool {
	return len(alleles) == 2 && alleles[1] != "" && complement[alleles[0]] == alleles[1]
}

// compatible reports whether two lists of alleles can be of one site. A file may list only those it has seen.
func compatible(a, b []string) bool {
	a = distinct(a)
	b = distinct(b)
	union := len(distinct(slices.Concat(a, b)))
	shared := len(a) + len(b) - union
	return union <= max(2, len(a), len(b)) || shared >= 2
}

// distinct returns the alleles that have a name, each once.
func distinct(alleles []string) []string {
	named := make([]string, 0, len(alleles))
	for _, a := range alleles {
		if a != "" && !slices.Contains(named, a) {
			named = append(named, a)
		}
	}
	return named
}
