package dna

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
)

// A Range is the whole numbers from Min to Max inclusive.
type Range struct{ Min, Max int }

func (r Range) check(most int) error {
	if r.Min < 0 || r.Min > r.Max || r.Max > most {
		return fmt.Errorf("%d:%d is no range within 0:%d", r.Min, r.Max, most)
	}
	return nil
}

// HairpinOptions say what counts as a hairpin. If Stem is zero it is 8 to 50, and then a
// zero Loop is 3 to 10.
type HairpinOptions struct {
	Stem       Range // in pairs, mismatches included
	Loop       Range // in bases
	Mismatches int
	Wobble     bool // G also pairs with U
	Threads    int  // 0 uses every core

	tuning tuning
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
	f, err := newHairpinFinder(opt)
	err = cmp.Or(err, checkSource(source))
	if err != nil {
		return failure[Hairpin](err)
	}
	c := cutter{margin: 2*f.Stem.Max + f.Loop.Max, batchSize: opt.tuning.batchSize}
	search := func(b *batch) []Hairpin { return f.search(ctx, b) }
	return searchBatches(ctx, c.lines(source.chunks()), opt.Threads, search)
}

// bytes returns the memory that a hairpin takes, with its two strings.
func (h *Hairpin) bytes() int64 { return memory.SizeOf[Hairpin]() + 2*int64(h.End-h.Start) }

type hairpinFinder struct {
	HairpinOptions
	partners [256]baseSet // the bases that each letter pairs with
	found    holding      // the hairpins of the batches that are being searched
}

func newHairpinFinder(opt HairpinOptions) (*hairpinFinder, error) {
	if opt.Stem == (Range{}) {
		opt.Stem = Range{8, 50}
		opt.Loop = cmp.Or(opt.Loop, Range{3, 10})
	}
	err := cmp.Or(opt.Stem.check(maxHairpinPart), opt.Loop.check(maxHairpinPart))
	if err != nil {
		return nil, err
	}
	if opt.Mismatches < 0 {
		return nil, fmt.Errorf("the number of mismatches is negative: %d", opt.Mismatches)
	}
	opt.Stem.Min = max(opt.Stem.Min, 1)

	f := &hairpinFinder{HairpinOptions: opt, found: holding{job: "holding so many overlapping hairpins"}}
	wobbles := map[baseSet]baseSet{baseG: baseT, baseT: baseG}
	for letter, base := range baseOf {
		f.partners[letter] = base.complement()
		if opt.Wobble {
			f.partners[letter] |= wobbles[base]
		}
	}
	return f, nil
}

func (f *hairpinFinder) pairs(a, b byte) bool { return f.partners[a]&baseOf[b] != 0 }

// search returns the hairpins of a batch. If they are too many to hold, it gives the batch an error instead.
func (f *hairpinFinder) search(ctx context.Context, b *batch) (found []Hairpin) {
	for i := range b.windows {
		var err error
		found, err = f.appendHairpins(ctx, found, &b.windows[i], b.basesOf(&b.windows[i]))
		if err != nil {
			b.err = err
			return nil
		}
	}
	var held int64
	for i := range found {
		held += found[i].bytes()
	}
	f.found.release(held)
	return found
}

// appendHairpins appends those that start in what a window owns.
//
// It packs each arm, read outward from the loop, into a word with a nibble a base.
// One AND then tries up to 16 innermost pairs, and few loops get further.
func (f *hairpinFinder) appendHairpins(
	ctx context.Context, found []Hairpin, w *window, bases []byte,
) ([]Hairpin, error) {
	first := len(found)
	owned := w.owned.shifted(-w.offset)
	tried := min(f.Stem.Min, 16)
	triedMask := ^uint64(0) >> (64 - 4*tried)
	leastPairs := tried - f.Mismatches
	leftArms := f.leftArms(bases)

	// The innermost pair is at left and right, and rightArm has the bases from right onward.
	var rightArm uint64
	for right := len(bases) - 1; right > owned.from; right-- {
		if right%256 == 0 && ctx.Err() != nil {
			break
		}
		rightArm = (rightArm<<4 | uint64(baseOf[bases[right]])) & triedMask
		for left := max(right-1-f.Loop.Max, owned.from); left < right-f.Loop.Min; left++ {
			if bits.OnesCount64(leftArms[left]&rightArm) < leastPairs {
				continue
			}
			h := f.grow(bases, left, right)
			if h.Stem < f.Stem.Min || !owned.holds(h.Start) {
				continue
			}
			found = append(found, f.describe(h, w, bases))
			err := f.found.add(h.bytes())
			if err != nil {
				return nil, err
			}
		}
	}
	slices.SortFunc(found[first:], func(a, b Hairpin) int {
		return cmp.Or(a.Start-b.Start, a.End-b.End, a.Loop-b.Loop)
	})
	return found, nil
}

// leftArms returns, for each position, the partners of the 16 bases from there backward.
func (f *hairpinFinder) leftArms(bases []byte) []uint64 {
	arms := make([]uint64, len(bases))
	var arm uint64
	for i, letter := range bases {
		arm = arm<<4 | uint64(f.partners[letter])
		arms[i] = arm
	}
	return arms
}

// grow returns the shape of the longest stem whose innermost pair is at left and right.
func (f *hairpinFinder) grow(bases []byte, left, right int) Hairpin {
	h := Hairpin{Loop: right - left - 1}
	missed := 0
	for n := range min(f.Stem.Max, left+1, len(bases)-right) {
		if f.pairs(bases[left-n], bases[right+n]) {
			h.Stem = n + 1
			h.Mismatches = missed
			continue
		}
		missed++
		if n == 0 || missed > f.Mismatches {
			break
		}
	}
	h.Start = left + 1 - h.Stem
	h.End = right + h.Stem
	return h
}

// describe completes a hairpin that grow has found in the bases of a window.
func (f *hairpinFinder) describe(h Hairpin, w *window, bases []byte) Hairpin {
	bases = bases[h.Start:h.End]
	structure := bytes.Repeat([]byte{'.'}, len(bases))
	for left := range h.Stem {
		right := len(bases) - 1 - left
		if f.pairs(bases[left], bases[right]) {
			structure[left] = '('
			structure[right] = ')'
		}
	}
	h.Record = w.record
	h.Start += w.offset
	h.End += w.offset
	h.Sequence = plainLetters(bases)
	h.Structure = string(structure)
	return h
}

// plainLetters writes bases as A, C, G and T, with N for any letter that pairs with nothing.
func plainLetters(bases []byte) string {
	plain := make([]byte, len(bases))
	for i, letter := range bases {
		plain[i] = codeLetters[cmp.Or(baseOf[letter], anyBase)]
	}
	return string(plain)
}
