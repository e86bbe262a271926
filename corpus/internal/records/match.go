package records

import (
	"iter"
	"slices"
	"sort"

	"github.com/approx/approx/corpus/internal/matcher"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/flow"
)

// Matching yields the start and end of each record of a block that m matches, in order.
func (f *Format) Matching(m matcher.Matcher, block []byte) iter.Seq2[int, int] {
	switch {
	case f.isAsCompared(block):
		return m.Lines(block)
	case !f.HasLines():
		return f.matchingOneByOne(m, block)
	}
	return func(yield func(start, end int) bool) {
		v := views.Get()
		defer views.Put(v)
		v.show(f, block)
		for start := range m.Lines(v.lines) {
			if !yield(v.record(start)) {
				return
			}
		}
	}
}

// CountMatching returns the number of records that Matching yields, in less time.
func (f *Format) CountMatching(m matcher.Matcher, block []byte) (n int) {
	switch {
	case f.isAsCompared(block):
		return m.Count(block)
	case !f.HasLines():
		for range f.matchingOneByOne(m, block) {
			n++
		}
		return n
	}
	v := views.Get()
	defer views.Put(v)
	v.show(f, block)
	return m.Count(v.lines)
}

// Cost returns the least cost of a match in one record, if there is a match.
func (f *Format) Cost(m matcher.Matcher, record []byte) (cost int, ok bool) {
	return m.Cost(f.asCompared(record))
}

// asCompared returns a record as the line that a matcher sees.
func (f *Format) asCompared(record []byte) []byte {
	if f.isAsCompared(record) {
		return record
	}
	return f.appendLine(nil, record, nil)
}

// isAsCompared reports whether text is lines that a matcher can take as they are.
func (f *Format) isAsCompared(text []byte) bool {
	return f.IsLines() && (!f.form.Typography || flow.IsPlain(text))
}

// appendLine appends a record as the line that a matcher sees. That ends in CRLF, since a
// matcher would take a CR before a lone LF for a part of the line end.
func (f *Format) appendLine(dst, record []byte, m *flow.Map) []byte {
	if !f.form.Flowed {
		record = f.Trim(record)
	}
	dst = slices.Grow(dst, len(record)+len("\r\n"))
	return append(f.form.Append(dst, record, m), "\r\n"...)
}

// matchingOneByOne is for records that may hold an LF when they are compared.
func (f *Format) matchingOneByOne(m matcher.Matcher, block []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		var line []byte
		for start, end := range f.All(block) {
			line = f.appendLine(line[:0], block[start:end], nil)
			if _, ok := m.Cost(line); ok && !yield(start, end) {
				return
			}
		}
	}
}

// A view is a block with each record made a line.
type view struct {
	lines  []byte
	places []place

	// For the usual paragraphs, these stand in for the places:
	block  []byte
	flowed flow.Paragraphs
}

// A place says which record a line of a view stands for.
type place struct{ line, start, end int }

var views parallel.Pool[view]

func (v *view) show(f *Format, block []byte) {
	v.lines = v.lines[:0]
	v.places = v.places[:0]
	if f.IsParagraphs() && (!f.form.Typography || flow.IsPlain(block)) {
		v.block = block
		v.lines = v.flowed.Append(v.lines, block)
		return
	}
	for start, end := range f.All(block) {
		v.places = append(v.places, place{line: len(v.lines), start: start, end: end})
		v.lines = f.appendLine(v.lines, block[start:end], nil)
	}
}

// record returns the edges of the record whose line starts at an offset. Offsets must come in order.
func (v *view) record(line int) (start, end int) {
	if len(v.places) == 0 {
		first := v.flowed.Source(line)
		return lines.start(v.block, first), paragraphs{}.end(v.block, first)
	}
	i := sort.Search(len(v.places), func(i int) bool { return v.places[i].line >= line })
	return v.places[i].start, v.places[i].end
}
