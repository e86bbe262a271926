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
	if d.ascending() {
		return nil
	}
	order := make([]int, len(d.Sites))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return ComparePlaces(&d.Sites[i], &d.Sites[j]) })

	absorbed := make([]bool, len(d.Sites))
	for n, i := range order {
		// Only a file that lists the alleles can have split them. In any other, two rows are two assays.
		if absorbed[i] || d.Sites[i].Chrom == "" || d.Sites[i].Order == Unordered {
			continue
		}
		records := d.absorb(i, order[n+1:], absorbed)
		if len(d.Sites[i].Alleles) > MaxAlleles {
			return errTooManyAlleles
		}
		if len(records) > 1 {
			d.Rows[i] = d.joinRows(records)
		}
	}
	d.keepSites(func(i int) bool { return !absorbed[i] })
	return nil
}

// absorb gives a site the alternatives of the later records that belong to it, and returns all its records.
func (d *Data) absorb(site int, later []int, absorbed []bool) []int {
	first := &d.Sites[site]
	known := func(allele string) bool { return slices.Contains(first.Alleles, allele) }
	records := []int{site}
	for _, i := range later {
		other := &d.Sites[i]
		if ComparePlaces(first, other) != 0 {
			break
		}
		sameReference := len(other.Alleles) > 1 && other.Alleles[0] == first.Alleles[0]
		if absorbed[i] || !sameReference || slices.ContainsFunc(other.Alleles[1:], known) {
			continue
		}
		first.Alleles = slices.Concat(first.Alleles, other.Alleles[1:])
		records = append(records, i)
		first.Name = joinNames(first.Name, other.Name)
		absorbed[i] = true
	}
	return records
}

// joinNames keeps the names of both records, since another file may know the site by either.
func joinNames(a, b string) string {
	if a == "" || b == "" || a == b {
		return cmp.Or(a, b)
	}
	return a + ";" + b
}

// joinRows adds up the alternatives that each record gives a sample. A record shows another's as the
// reference, or leaves the call out.
func (d *Data) joinRows(records []int) (row Row) {
	all := d.Sites[records[0]].Alleles
	var found []uint8
	for sample := range d.Samples {
		calledInAll := true
		found = found[:0]
		for _, i := range records {
			call := d.Rows[i].At(sample)
			if call == Missing {
				calledInAll = false
				continue
			}
			for _, allele := range call {
				if allele != 0 {
					found = append(found, uint8(slices.Index(all, d.Sites[i].Alleles[allele])))
				}
			}
		}
		if len(found) > 2 || len(found) < 2 && !calledInAll {
			row.Set(sample, Missing)
		} else {
			found = append(found, 0, 0) // the rest is the reference
			row.Set(sample, NewCall(found[0], found[1]))
		}
	}
	row.Fit(len(d.Samples))
	return row
}
