package editdist

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// masks tell, for a character of the text, which positions of the pattern it
// matches: a row of one bit a position. They are the one definition of "equal".
type masks struct {
	words int
	rows  []uint64 // row 0 is for the characters that the pattern lacks
	ascii [utf8.RuneSelf]int32
	wide  []slot // a hash table with linear probing
	// With a Comparison, rows for characters beyond ASCII are made on demand.
	compare Comparison
	pattern []rune
}

type slot struct {
	char rune
	row  int32 // an offset into rows; 0 in a free slot
}

func newMasks(pattern []rune, opt *Options) *masks {
	words := max(1, (len(pattern)+63)/64)
	m := &masks{words: words, compare: opt.Compare, pattern: pattern}
	m.rows = make([]uint64, words, words*min(len(pattern)+1, 32))
	wildcards := chars.Decode(nil, []byte(opt.Any))
	wide := 0
	for i, r := range pattern {
		if slices.Contains(wildcards, r) {
			m.rows[i/64] |= 1 << (i % 64)
		}
		if r >= utf8.RuneSelf || opt.IgnoreCase { // K has a case beyond ASCII
			wide += 4
		}
	}
	m.wide = make([]slot, 1<<bits.Len(uint(wide)))
	cases := make([]rune, 0, 4)
	for i, r := range pattern {
		if cases = append(cases[:0], r); opt.IgnoreCase {
			cases = chars.Cases(cases[:0], r)
		}
		for _, c := range cases {
			m.ownRow(c)[i/64] |= 1 << (i % 64)
		}
	}
	if m.compare != nil {
		for r := range rune(utf8.RuneSelf) {
			m.addCompared(m.ownRow(r), r)
		}
	}
	return m
}

// ownRow returns r's row, after parting it from row 0 if need be.
func (m *masks) ownRow(r rune) []uint64 {
	var row *int32
	if r < utf8.RuneSelf {
		row = &m.ascii[r]
	} else {
		s := m.slot(r)
		s.char, row = r, &s.row
	}
	if *row == 0 {
		*row = int32(len(m.rows))
		m.rows = append(m.rows, m.rows[:m.words]...)
	}
	return m.rows[*row:][:m.words]
}

func (m *masks) slot(r rune) *slot {
	for i := int(r); ; i++ {
		if s := &m.wide[i&(len(m.wide)-1)]; s.char == r || s.row == 0 {
			return s
		}
	}
}

func (m *masks) addCompared(row []uint64, r rune) {
	for i, c := range m.pattern {
		if m.compare(c, r) {
			row[i/64] |= 1 << (i % 64)
		}
	}
}

// row returns the positions that r matches.
func (m *masks) row(r rune) []uint64 {
	if r < utf8.RuneSelf {
		return m.rows[m.ascii[r]:][:m.words]
	}
	row := m.rows[m.slot(r).row:][:m.words]
	if m.compare != nil {
		row = slices.Clone(row)
		m.addCompared(row, r)
	}
	return row
}

// first returns the row and the size of the first character of text.
func (m *masks) first(text []byte) (row []uint64, size int) {
	r, size := chars.First(text)
	return m.row(r), size
}

func has(row []uint64, i int) bool { return row[uint(i)/64]>>(uint(i)%64)&1 != 0 }
