package genotype

import (
	"slices"
	"strconv"

	"github.com/approx/approx/genotype/internal/genofile"
)

// Why two records at one place are not compared.
const (
	lettersAgainstBases = "with A and B calls against bases"
	hiddenStrand        = "with alleles that do not show the strand"
	otherAlleles        = "with other alleles"
	otherStrand         = "on the other strand (see --allow-flip)"
)

// A translator holds the alleles of our records against those of their file.
type translator struct {
	ours, theirs genofile.Coding
	allowFlip    bool
}

// A translation has two records' alleles in one spelling, or says why they are not one site.
type translation struct {
	ours, theirs []string
	flipped      bool
	refusal      string
}

func (t translator) translate(ourSite, theirSite *genofile.Site) translation {
	ours := asDosages(t.ours, t.theirs, ourSite.Alleles)
	theirs := asDosages(t.theirs, t.ours, theirSite.Alleles)
	oneHasLetters := (t.ours == genofile.Letters) != (t.theirs == genofile.Letters)
	switch {
	case oneHasLetters && (hasBases(ours) || hasBases(theirs)):
		return translation{refusal: lettersAgainstBases}
	case t.allowFlip && hidesStrand(ours, theirs):
		return translation{refusal: hiddenStrand}
	case t.ours == t.theirs && areOtherVariants(ourSite, theirSite):
		return translation{refusal: otherAlleles}
	case slices.Equal(ours, theirs) || compatible(ours, theirs):
		return translation{ours: ours, theirs: theirs}
	}
	ours = genofile.Flip(ours)
	switch {
	case !compatible(ours, theirs):
		return translation{refusal: otherAlleles}
	case !t.allowFlip:
		return translation{refusal: otherStrand}
	}
	return translation{ours: ours, theirs: theirs, flipped: true}
}

// numbers returns their number for each of our alleles, or nil if those are the same.
func (t *translation) numbers() []uint8 {
	if slices.Equal(t.ours, t.theirs) {
		return nil
	}
	return numbersIn(t.theirs, t.ours)
}

// foreign is the number of an allele that the panel does not have.
const foreign = genofile.MaxAlleles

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

// areOtherVariants finds the records whose alleles look alike, but mean different things: an insertion A to
// AT and a deletion AT to A, a base A and the A of that deletion, or an array's D and I and any base.
func areOtherVariants(a, b *genofile.Site) bool {
	if len(a.Alleles) == 0 || len(b.Alleles) == 0 || slices.Equal(a.Alleles, b.Alleles) {
		return false
	}
	if a.Order == genofile.ReferenceFirst && b.Order == genofile.ReferenceFirst {
		return len(a.Alleles[0]) != len(b.Alleles[0])
	}
	hasIndelCode := func(s *genofile.Site) bool {
		return slices.Contains(s.Alleles, "D") || slices.Contains(s.Alleles, "I")
	}
	isBaseAgainstIndel := func(one, other *genofile.Site) bool {
		isLong := func(allele string) bool { return len(allele) > 1 }
		return len(one.Alleles) == 1 && areBases(one.Alleles) && slices.ContainsFunc(other.Alleles, isLong) &&
			one.Order != genofile.Unordered
	}
	return hasIndelCode(a) != hasIndelCode(b) || isBaseAgainstIndel(a, b) || isBaseAgainstIndel(b, a)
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

func isPalindrome(alleles []string) bool {
	if len(alleles) != 2 {
		return false
	}
	switch [2]string(alleles) {
	case [2]string{"A", "T"}, [2]string{"T", "A"}, [2]string{"C", "G"}, [2]string{"G", "C"}:
		return true
	}
	return false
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
