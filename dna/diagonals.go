package dna

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/editdist"
)

// This file aligns by diagonal transitions (Ukkonen 1985; Landau and Vishkin 1989). Along a diagonal of
// the dynamic program the errors never fall, so it is enough to know how far each number of errors
// reaches. From there a run of matches is skipped eight bases at a time. With few errors, and a text
// that is hardly longer than the pattern, that beats the bit-parallel program, and needs no tables.

// unreached is a reach that stays negative, whatever is added to it.
const unreached = -1 << 30

// An endFinder keeps the buffers of appendEnds.
type endFinder struct{ reach, errors []int }

// appendEnds appends, in order, each end in text of an alignment of the pattern within k errors, and
// the fewest errors of one. With d diagonals it takes O(k d) steps, beside the runs of matches.
func (f *endFinder) appendEnds(dst []match, pattern, text []baseSet, k int) []match {
	// Diagonal d pairs pattern[i] with text[i+d]. Its entries are at d+origin.
	origin := k + 1
	last := len(text) - len(pattern) // the last diagonal that holds an end
	if last < -k {
		return dst
	}
	size := origin + last + k + 2
	f.reach = slices.Grow(f.reach[:0], size)[:size]
	f.errors = slices.Grow(f.errors[:0], size)[:size]
	reach := f.reach
	for i := range reach {
		reach[i] = unreached
		if i >= origin {
			reach[i] = -1 // an alignment may start here, and the first round adds one
		}
	}

	// Before each round, reach has how many of the pattern's bases one error less takes on each diagonal.
	for errors := range k + 1 {
		first := max(-errors, -len(pattern))
		left := reach[origin+first-1]
		for d := first; d <= min(last+k-errors, len(text)); d++ {
			before := reach[origin+d]
			end := min(len(pattern), len(text)-d)
			taken := min(max(before+1, left, reach[origin+d+1]+1), end)
			// Most runs end within a word, and a call for each would double the time.
			var differences uint64
			if taken+wordSize <= end {
				differences = uncovered(pattern[taken:], text[taken+d:])
			}
			if differences != 0 {
				taken += bits.TrailingZeros64(differences) / 8
			} else {
				taken += commonPrefix(pattern[taken:], text[taken+d:])
			}
			if taken == len(pattern) && before < taken {
				f.errors[origin+d] = errors
			}
			reach[origin+d] = taken
			left = before
		}
	}
	for d := -k; d <= last; d++ {
		if reach[origin+d] == len(pattern) {
			dst = append(dst, match{end: len(pattern) + d, errors: f.errors[origin+d]})
		}
	}
	return dst
}

// A gapTable aligns a pattern with the start of a text or, backward, with its end. It counts the three
// kinds of error apart, so it can find the fewest gaps, keep to a limit on them, and pass over a cheapest
// alignment that is ruled out. For k errors and g gaps it takes O(k g²) space and steps.
type gapTable struct {
	pattern, text []baseSet
	backward      bool
	maxErrors     int
	maxGaps       int
	reach         []int32 // for each mix, how many of the pattern's bases it takes at most
}

// A mix stands for the alignments with exactly so many gaps of each kind, and at most so many mismatches.
// An inserted base is one that only the pattern has.
type mix struct{ inserted, deleted, mismatched int }

func (x mix) gaps() int { return x.inserted + x.deleted }

func (x mix) errors() int { return x.gaps() + x.mismatched }

// textLength returns how many bases of the text go with so many of the pattern.
func (x mix) textLength(bases int) int { return bases - x.inserted + x.deleted }

// mostMixes bounds the memory of a gapTable.
const mostMixes = 1 << 24

func mixesFor(maxErrors, maxGaps int) int64 {
	return int64(maxErrors+1) * int64(maxGaps+1) * int64(maxGaps+1)
}

func (t *gapTable) reset(pattern, text []baseSet, backward bool, maxErrors, maxGaps int) {
	maxGaps = min(maxGaps, maxErrors)
	size := int(mixesFor(maxErrors, maxGaps))
	*t = gapTable{pattern, text, backward, maxErrors, maxGaps, slices.Grow(t.reach[:0], size)[:size]}
}

