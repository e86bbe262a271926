package dna

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/approx/approx/editdist"
)

// This file finds sites and products by their definitions, and shares no code with the engines.

var iupac = map[byte]string{
	'A': "A", 'C': "C", 'G': "G", 'T': "T", 'R': "AG", 'Y': "CT", 'S': "CG", 'W': "AT", 'K': "GT", 'M': "AC",
	'B': "CGT", 'D': "AGT", 'H': "ACT", 'V': "ACG", 'N': "ACGT", 'I': "ACGT",
}

// coversByDefinition says whether a code allows every base that a letter may be.
var coversByDefinition = func() (table [128][128]bool) {
	for code, allowed := range iupac {
		for letter, possible := range iupac {
			table[code][letter] = strings.Trim(possible, allowed) == ""
		}
	}
	return table
}()

func startsWithCodes(text, codes string) bool {
	for i := range len(codes) {
		if i == len(text) || !coversByDefinition[codes[i]][text[i]] {
			return false
		}
	}
	return true
}

var (
	toPlain = strings.NewReplacer("U", "T", "X", "N", "-", "N", "I", "N")
	toOther = strings.NewReplacer("A", "T", "T", "A", "C", "G", "G", "C", "R", "Y", "Y", "R",
		"K", "M", "M", "K", "B", "V", "V", "B", "D", "H", "H", "D")
)

func plainBases(s string) string { return toPlain.Replace(strings.ToUpper(s)) }

func otherStrand(s string) string {
	b := []byte(toOther.Replace(s))
	slices.Reverse(b)
	return string(b)
}

// An alignment is of a pattern's body with text[start:end]. Its site is text[from:to], and has
// the motif of a given number before the body.
type alignment struct{ start, end, errors, gaps, from, to, motif int }

// prefixAlignments returns each way to align body with a prefix of text that has at most k errors and
// maxGaps gaps. It keeps the fewest errors for each length of text and number of gaps.
func prefixAlignments(body, text string, k, maxGaps int) []alignment {
	add := func(row []alignment, a alignment) []alignment {
		if a.errors > k || a.gaps > maxGaps || a.end > len(text) {
			return row
		}
		for i, other := range row {
			if other.end == a.end && other.gaps == a.gaps {
				row[i].errors = min(other.errors, a.errors)
				return row
			}
		}
		return append(row, a)
	}
	withDeletions := func(row []alignment) []alignment {
		for _, a := range slices.Clone(row) {
			for n := 1; n <= maxGaps; n++ {
				row = add(row, alignment{end: a.end + n, errors: a.errors + n, gaps: a.gaps + n})
			}
		}
		return row
	}
	row := withDeletions([]alignment{{}})
	for i := 0; i < len(body) && len(row) > 0; i++ {
		var next []alignment
		for _, a := range row {
			next = add(next, alignment{end: a.end, errors: a.errors + 1, gaps: a.gaps + 1})
			if !startsWithCodes(text[a.end:], body[i:i+1]) {
				a.errors++
			}
			a.end++
			next = add(next, a)
		}
		row = withDeletions(next)
	}
	return row
}

// bestByEnd tries every start, and keeps the best alignment for each end.
func bestByEnd(text, pattern string, opt LocateOptions) map[int]alignment {
	cut := max(len(pattern)-opt.ExactEnd, 0)
	maxGaps := min(cmp.Or(opt.MaxGaps, opt.Errors), opt.Errors)
	if opt.Metric == editdist.Hamming || cut == 0 {
		maxGaps = 0
	}
	befores := strings.Split(opt.PAM5, ",")
	afters := strings.Split(opt.PAM, ",")
	best := map[int]alignment{}
	for start := range len(text) + 1 {
		before := slices.IndexFunc(befores, func(pam string) bool {
			return start >= len(pam) && startsWithCodes(text[start-len(pam):], pam)
		})
		if before < 0 {
			continue
		}
		for _, a := range prefixAlignments(pattern[:cut], text[start:], opt.Errors, maxGaps) {
			a.start = start
			a.end += start
			follows := func(pam string) bool { return startsWithCodes(text[a.end:], pattern[cut:]+pam) }
			after := slices.IndexFunc(afters, follows)
			if after < 0 {
				continue
			}
			a.motif = before
			a.from = a.start - len(befores[before])
			a.to = a.end + len(pattern) - cut + len(afters[after])
			other, seen := best[a.end]
			if !seen || cmp.Or(a.errors-other.errors, a.gaps-other.gaps) <= 0 {
				best[a.end] = a
			}
		}
	}
	return best
}

