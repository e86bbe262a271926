package genofile

import (
	"cmp"
	"slices"
	"sort"
	"strings"
)

// A Block is a stretch of which a VCF speaks without a record for each position. The samples that are
// called in it have only the reference there, and of the others nothing is known.
type Block struct {
	Chrom      string
	Start, End int64 // inclusive
	Base       byte  // the reference at Start, or 0

	// The row has the calls of Count samples, from First on. Count is 0 if none is called.
	First, Count int32
	Row

	reach int64 // the highest End of the chromosome's blocks up to this one
}

// SetCalls gives a block the row of so many samples, if any of them is called.
func (b *Block) SetCalls(row Row, samples int) {
	for sample := range samples {
		if row.At(sample) != Missing {
			b.Row = row
			b.Count = int32(samples)
			return
		}
	}
}

// SortBlocks readies the blocks for CoverAt. They may overlap.
func (d *Data) SortBlocks() {
	slices.SortFunc(d.Blocks, func(a, b Block) int { return a.compareStart(b.Chrom, b.Start) })
	for i := range d.Blocks {
		b := &d.Blocks[i]
		d.HasCalledBlocks = d.HasCalledBlocks || b.Count > 0
		b.reach = b.End
		if i > 0 && d.Blocks[i-1].Chrom == b.Chrom {
			b.reach = max(b.End, d.Blocks[i-1].reach)
		}
	}
}

func (b *Block) compareStart(chrom string, pos int64) int {
	return cmp.Or(strings.Compare(b.Chrom, chrom), cmp.Compare(b.Start, pos))
}

// startingAfter returns the first block that starts after a position.
func (d *Data) startingAfter(chrom string, pos int64) int {
	return sort.Search(len(d.Blocks), func(i int) bool { return d.Blocks[i].compareStart(chrom, pos) > 0 })
}

// Covers reports whether any block holds a position.
func (d *Data) Covers(chrom string, pos int64) bool {
	i := d.startingAfter(chrom, pos) - 1
	return i >= 0 && d.Blocks[i].Chrom == chrom && d.Blocks[i].reach >= pos
}

// A Cover is what the blocks say of one position.
type Cover struct {
	Covered bool
	Row     *Row // nil if no sample is called
	Base    byte // the reference, if a block starts there
}

// CoverAt looks a position up in the blocks of a file of so many samples.
func (d *Data) CoverAt(chrom string, pos int64, samples int) (cover Cover) {
	after := d.startingAfter(chrom, pos)
	called := make([]*Block, 0, 4)
	for i := after - 1; i >= 0 && d.Blocks[i].Chrom == chrom && d.Blocks[i].reach >= pos; i-- {
		b := &d.Blocks[i]
		if b.End < pos {
			continue
		}
		cover.Covered = true
		if b.Start == pos && b.Base != 0 {
			cover.Base = b.Base
		}
		if b.Count > 0 {
			called = append(called, b)
		}
	}
	cover.Row = unite(called, samples)
	return cover
}

// unite returns the row in which a sample is called if it is in any of the blocks.
func unite(blocks []*Block, samples int) *Row {
	if len(blocks) == 0 {
		return nil
	}
	if len(blocks) == 1 && int(blocks[0].Count) == samples {
		return &blocks[0].Row
	}
	row := new(Row)
	row.Fit(samples)
	for _, b := range blocks {
		for i := range int(b.Count) {
			if b.At(i) != Missing {
				row.Set(int(b.First)+i, Call{})
			}
		}
	}
	return row
}

// Renumbered returns the block with each sample s as numbers[s].
func (b *Block) Renumbered(numbers []int) Block {
	moved := Block{Chrom: b.Chrom, Start: b.Start, End: b.End, Base: b.Base}
	if b.Count == 0 {
		return moved
	}
	numbers = numbers[b.First:][:b.Count]
	first := slices.Min(numbers)
	moved.First = int32(first)
	moved.Count = int32(slices.Max(numbers) - first + 1)
	for i, number := range numbers {
		moved.Set(number-first, b.At(i))
	}
	return moved
}
