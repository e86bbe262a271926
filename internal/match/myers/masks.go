package myers

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
)

// An Equality says which characters of the text match one of the pattern, besides itself.
type Equality struct {
	IgnoreCase bool
	Any        string                        // in the pattern, each of these matches everything
	Compare    func(pattern, text rune) bool // may be nil
}

// A Row has one bit for each position of a pattern.
type Row []uint64

// Has reports whether position i is in the row.
func (r Row) Has(i int) bool { return r[uint(i)/64]>>(uint(i)%64)&1 != 0 }

func (r Row) add(i int) { r[i/64] |= 1 << (i % 64) }

// Masks tell, for a character of the text, which positions of the pattern it matches.
// They are the one definition of "equal", and are safe for concurrent use.
type Masks struct {
	pattern []rune
	words   int      // in a row
	rows    []uint64 // the first is for the characters that the pattern lacks
	wide    []slot   // a hash table with linear probing
	// With a comparison, rows for characters beyond ASCII are made on demand.
	compare func(pattern, text rune) bool
	ascii   [utf8.RuneSelf]int32 // offsets into rows
}

type slot struct {
	char rune
	row  int32 // an offset into rows; 0 in a free slot
}

// NewMasks returns the masks of a pattern, which must not change afterwards.
func NewMasks(pattern []rune, equality Equality) *Masks {
	words := max(1, (len(pattern)+63)/64)
	m := &Masks{
		pattern: pattern,
		words:   words,
		rows:    make([]uint64, words, words*min(len(pattern)+1, 32)),
		wide:    make([]slot, slotsFor(pattern, equality.IgnoreCase)),
		compare: equality.Compare,
	}
	// Every other row starts as a copy of the first, so wildcards go in before the rest.
	wildcards := chars.Decode(nil, []byte(equality.Any))
	for i, r := range pattern {
		if slices.Contains(wildcards, r) {
			m.Wildcards().add(i)
		}
	}
	cases := make([]rune, 0, mostCases)
	for i, r := range pattern {
		cases = append(cases[:0], r)
		if equality.IgnoreCase {
			cases = chars.Cases(cases[:0], r)
		}
		for _, c := range cases {
			m.ownRow(c).add(i)
		}
	}
	if m.compare != nil {
		for r := range rune(utf8.RuneSelf) {
			m.addCompared(m.ownRow(r), r)
		}
	}
	return m
}

// No character has more cases than this.
const mostCases = 4

// slotsFor returns a power of two that exceeds the characters beyond ASCII that may need a row.
func slotsFor(pattern []rune, ignoreCase bool) int {
	wide := 0
	if ignoreCase {
		wide = 2 // K and S each have a case beyond ASCII
	}
	for _, r := range pattern {
		if r >= utf8.RuneSelf {
			wide += mostCases
		}
	}
	return 1 << bits.Len(uint(wide))
}

// ownRow returns r's row, after parting it from the first row if need be.
func (m *Masks) ownRow(r rune) Row {
	var offset *int32
	if r < utf8.RuneSelf {
		offset = &m.ascii[r]
	} else {
		s := m.slot(r)
		s.char = r
		offset = &s.row
	}
	if *offset == 0 {
		*offset = int32(len(m.rows))
		m.rows = append(m.rows, m.Wildcards()...)
	}
	return m.rows[*offset:][:m.words]
}

// slot returns the slot that holds r, or else the free one in which it belongs.
func (m *Masks) slot(r rune) *slot {
	for i := int(r); ; i++ {
		s := &m.wide[i&(len(m.wide)-1)]
		if s.char == r || s.row == 0 {
			return s
		}
	}
}

func (m *Masks) addCompared(row Row, r rune) {
	for i, c := range m.pattern {
		if m.compare(c, r) {
			row.add(i)
		}
	}
}

// Len returns the number of characters in the pattern.
func (m *Masks) Len() int { return len(m.pattern) }

// Wildcards returns the positions that match every character.
func (m *Masks) Wildcards() Row { return m.rows[:m.words] }

// Row returns the positions that r matches.
func (m *Masks) Row(r rune) Row {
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

// First returns the row and the size of the first character of text.
func (m *Masks) First(text []byte) (row Row, size int) {
	r, size := chars.First(text)
	return m.Row(r), size
}

// ASCIIWord returns the first word of the row of an ASCII character. Unlike First, it is inlined.
func (m *Masks) ASCIIWord(b byte) uint64 { return m.rows[m.ascii[b&0x7F]] }
