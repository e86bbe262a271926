package myers

import (
	"iter"
	"slices"
	"unicode/utf8"
)

// A Placement says where in a text a match may lie.
type Placement int

// The placements.
const (
	Anywhere Placement = iota
	Prefix             // the match starts the text
	Whole              // the match is the text
)

// A Search looks for a pattern, which is not empty, with unit costs.
type Search struct {
	Masks     *Masks
	Errors    int
	Swaps     bool // exchanging two neighbours is one error
	Placement Placement
}

// Ends calls yield, left to right, with each offset at which a match in text[from:] ends,
// and the least cost of one. It stops when yield returns false.
func (s Search) Ends(text []byte, from int, yield func(end, cost int) bool) {
	if s.Masks.words == 1 {
		s.endsInOneWord(text, from, yield)
	} else {
		s.endsInBand(text, from, yield)
	}
}

// topRise returns the step along the table's top row: 1 if skipping text has a cost.
func (s Search) topRise() uint64 { return allIf(s.Placement != Anywhere) & 1 }

// firstEnd returns the least offset at which a match may end.
func (s Search) firstEnd(text []byte) int {
	if s.Placement == Whole {
		return len(text)
	}
	return 0
}

func (s Search) endsInOneWord(text []byte, pos int, yield func(end, cost int) bool) {
	masks := s.Masks
	swaps := allIf(s.Swaps)
	top := s.topRise()
	firstEnd := s.firstEnd(text)
	column := First()
	cost := len(masks.pattern) // of the bottom row
	bottom := uint(cost-1) % 64
	for {
		if cost <= s.Errors && pos >= firstEnd && !yield(pos, cost) {
			return
		}
		// The cost falls by at most one for each character that is left.
		if pos >= len(text) || cost-s.Errors > len(text)-pos {
			return
		}
		var equal, rises, falls uint64
		if text[pos] < utf8.RuneSelf {
			equal = masks.ASCIIWord(text[pos])
			pos++
		} else {
			row, size := masks.First(text[pos:])
			equal = row[0]
			pos += size
		}
		column, rises, falls = column.Step(equal, column.swapped(equal)&swaps, top, 0)
		cost += int(rises>>bottom&1) - int(falls>>bottom&1)
	}
}

// A swap reaches back over two rows and two columns, so the band keeps so many rows to spare.
const swapMargin = 2

// endsInBand steps only the words through which a match can pass. Below them every cell exceeds the
// bound (Ukkonen's cut-off), and above them too little text is left for the rest of the pattern.
// On most text that is one word. In a window hardly longer than the pattern, it is O(k/64) words.
func (s Search) endsInBand(text []byte, pos int, yield func(end, cost int) bool) {
	masks := s.Masks
	length := len(masks.pattern)
	swaps := allIf(s.Swaps)
	top := s.topRise()
	firstEnd := s.firstEnd(text)

	// The band is words[first:]. It ends with row number rows, whose cell holds cost.
	words := append(make([]Column, 0, 8), First())
	first := 0
	rows := 64
	cost := 64
	for {
		for rows < length && cost <= s.Errors+1 { // one row early, for the sake of swaps
			more := min(length-rows, 64)
			words = append(words, First())
			rows += more
			cost += more
		}
		if cost <= s.Errors && pos >= firstEnd && !yield(pos, cost) {
			return
		}
		// No more characters are left than bytes.
		if length-64*(first+1) > len(text)-pos+s.Errors+swapMargin {
			first++
			top = 1 // that overstates the cells above the band, which no match passes
		}
		if pos >= len(text) || first == len(words) {
			return
		}

		if len(words) == 1 && !s.Swaps && text[pos] < utf8.RuneSelf {
			// It leaves the end of the text to this loop, which narrows the band there.
			end := max(min(len(text), len(text)-length+64+s.Errors), pos+1)
			words[0], cost, pos = s.passInFirstWord(words[0], cost, text[:end], pos)
			continue
		}

		row := masks.rows[masks.ascii[text[pos]&0x7F]:]
		size := 1
		if text[pos] >= utf8.RuneSelf {
			row, size = masks.First(text[pos:])
		}
		pos += size

		// Each word hands its bottom bits to the next.
		rises := top << 63
		var falls, halvesAbove uint64
		for w := first; w < len(words); w++ {
			word := words[w]
			halves := row[w] &^ word.Same // the rows at which a swap may begin
			swapped := (halves<<1 | halvesAbove>>63) & word.Equal & swaps
			words[w], rises, falls = word.Step(row[w], swapped, rises>>63, falls>>63)
			halvesAbove = halves
		}
		bottom := uint(rows-1) % 64
		cost += int(rises>>bottom&1) - int(falls>>bottom&1)

		// Going up, cells fall by at most one a row. So this last word has none within the bound.
		last := len(words) - 1
		if last > first && cost > s.Errors+int(bottom)+1+swapMargin {
			cost -= words[last].Rise(int(bottom) + 1)
			rows = 64 * last
			words = words[:last]
		}
	}
}

// passInFirstWord steps over ASCII until the band needs a second word. Most text is passed here, where
// the column stays in registers.
func (s Search) passInFirstWord(column Column, cost int, text []byte, pos int) (Column, int, int) {
	masks := s.Masks
	top := s.topRise()
	for limit := s.Errors + 1; pos < len(text) && text[pos] < utf8.RuneSelf && cost > limit; pos++ {
		var rises, falls uint64
		column, rises, falls = column.Step(masks.ASCIIWord(text[pos]), 0, top, 0)
		cost += int(rises>>63) - int(falls>>63)
	}
	return column, cost, pos
}

// Prefixes yields the length of each prefix of text, from 0 up, and its edit distance from the
// pattern, which is not empty. It steps every word, and takes characters that need not form UTF-8.
func (m *Masks) Prefixes(text []rune) iter.Seq2[int, int] {
	return func(yield func(length, distance int) bool) {
		words := slices.Repeat([]Column{First()}, m.words)
		distance := m.Len()
		bottom := uint(m.Len()-1) % 64
		for length := 0; yield(length, distance) && length < len(text); length++ {
			rises := uint64(1) << 63
			var falls uint64
			for w, equal := range m.Row(text[length]) {
				words[w], rises, falls = words[w].Step(equal, 0, rises>>63, falls>>63)
			}
			distance += int(rises>>bottom&1) - int(falls>>bottom&1)
		}
	}
}
