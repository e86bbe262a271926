package dna

import (
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/parallel"
)

// A gapTable aligns a pattern with the end of a text, when the gaps have a limit of their own or only
// some starts are allowed. The cheapest alignment may then be ruled out, and a dearer one be wanted.
//
// It is the textbook dynamic program, run backward from the end, with the two kinds of gap counted
// apart. For m bases and g gaps it takes O(m g²) time and space. It runs only where the bit-parallel
// program has found that some alignment ends.
type gapTable struct {
	pattern []baseSet
	text    []byte
	maxGaps int
	cells   []int32 // the fewest mismatches to reach each cell
}

// A cell stands for the alignments of the pattern's last bases in which so many of them are
// inserted, and so many of the text's are deleted.
type cell struct{ bases, inserted, deleted int }

func (c cell) gaps() int { return c.inserted + c.deleted }

// textLength returns how many bases of the text the alignments take.
func (c cell) textLength() int { return c.bases - c.inserted + c.deleted }

const (
	unreachable = 1 << 30
	mostCells   = 1 << 24
)

var gapTables parallel.Pool[gapTable]

func cellsFor(bases, maxGaps int) int64 {
	return int64(bases+1) * int64(maxGaps+1) * int64(maxGaps+1)
}

func (t *gapTable) index(c cell) int {
	side := t.maxGaps + 1
	return (c.bases*side+c.inserted)*side + c.deleted
}

func (t *gapTable) at(c cell) int32 {
	if c.bases < 0 || c.inserted < 0 || c.deleted < 0 {
		return unreachable
	}
	return t.cells[t.index(c)]
}

func (t *gapTable) fill(pattern []baseSet, text []byte, maxGaps int) {
	size := int(cellsFor(len(pattern), maxGaps))
	*t = gapTable{pattern: pattern, text: text, maxGaps: maxGaps, cells: slices.Grow(t.cells[:0], size)[:size]}
	for bases := range len(pattern) + 1 {
		for inserted := range maxGaps + 1 {
			for deleted := range maxGaps + 1 - inserted {
				c := cell{bases, inserted, deleted}
				_, _, t.cells[t.index(c)] = t.bestStep(c)
			}
		}
	}
}

// bestStep returns the leftmost operation of a best alignment of a cell, the cell that the rest of it
// has, and its mismatches. A gap wins a tie, which puts gaps as far left as they go.
func (t *gapTable) bestStep(c cell) (op byte, rest cell, mismatches int32) {
	if c == (cell{}) {
		return 0, c, 0
	}
	mismatches = unreachable
	if c.inserted > c.bases || c.textLength() > len(t.text) {
		return 0, c, mismatches
	}
	try := func(stepOp byte, stepRest cell, cost int) {
		if total := t.at(stepRest) + int32(cost); total < mismatches {
			op = stepOp
			rest = stepRest
			mismatches = total
		}
	}
	try('I', cell{c.bases - 1, c.inserted - 1, c.deleted}, 0)
	try('D', cell{c.bases, c.inserted, c.deleted - 1}, 0)
	if c.bases > 0 && c.textLength() > 0 {
		missed := misses(t.pattern[len(t.pattern)-c.bases], t.text[len(t.text)-c.textLength()])
		try(pairOp(missed), cell{c.bases - 1, c.inserted, c.deleted}, missed)
	}
	return op, rest, mismatches
}

// best returns, of the whole pattern's alignments that start where allowed, the one with the fewest
// errors, then with the fewest gaps, then the shortest. If there is none, errors is unreachable.
func (t *gapTable) best(allowed func(start int) bool) (best cell, errors int) {
	errors = unreachable
	for gaps := range t.maxGaps + 1 {
		for deleted := range gaps + 1 {
			c := cell{len(t.pattern), gaps - deleted, deleted}
			if total := int(t.at(c)) + gaps; total < errors && allowed(len(t.text)-c.textLength()) {
				best = c
				errors = total
			}
		}
	}
	return best, errors
}

// appendCIGAR appends a best alignment of a cell.
func (t *gapTable) appendCIGAR(dst editdist.CIGAR, c cell) editdist.CIGAR {
	for c != (cell{}) {
		op, rest, _ := t.bestStep(c)
		dst = appendRun(dst, op, 1)
		c = rest
	}
	return dst
}
