// Package records knows where a record of a file ends, and in what form it is compared. Nothing
// else in a search does.
//
// A record is what is selected and counted: a line, a paragraph, the lines from one heading to the
// next, or the bytes up to a NUL. A matcher knows only lines, so each record is shown to it as one.
//
// A unit is what is printed, and what context is counted in. It is the record, except that a
// paragraph is printed by lines.
package records

import (
	"bytes"
	"iter"
	"regexp"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
)

// A Format is a kind of record. It is safe for concurrent use.
type Format struct {
	records splitter
	units   splitter
	form    flow.Form
	lineEnd byte // what the numbers of lines count
}

// Lines returns the format whose records end with LF or CRLF.
func Lines() Format { return Format{records: lines, units: lines, lineEnd: '\n'} }

// NULTerminated returns the format whose records end with NUL, and are compared as they stand.
func NULTerminated() Format { return Format{records: terminated(0), units: terminated(0)} }

// Paragraphs returns the format whose records are the lines between blank ones, flowed.
func Paragraphs() Format {
	return Format{records: paragraphs{}, units: lines, form: flow.Form{Flowed: true}, lineEnd: '\n'}
}

// Headed returns the format whose records start at each line that heading matches, flowed.
func Headed(heading *regexp.Regexp) Format {
	s := headed{heading}
	return Format{records: s, units: s, form: flow.Form{Flowed: true}, lineEnd: '\n'}
}

// WithoutTypography returns the format with characters compared in their plain forms.
func (f Format) WithoutTypography() Format {
	f.form.Typography = true
	return f
}

// Form returns the form in which records are compared. Patterns must be in it too.
func (f *Format) Form() flow.Form { return f.form }

// IsLines reports whether each line is a record. Then a file can be searched from any line on.
func (f *Format) IsLines() bool { return f.records == lines }

// IsParagraphs reports whether records are paragraphs, of which only the lines that match are printed.
func (f *Format) IsParagraphs() bool { return f.records == paragraphs{} }

// HasLines reports whether a record is made of whole lines, and numbered by them.
func (f *Format) HasLines() bool { return f.lineEnd == '\n' }

// All yields the start and end of each record in a block of whole ones.
func (f *Format) All(block []byte) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		start := f.records.skip(block, 0)
		for start < len(block) {
			end := f.records.end(block, start)
			if !yield(start, end) {
				return
			}
			start = f.records.skip(block, end)
		}
	}
}

// Count returns the number of records in a block of whole ones.
func (f *Format) Count(block []byte) (n int) {
	if f.IsLines() {
		return chars.CountLines(block)
	}
	for range f.All(block) {
		n++
	}
	return n
}

// UnitStart returns the start of the unit that holds the byte at pos.
func (f *Format) UnitStart(block []byte, pos int) int { return f.units.start(block, pos) }

// UnitEnd returns the end of the unit that holds the byte at pos.
func (f *Format) UnitEnd(block []byte, pos int) int { return f.units.end(block, pos) }

// LineEnds returns by how much the number of a line grows over text.
func (f *Format) LineEnds(text []byte) int64 { return int64(bytes.Count(text, []byte{f.lineEnd})) }

// Trim returns a unit without what ends it.
func (f *Format) Trim(unit []byte) []byte {
	if f.HasLines() {
		return chars.TrimEOL(unit)
	}
	return bytes.TrimSuffix(unit, []byte{f.lineEnd})
}
