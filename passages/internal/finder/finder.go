// Package finder compares queries with pieces of documents, and says where in the original each match is.
package finder

import (
	"github.com/approx/approx/internal/match/passage"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
)

// A Form says how text is changed before it is compared. It is always flowed, and its accents composed.
type Form struct {
	IgnoreAccents    bool
	IgnoreTypography bool
}

func (f Form) flow() flow.Form { return flow.Form{Flowed: true, Typography: f.IgnoreTypography} }

func (f Form) accents() chars.Form {
	if f.IgnoreAccents {
		return chars.Unaccented
	}
	return chars.Composed
}

// Apply returns text in the form. It works in the buffer.
func (f Form) Apply(buffer *[]byte, text []byte) []byte {
	*buffer = f.flow().Append((*buffer)[:0], text, nil)
	compared, _ := f.accents().Apply(*buffer)
	return compared
}

// Options say what to look for.
type Options struct {
	Form
	IgnoreCase bool
	Errors     func(length int) int // the bound for a pattern
	Window     int                  // if not 0, the length of the windows of a query that are patterns too
	KeepText   bool
}

// A Pattern is a query, or a window of it, in the form in which it is compared.
type Pattern struct {
	passage.Query
	query      int
	start, end int // in characters of the query
}

// A Finder is safe for concurrent use.
type Finder struct {
	Queries  []string // in the form in which they are compared
	Patterns []Pattern
	Overlap  int // if pieces share so many solid characters, every match lies whole in one

	opt Options
	set *passage.Set
}

// New returns the finder of some queries. An empty one is found nowhere.
func New(queries []string, opt Options) *Finder {
	f := &Finder{opt: opt}
	var buffer []byte
	for i, query := range queries {
		compared := string(opt.Apply(&buffer, []byte(query)))
		f.Queries = append(f.Queries, compared)
		f.addPatterns(i, compared)
	}
	all := make([]passage.Query, len(f.Patterns))
	for i := range all {
		all[i] = f.Patterns[i].Query
	}
	f.set = passage.NewSet(all)
	f.Overlap = f.set.Longest() + 1 // a space before the last one counts only if that is there
	return f
}

// addPatterns adds a query and its windows. They lie end to end, but the last ends where the query does.
func (f *Finder) addPatterns(query int, text string) {
	length := chars.Count([]byte(text))
	add := func(text string, start, end int) {
		errors := min(max(f.opt.Errors(end-start), 0), end-start)
		q := passage.Query{Text: text, Errors: errors, IgnoreCase: f.opt.IgnoreCase}
		f.Patterns = append(f.Patterns, Pattern{q, query, start, end})
	}
	if length > 0 {
		add(text, 0, length)
	}
	window := f.opt.Window
	if window == 0 || window >= length {
		return
	}
	offsets := Offsets(text)
	for next := 0; next < length; next += window {
		start := min(next, length-window)
		add(text[offsets[start]:offsets[start+window]], start, start+window)
	}
}

// Offsets returns where each character of a text starts, and then its size.
func Offsets(text string) (offsets []int) {
	for offset := range text {
		offsets = append(offsets, offset)
	}
	return append(offsets, len(text))
}

// ScanCost predicts the nanoseconds that Worker.Search takes for each byte.
func (f *Finder) ScanCost() float64 { return f.set.ScanCost() }
