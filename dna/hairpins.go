package dna

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/bits"
	"slices"
)

// A Range is the whole numbers from Min to Max inclusive.
type Range struct{ Min, Max int }

// HairpinOptions say what counts as a hairpin. If Stem is zero it is 8 to 50, and then a
// zero Loop is 3 to 10.
type HairpinOptions struct {
	Stem       Range // in pairs, mismatches included
	Loop       Range // in bases
	Mismatches int
	Wobble     bool // G also pairs with U
	Threads    int  // 0 uses every core
}

// A Hairpin is a loop between the two arms of a stem.
type Hairpin struct {
	Record                 string
	Start, End             int
	Stem, Loop, Mismatches int
	Sequence               string // in capitals, with T for U and N for any other letter
	Structure              string // in dot-bracket notation
}

const maxHairpinPart = 1 << 20

// Hairpins yields each loop that has a stem, with its longest, sorted by record, start, end
// and loop. A stem begins and ends with a true pair, and N pairs with nothing.
//
// It grows every loop outward in both directions until the mismatches are used up, which on
// most sequences takes O(k) time for each position and loop length.
func Hairpins(ctx context.Context, source Source, opt HairpinOptions) iter.Seq2[Hairpin, error] {
	if opt.Stem == (Range{}) {
		opt.Stem, opt.Loop = Range{8, 50}, cmp.Or(opt.Loop, Range{3, 10})
	}
	for _, r := range []Range{opt.Stem, opt.Loop} {
		if r.Min < 0 || r.Min > r.Max || r.Max > maxHairpinPart {
			return failure[Hairpin](fmt.Errorf("%d:%d is no range within 0:%d", r.Min, r.Max, maxHairpinPart))
		}
	}
	if opt.Mismatches < 0 {
		return failure[Hairpin](fmt.Errorf("the number of mismatches is negative: %d", opt.Mismatches))
	}
	f := hairpinFinder{HairpinOptions: opt}
	f.Stem.Min = max(f.Stem.Min, 1)
	for letter, base := range baseOf {
		if f.partners[letter] = base.complement(); opt.Wobble {
			f.partners[letter] |= base&baseG<<1 | base&baseT>>1
		}
	}
	return scan(ctx, batches(source.chunks(), 2*opt.Stem.Max+opt.Loop.Max), opt.Threads, f.find)
}

type hairpinFinder struct {
	HairpinOptions
	partners [256]baseSet
}

func (f *hairpinFinder) pairs(a, b byte) bool { return f.partners[a]&baseOf[b] != 0 }

// find packs each arm, read outward from the loop, into a word with a nibble a base.
// One AND then tries up to 16 innermost pairs, and few loops get further.
func (f *hairpinFinder) find(found []Hairpin, w *window) []Hairpin {
	first, tried := len(found), min(f.Stem.Min, 16)
	wanted := make([]uint64, len(w.bases)) // the partners of the bases from here backward
	var history uint64
	for i, letter := range w.bases {
		history = history<<4 | uint64(f.partners[letter])
		wanted[i] = history
	}
	var ahead uint64 // the bases from j onward
	for j := len(w.bases) - 1; j > w.from; j-- {
		ahead = (ahead<<4 | uint64(baseOf[w.bases[j]])) & (^uint64(0) >> (64 - 4*tried))
		for i := max(j-1-f.Loop.Max, w.from); i < j-f.Loop.Min; i++ {
			if bits.OnesCount64(wanted[i]&ahead) < tried-f.Mismatches {
				continue
			}
			stem, mismatches := f.grow(w.bases, i, j)
			if start := i + 1 - stem; stem >= f.Stem.Min && w.from <= start && start < w.to {
				found = append(found, f.hairpin(w, start, stem, j-i-1, mismatches))
			}
		}
	}
	slices.SortFunc(found[first:], func(a, b Hairpin) int { return cmp.Or(a.Start-b.Start, a.End-b.End, a.Loop-b.Loop) })
	return found
}

// grow returns the longest stem whose innermost pair is at i and j.
func (f *hairpinFinder) grow(bases []byte, i, j int) (stem, mismatches int) {
	missed := 0
	for n := range min(f.Stem.Max, i+1, len(bases)-j) {
		if f.pairs(bases[i-n], bases[j+n]) {
			stem, mismatches = n+1, missed
		} else if missed++; n == 0 || missed > f.Mismatches {
			break
		}
	}
	return stem, mismatches
}

func (f *hairpinFinder) hairpin(w *window, start, stem, loop, mismatches int) Hairpin {
	bases := w.bases[start:][:2*stem+loop]
	structure := bytes.Repeat([]byte{'.'}, len(bases))
	for i := range stem {
		if j := len(bases) - 1 - i; f.pairs(bases[i], bases[j]) {
			structure[i], structure[j] = '(', ')'
		}
	}
	start += w.offset
	return Hairpin{w.record, start, start + len(bases), stem, loop, mismatches, string(appendRead(nil, bases, false)), string(structure)}
}
