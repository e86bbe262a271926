package genofile

import (
	"cmp"
	"slices"
	"strings"
)

// ComparePlaces orders sites by chromosome and position.
func ComparePlaces(a, b *Site) int {
	if a.Chrom != b.Chrom {
		return strings.Compare(a.Chrom, b.Chrom)
	}
	return cmp.Compare(a.Pos, b.Pos)
}

// ascending reports whether each chromosome is in one run, in which the positions rise.
func (d *Data) ascending() bool {
	seen := map[string]bool{}
	for i := range d.Sites {
		s := &d.Sites[i]
		outOfOrder := seen[s.Chrom]
		if i > 0 && s.Chrom == d.Sites[i-1].Chrom {
			outOfOrder = s.Pos <= d.Sites[i-1].Pos
		} else {
			seen[s.Chrom] = true
		}
		if outOfOrder && s.Chrom != "" {
			return false
		}
	}
	return true
}

// joinSplitSites makes one site of the records that have the same position and reference, and each
// their own alternatives. A record that repeats an alternative is a second assay, and stays a site.
func (d *Data) joinSplitSites() error {
	slices.SortFunc(d.Blocks, func(a, b Block) int { return cmp.Or(strings.Compare(a.Chrom, b.Chrom), cmp.Compare(a.Start, b.Start)) })
	if d.ascending() {
		return nil
	}
	order, joined := make([]int, len(d.Sites)), make([]bool, len(d.Sites))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return ComparePlaces(&d.Sites[i], &d.Sites[j]) })
	for n, i := range order {
		first, group := &d.Sites[i], []int{i}
		if joined[i] || first.Chrom == "" || len(first.Alleles) == 0 {
			continue
		}
		for _, j := range order[n+1:] {
			other := &d.Sites[j]
			if ComparePlaces(first, other) != 0 {
				break
			}
			if !joined[j] && len(other.Alleles) > 1 && other.Alleles[0] == first.Alleles[0] &&
				!slices.ContainsFunc(other.Alleles[1:], func(a string) bool { return slices.Contains(first.Alleles, a) }) {
				first.Alleles, group, joined[j] = slices.Concat(first.Alleles, other.Alleles[1:]), append(group, j), true
			}
		}
		if len(first.Alleles) > MaxAlleles {
			return errTooManyAlleles
		}
		if len(group) > 1 {
			d.Rows[i] = d.joinRows(group)
		}
	}
	kept := 0
	for i := range d.Sites {
		if !joined[i] {
			d.Sites[kept], d.Rows[kept], kept = d.Sites[i], d.Rows[i], kept+1
		}
	}
	d.Sites, d.Rows = d.Sites[:kept], d.Rows[:kept]
	return nil
}

// joinRows adds up the alternatives that each record gives a sample. A record shows another's as the
// reference, or leaves the call out.
func (d *Data) joinRows(group []int) (row Row) {
	all := d.Sites[group[0]].Alleles
	var found []uint8
	for sample := range d.Samples {
		certain := true
		found = found[:0]
		for _, i := range group {
			call := d.Rows[i].At(sample)
			certain = certain && call != Missing
			for _, allele := range call {
				if call != Missing && allele != 0 {
					found = append(found, uint8(slices.Index(all, d.Sites[i].Alleles[allele])))
				}
			}
		}
		if len(found) > 2 || len(found) < 2 && !certain {
			row.Append(sample, Missing)
		} else {
			found = append(found, 0, 0)
			row.Append(sample, NewCall(found[0], found[1]))
		}
	}
	return row
}