func (t *gapTable) index(x mix) int {
	return (x.mismatched*(t.maxGaps+1)+x.inserted)*(t.maxGaps+1) + x.deleted
}

func (t *gapTable) at(x mix) int {
	if x.inserted|x.deleted|x.mismatched < 0 {
		return unreached
	}
	return int(t.reach[t.index(x)])
}

// best returns, of the whole pattern's alignments that take an allowed length of the text, the mix of
// the one with the fewest errors, then with the fewest gaps, then the shortest.
func (t *gapTable) best(allowed func(length int) bool) (best mix, ok bool) {
	// Each mix needs those with one error less, so the table is filled in just that order.
	for errors := range t.maxErrors + 1 {
		for gaps := range min(errors, t.maxGaps) + 1 {
			for deleted := range gaps + 1 {
				x := mix{inserted: gaps - deleted, deleted: deleted, mismatched: errors - gaps}
				taken := t.extend(x)
				t.reach[t.index(x)] = int32(taken)
				if taken == len(t.pattern) && allowed(x.textLength(taken)) {
					return x, true
				}
			}
		}
	}
	return mix{}, false
}

// extend returns the reach of a mix: its last error, and then as many matches as follow.
func (t *gapTable) extend(x mix) int {
	taken := 0
	if x != (mix{}) {
		taken = max(
			t.at(mix{x.inserted, x.deleted, x.mismatched - 1})+1,
			t.at(mix{x.inserted - 1, x.deleted, x.mismatched})+1,
			t.at(mix{x.inserted, x.deleted - 1, x.mismatched}),
		)
	}
	taken = min(taken, len(t.pattern), len(t.text)+x.inserted-x.deleted)
	if taken < x.inserted {
		return unreached
	}
	used := x.textLength(taken)
	if t.backward {
		return taken + commonSuffix(t.pattern[:len(t.pattern)-taken], t.text[:len(t.text)-used])
	}
	return taken + commonPrefix(t.pattern[taken:], t.text[used:])
}

// appendCIGAR appends the alignment that best has found, going forward. It is traced from its end, and
// pairs two bases whenever it can, which puts gaps as far left as they go. So does editdist.
func (t *gapTable) appendCIGAR(dst editdist.CIGAR, x mix) editdist.CIGAR {
	var room [16]editdist.Run
	runs := editdist.CIGAR(room[:0])
	for bases := len(t.pattern); bases > 0 || x.deleted > 0; {
		op, rest := t.lastStep(x, bases)
		runs = appendRun(runs, op, 1)
		x = rest
		if op != 'D' {
			bases--
		}
	}
	for _, run := range slices.Backward(runs) {
		dst = appendRun(dst, run.Op, run.Length)
	}
	return dst
}

// lastStep returns the last operation of an alignment of so many bases, and the mix of what is before it.
func (t *gapTable) lastStep(x mix, bases int) (op byte, rest mix) {
	if bases > x.inserted {
		missed := misses(t.pattern[bases-1], t.text[x.textLength(bases)-1])
		rest = mix{x.inserted, x.deleted, x.mismatched - missed}
		if t.at(rest) >= bases-1 {
			return pairOp(missed), rest
		}
	}
	rest = mix{x.inserted - 1, x.deleted, x.mismatched}
	if bases > 0 && t.at(rest) >= bases-1 {
		return 'I', rest
	}
	return 'D', mix{x.inserted, x.deleted - 1, x.mismatched}
}

// pairOp returns the operation for two bases that are aligned, given what misses says of them.
func pairOp(missed int) byte { return "=X"[missed&1] }

// appendRun appends an operation n times.
func appendRun(cigar editdist.CIGAR, op byte, n int) editdist.CIGAR {
	last := len(cigar) - 1
	if last >= 0 && cigar[last].Op == op {
		cigar[last].Length += n
	} else if n > 0 {
		cigar = append(cigar, editdist.Run{Op: op, Length: n})
	}
	return cigar
}
