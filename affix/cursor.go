package affix

import (
	"iter"
	"slices"

	"github.com/approx/approx/internal/match/scheme"
)

// A form is a way to store the affix tree.
type form interface {
	scheme.Index
	count(l scheme.Locus) int
	positions(l scheme.Locus) iter.Seq[int]
}

// isWanted reports whether the argument want of scheme.Index.Extend asks for a byte.
func isWanted(want uint64, b byte) bool { return want>>(b%64)&1 != 0 }

// A Cursor stands for a string that occurs in the text. It is a small value, so keeping
// one is how to come back to it. It is valid until the text grows.
type Cursor struct {
	form  form
	locus scheme.Locus
}

// Left returns the cursor with b put in front, if that string occurs.
// Along a chain of extensions each takes amortised O(1) time.
func (c Cursor) Left(b byte) (Cursor, bool) { return c.extend(left, b) }

// Right returns the cursor with b put behind, if that string occurs.
func (c Cursor) Right(b byte) (Cursor, bool) { return c.extend(right, b) }

func (c Cursor) extend(v view, b byte) (Cursor, bool) {
	for _, branch := range c.form.Extend(nil, &c.locus, v, 1<<(b%64)) {
		if branch.Symbol == b {
			return Cursor{c.form, branch.Locus}, true
		}
	}
	return c, false
}

// Len returns the length of the string.
func (c Cursor) Len() int { return int(c.locus.Length) }

// Count returns the number of occurrences, overlapping ones too. The empty string occurs
// at every offset and at the end. In a Tree it takes O(count) time.
func (c Cursor) Count() int { return c.form.count(c.locus) }

// Positions returns the offsets of the occurrences in the text as it now is, ascending.
func (c Cursor) Positions() []int { return slices.Sorted(c.form.positions(c.locus)) }
