package passage

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/internal/text/chars"
)

// A gramFilter is for patterns with so many errors that all their pieces occur by chance.
//
// It cuts the text into lanes, short stretches that overlap, and notes which grams of three characters each
// has. A gram of the pattern that a lane lacks needs an error, and grams that do not overlap need one each.
// In prose that comes to about 54 for 200 characters, so few lanes pass with 40. Each bit of a word does the
// counting for one lane. The time is linear in the patterns, but a hundredth of that of checking them.
//
// A call takes as long as if the text had some thousand characters, so short texts should be joined.
type gramFilter struct {
	patterns []patterntree.Pattern
	alphabet *patterntree.Alphabet
	sections [][]gramSection // by pattern
	scans    parallel.Pool[gramScan]
}

type gramSection struct {
	rows   []uint16 // of its grams, padded with everywhere to a multiple of gramLength
	errors int
}

const (
	gramLength = 3
	rowBits    = 12           // the table stays in the first-level cache
	everywhere = 1 << rowBits // the row that all lanes have

	// A lane is for the matches that start in one step of the text, and so takes in two more.
	laneStep    = 128
	laneOverlap = 2 * laneStep
	lanes       = 64 - laneOverlap/laneStep

	mostGramErrors = 63 // the counters have six bits
	// The windows of a longer pattern would be mostly margins.
	longestForGrams = 4096
)

// gramSections cuts a pattern so that a match of each section fits in the overlap of two lanes.
func gramSections(p patterntree.Pattern) (sections []pieces.Piece) {
	whole := p.Size()
	count := max((whole.Length+whole.Errors+laneOverlap-1)/laneOverlap, whole.Errors/(mostGramErrors+1)+1)
	for section := range whole.Cut(min(count, whole.Errors+1)) {
		section.End = min(section.End, section.Start+laneOverlap-section.Errors) // its start serves as well
		sections = append(sections, section)
	}
	return sections
}

// Costs in nanoseconds.
const (
	gramLoadCost = 3.0 // of noting the gram at a character
	groupCost    = 2.5 // of testing all lanes for three grams
)

// gramCost predicts what a pattern adds to a gramFilter for each byte, its checks included.
// The constants fit English prose.
func gramCost(p patterntree.Pattern, odds float64) (cost float64) {
	if len(p.Chars) > longestForGrams || p.Swaps {
		return math.Inf(1)
	}
	lacking := math.Exp(-1300 * odds * odds * odds) // the share of a pattern's grams, in an unrelated lane
	for _, section := range gramSections(p) {
		length := float64(section.Len())
		mean := length / (gramLength + 1.4*(1-lacking)/lacking)
		if section.Len() < gramLength || mean < float64(section.Errors) {
			return math.Inf(1)
		}
		spread := math.Sqrt(0.12 * length)
		passing := math.Erfc((mean-float64(section.Errors)-0.5)/spread/math.Sqrt2) / 2
		groups := min(1.25*float64(section.Errors)+3, length/gramLength) // until all lanes are out
		window := float64(laneStep + 2*(len(p.Chars)+p.Errors))
		cost += (groups*groupCost/lanes + passing*window*checkCost(p)) / laneStep
	}
	return cost
}

// newGramFilter takes patterns whose gramCost is finite.
func newGramFilter(patterns []patterntree.Pattern) *gramFilter {
	f := &gramFilter{patterns: patterns, alphabet: patterntree.NewAlphabet(patterns)}
	f.sections = make([][]gramSection, len(patterns))
	for i, symbols := range f.alphabet.Symbols(patterns) {
		for _, section := range gramSections(patterns[i]) {
			rows := make([]uint16, 0, section.Len())
			for at := section.Start; at+gramLength <= section.End; at++ {
				rows = append(rows, rowOf(uint32(symbols[at])|uint32(symbols[at+1])<<8|uint32(symbols[at+2])<<16))
			}
			for len(rows)%gramLength != 0 {
				rows = append(rows, everywhere)
			}
			f.sections[i] = append(f.sections[i], gramSection{rows, section.Errors})
		}
	}
	return f
}

// rowOf hashes the gram in the low three bytes of a word.
func rowOf(symbols uint32) uint16 { return uint16(symbols << 8 * 0x9E3779B1 >> (32 - rowBits)) }

