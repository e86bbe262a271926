package flow

import "sort"

// A Map leads from offsets in a text's form back to the text. The zero value changes none.
// A look-up takes time logarithmic in the number of changes.
type Map struct{ plain, flowed edits }

// Start returns where the character that starts at an offset came from.
func (m *Map) Start(offset int) int { return m.plain.start(m.flowed.start(offset)) }

// End returns the end of where the character that ends at an offset came from.
func (m *Map) End(offset int) int { return m.plain.end(m.flowed.end(offset)) }

// An edit replaced the old bytes from oldStart to oldEnd by the new ones from start to end.
type edit struct{ start, end, oldStart, oldEnd int }

// edits are in order. The bytes between them were copied.
type edits []edit

// add notes that some old bytes became size new ones. A nil list notes nothing.
func (e *edits) add(oldStart, oldEnd, size int) {
	if e == nil || oldStart == oldEnd {
		return
	}
	start := oldStart
	if len(*e) > 0 {
		last := (*e)[len(*e)-1]
		start += last.end - last.oldEnd
	}
	*e = append(*e, edit{start: start, end: start + size, oldStart: oldStart, oldEnd: oldEnd})
}

// source returns the old bytes that the new byte at an offset stands for.
func (e edits) source(offset int) (start, end int) {
	i := sort.Search(len(e), func(i int) bool { return e[i].start > offset }) - 1
	if i < 0 {
		return offset, offset + 1
	}
	if offset < e[i].end {
		return e[i].oldStart, e[i].oldEnd
	}
	start = e[i].oldEnd + offset - e[i].end
	return start, start + 1
}

func (e edits) start(offset int) int {
	start, _ := e.source(offset)
	return start
}

func (e edits) end(offset int) int {
	_, end := e.source(offset - 1)
	return end
}