func alignmentsByDefinition(text, pattern string, opt LocateOptions) (found []alignment) {
	best := bestByEnd(text, pattern, opt)
	for end, a := range best {
		isCheaper := func(end int) bool {
			other, ok := best[end]
			return ok && other.errors < a.errors
		}
		if opt.Metric == editdist.Hamming || !isCheaper(end-1) && !isCheaper(end+1) {
			found = append(found, a)
		}
	}
	slices.SortFunc(found, func(a, b alignment) int {
		return cmp.Or(a.start-b.start, a.errors-b.errors, a.gaps-b.gaps, a.end-b.end)
	})
	found = slices.CompactFunc(found, func(a, b alignment) bool { return a.start == b.start })
	// With PAMs of unlike lengths on both sides, two places of the body can have one site. They come in this order.
	slices.SortStableFunc(found, func(a, b alignment) int { return a.motif - b.motif })
	return found
}

// A siteRow is what tests compare of a site.
type siteRow struct {
	record             string
	start, strand, end int
	pattern            int
	errors, gaps       int
	matched            string
}

// stretchOfCircle returns the bases from one position to another of a record that is joined to itself.
func stretchOfCircle(record string, from, to int) string {
	var bases []byte
	for at := from; at < to; at++ {
		bases = append(bases, record[(at%len(record)+len(record))%len(record)])
	}
	return string(bases)
}

func sitesByDefinition(r Sequence, patterns []Pattern, opt LocateOptions) (rows []siteRow) {
	text := plainBases(string(r.Bases))
	n := len(text)
	padding := 0
	if opt.Circular && n > 0 {
		for _, p := range patterns {
			padding = max(padding, 3*(len(p.Bases)+opt.Errors+len(opt.PAM)+len(opt.PAM5)))
		}
		text = stretchOfCircle(text, -padding, n+padding)
	}
	for strand, read := range []string{text, otherStrand(text)} {
		if opt.Strands == []Strands{Reverse, Forward}[strand] {
			continue
		}
		for i, p := range patterns {
			for _, a := range alignmentsByDefinition(read, p.Bases, opt) {
				start := []int{a.from, len(text) - a.to}[strand] - padding
				if 0 <= start && start < n && a.to-a.from <= n {
					rows = append(rows,
						siteRow{r.Name, start, strand, start + a.to - a.from, i, a.errors, a.gaps, read[a.from:a.to]})
				}
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b siteRow) int {
		return cmp.Or(a.start-b.start, a.strand-b.strand, a.end-b.end, a.pattern-b.pattern)
	})
	return rows
}

func productRow(record string, start, end int, reverse bool, pair int, errors [2]int, bases string) string {
	return fmt.Sprintf("%s %4d %4d %v #%d %v %s", record, start, end, reverse, pair, errors, bases)
}

// productsByDefinition tries every site of one primer with every site of the other.
func productsByDefinition(r Sequence, pairs []Pair, opt AmpliconOptions) (rows []string) {
	text := plainBases(string(r.Bases))
	strands := opt.Strands
	opt.Strands = Both
	for i, pair := range pairs {
		sites := sitesByDefinition(r, []Pattern{{Bases: pair.Forward}, {Bases: pair.Reverse}}, opt.LocateOptions)
		rights := slices.Clone(sites)
		for _, s := range sites {
			if opt.Circular {
				s.start += len(text)
				s.end += len(text)
				rights = append(rights, s)
			}
		}
		for _, left := range sites {
			reverse := left.pattern == 1
			isRepeat := reverse && strands == Both && plainBases(pair.Forward) == plainBases(pair.Reverse)
			if left.strand == 1 || isRepeat || reverse && strands == Forward || !reverse && strands == Reverse {
				continue
			}
			for _, right := range rights {
				length := right.end - left.start
				isLater := left.start < right.start && left.end < right.end
				faces := right.strand == 1 && right.pattern != left.pattern && isLater
				if !faces || length < opt.Size.Min || length > min(opt.Size.Max, len(text)) {
					continue
				}
				errors := [2]int{left.errors, right.errors}
				bases := stretchOfCircle(text, left.start, right.end)
				if reverse {
					errors = [2]int{right.errors, left.errors}
					bases = otherStrand(bases)
				}
				rows = append(rows, productRow(r.Name, left.start, right.end, reverse, i, errors, bases))
			}
		}
	}
	slices.Sort(rows)
	return rows
}