// A gramScan is the memory for a call of windows.
type gramScan struct {
	block patterntree.Block
	table [everywhere + 1]uint64 // for each row, the lanes that have a gram of it
}

// windows is Filter.Windows.
func (f *gramFilter) windows(text []byte, visit func(pattern, from, to int)) {
	if len(f.patterns) == 0 {
		return
	}
	s := f.scans.Get()
	defer f.scans.Put(s)
	for offset := 0; offset < len(text); offset = s.block.End {
		s.block.Load(f.alphabet, text, offset, lanes*laneStep, laneOverlap)
		all := s.fill()
		for pattern, sections := range f.sections {
			var passing uint64
			for i := range sections {
				passing |= s.passing(&sections[i], all)
			}
			if passing != 0 {
				s.report(text, &f.patterns[pattern], passing, func(from, to int) { visit(pattern, from, to) })
			}
		}
	}
}

// fill notes the grams of the block, and returns its lanes.
func (s *gramScan) fill() (all uint64) {
	clear(s.table[:])
	s.table[everywhere] = math.MaxUint64
	b := &s.block
	end := min(b.Last+laneOverlap, len(b.Symbols)-patterntree.Padding)
	for step := 0; b.First+step*laneStep < end; step++ {
		start := b.First + step*laneStep
		within := uint64(0b111) << 61 >> (63 - step) // the lane of this step, and the two before
		for symbols := b.Symbols[start : min(start+laneStep, end)+3]; len(symbols) >= 4; symbols = symbols[1:] {
			s.table[rowOf(binary.LittleEndian.Uint32(symbols))%everywhere] |= within
		}
	}
	return 1<<((b.Last-b.First+laneStep-1)/laneStep) - 1
}

// passing returns those of some lanes that may hold a section.
//
// Taking the first gram that is lacking, and going on from its end, gives the most that do not overlap.
// So there is at most one in each group of three.
//
// The index of passages counts grams of four in the same way. One loop could serve both, with a fourth row
// that all lanes have, but takes 1.3 times as long here and 1.1 times there.
func (s *gramScan) passing(section *gramSection, alive uint64) uint64 {
	// The count is in six words, and starts so that one error too many overflows it.
	start := uint64(mostGramErrors - section.errors)
	bit0 := -(start & 1)
	bit1 := -(start >> 1 & 1)
	bit2 := -(start >> 2 & 1)
	bit3 := -(start >> 3 & 1)
	bit4 := -(start >> 4 & 1)
	bit5 := -(start >> 5 & 1)
	var covered0, covered1 uint64 // the lanes whose last error covers the first gram of this group, or the second
	for rows := section.rows; len(rows) >= gramLength && alive != 0; rows = rows[gramLength:] {
		// The lanes that need no new error up to each gram of the group.
		clean0 := s.table[rows[0]] | covered0
		clean1 := (s.table[rows[1]] | covered1) & clean0
		clean2 := s.table[rows[2]] & clean1
		covered0 = clean0 ^ clean2
		covered1 = clean1 ^ clean2

		carry := ^clean2
		bit0, carry = bit0^carry, bit0&carry
		bit1, carry = bit1^carry, bit1&carry
		bit2, carry = bit2^carry, bit2&carry
		bit3, carry = bit3^carry, bit3&carry
		bit4, carry = bit4^carry, bit4&carry
		bit5, carry = bit5^carry, bit5&carry
		alive &^= carry
	}
	return alive
}

// report visits a window for each run of lanes that pass, or for several if their windows would overlap.
func (s *gramScan) report(text []byte, p *patterntree.Pattern, passing uint64, visit func(from, to int)) {
	longest := len(p.Chars) + p.Errors
	before := longest
	if longest <= laneOverlap { // the only section starts where the match does
		before = 0
	}
	b := &s.block
	for passing != 0 {
		first := bits.TrailingZeros64(passing)
		last := first
		for passing != 0 && (bits.TrailingZeros64(passing)-last-1)*laneStep <= before+longest {
			last = bits.TrailingZeros64(passing)
			passing &= passing - 1
		}
		from := b.Offset(b.First + first*laneStep)
		if before > 0 {
			from = chars.Back(text, from, before)
		}
		visit(from, chars.Forward(text, b.Offset(min(b.First+(last+1)*laneStep, b.Last)), longest))
	}
}
