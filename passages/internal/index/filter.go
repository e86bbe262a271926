package index

import (
	"slices"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/passages/internal/finder"
)

// A pageSet has a bit for each page of a tile.
type pageSet [TilePages / 64]uint64

// A matrix says, for each row, which pages of a tile have a gram of that row.
// One more row follows, which all pages have.
type matrix []pageSet

// A section is a stretch of a pattern, as the rows of its grams. They are padded to a multiple of gramLength.
type section struct {
	rows   []uint16
	errors int
}

// The counters have five bits, and a match of a section must fit in what a page shares with the next.
const (
	mostErrors = 31
	mostLength = Overlap - mostErrors - 1
)

// A probe is a pattern, cut into sections of which every match holds one within that section's errors.
type probe struct {
	sections []section // nil if no page can be ruled out
	// If reach is not 0, a match may go beyond the page on which a section starts, by so many characters.
	reach int
}

func newProbe(p *finder.Pattern, rows int) probe {
	var result probe
	text := memory.Bytes(p.Text)
	length := chars.Count(text)
	if length > mostLength || p.Errors > mostErrors {
		result.reach = length + p.Errors + 1
	}
	grams := appendGrams(make([]uint16, 0, length), text, rows)
	whole := pieces.Pattern{Length: len(grams) + gramLength - 1, Errors: p.Errors}
	count := max((whole.Length+mostLength-1)/mostLength, p.Errors/(mostErrors+1)+1)
	for piece := range whole.Cut(min(count, p.Errors+1)) {
		// With few errors a section can be longer. Then its start serves as well.
		symbols := min(piece.Len(), mostLength)
		if symbols/gramLength <= piece.Errors {
			return probe{reach: result.reach}
		}
		own := slices.Clip(grams[piece.Start:][:symbols-gramLength+1])
		padding := slices.Repeat([]uint16{uint16(rows)}, -len(own)&(gramLength-1))
		result.sections = append(result.sections, section{append(own, padding...), piece.Errors})
	}
	return result
}

// candidates returns the pages on which a match may start one of its sections.
func (m matrix) candidates(p *probe, all *pageSet) (pages pageSet) {
	if p.sections == nil {
		return *all
	}
	for i := range p.sections {
		for word := range pages {
			pages[word] |= m.passing(&p.sections[i], word, all[word])
		}
	}
	return pages
}

// passing returns those of 64 pages that may hold a section.
//
// Each gram that a page lacks needs an error, and grams that do not overlap need one each. Taking the
// first that is lacking, and going on from its end, gives the most of those. So there is at most one
// in each group of four grams. Each bit of a word does this for one page.
//
// Package passage counts grams of three in the same way. One loop for both takes 1.1 times as long here,
// and 1.3 times there.
func (m matrix) passing(s *section, word int, pages uint64) uint64 {
	word %= len(pageSet{})
	// The count is in five words, and starts so that one error too many overflows it.
	start := uint64(mostErrors - s.errors)
	ones := -(start & 1)
	twos := -(start >> 1 & 1)
	fours := -(start >> 2 & 1)
	eights := -(start >> 3 & 1)
	sixteens := -(start >> 4 & 1)
	// The pages on which the last error covers the first gram of this group, the second, or the third.
	var covered0, covered1, covered2 uint64
	for rows := s.rows; len(rows) >= gramLength && pages != 0; rows = rows[gramLength:] {
		// The pages that need no new error up to each gram of the group.
		clean0 := m[rows[0]][word] | covered0
		clean1 := (m[rows[1]][word] | covered1) & clean0
		clean2 := (m[rows[2]][word] | covered2) & clean1
		clean3 := m[rows[3]][word] & clean2
		covered0 = clean0 ^ clean3
		covered1 = clean1 ^ clean3
		covered2 = clean2 ^ clean3

		carry := ^clean3
		ones, carry = ones^carry, ones&carry
		twos, carry = twos^carry, twos&carry
		fours, carry = fours^carry, fours&carry
		eights, carry = eights^carry, eights&carry
		sixteens, carry = sixteens^carry, sixteens&carry
		pages &^= carry
	}
	return pages
}

func (p *probe) grams() (count int) {
	for i := range p.sections {
		count += len(p.sections[i].rows)
	}
	return count
}
