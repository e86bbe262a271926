package genotype

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/approx/approx/genotype/internal/genofile"
)

var complement = map[string]string{"A": "T", "C": "G", "G": "C", "T": "A"}

// translate returns the panel's numbers for the query's alleles, or why the two are not one site.
func (l *linker) translate(ours, theirs []string) (numbers []uint8, reason string) {
	ours, theirs = asDosages(l.query.data.Coding, l.panel.data.Coding, ours), asDosages(l.panel.data.Coding, l.query.data.Coding, theirs)
	if l.query.data.Coding != l.panel.data.Coding && (l.query.data.Coding == genofile.Letters || l.panel.data.Coding == genofile.Letters) &&
		slices.ContainsFunc(slices.Concat(ours, theirs), func(a string) bool { return !slices.Contains([]string{"", "A", "B", "0", "1"}, a) }) {
		return nil, "with A and B calls against bases"
	}
	if l.opt.AllowFlip && len(ours) <= 2 && (isPalindrome(ours) || isPalindrome(theirs)) && !slices.Contains(ours, "B") && !slices.Contains(theirs, "B") {
		return nil, "with alleles that do not show the strand"
	}
	if slices.Equal(ours, theirs) {
		return nil, ""
	}
	// One allele seen on each side could be a mismatch or the other strand.
	if l.opt.AllowFlip && isPalindrome(slices.Compact(slices.Concat(ours, theirs))) {
		return nil, "with alleles that do not show the strand"
	}
	if !compatible(ours, theirs) {
		flipped := make([]string, len(ours))
		for i, a := range ours {
			flipped[i] = cmp.Or(complement[a], a)
		}
		if !compatible(flipped, theirs) {
			return nil, "with other alleles"
		}
		if !l.opt.AllowFlip {
			return nil, "on the other strand (see --allow-flip)"
		}
		ours, l.summary.Flipped = flipped, l.summary.Flipped+1
	}
	for _, a := range ours {
		if i := slices.Index(theirs, a); i >= 0 {
			numbers = append(numbers, uint8(i))
		} else {
			numbers = append(numbers, foreign)
		}
	}
	if len(numbers) > 0 && numbers[0] != 0 && l.query.data.Coding == genofile.Bases {
		l.summary.Swapped++
	}
	return numbers, ""
}

// asDosages renames the alleles of one file for a comparison with another that only counts them:
// 1 is B, or else the first alternative.
func asDosages(own, other genofile.Coding, alleles []string) []string {
	if other != genofile.Dosages || own == genofile.Dosages {
		return alleles
	}
	names := make([]string, len(alleles))
	for i, a := range alleles {
		if names[i] = strconv.Itoa(i); own == genofile.Letters {
			names[i] = map[string]string{"A": "0", "B": "1"}[a]
		}
	}
	return names
}

func isPalindrome(alleles []string) bool {
	return len(alleles) == 2 && alleles[1] != "" && complement[alleles[0]] == alleles[1]
}

// compatible reports whether two lists of alleles can be of one site. A file may list only those it has seen.
func compatible(a, b []string) bool {
	named := func(alleles []string) []string {
		return slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(alleles), func(s string) bool { return s == "" }))))
	}
	a, b = named(a), named(b)
	union := len(named(slices.Concat(a, b)))
	return union <= max(2, len(a), len(b)) || len(a)+len(b)-union >= 2
}
