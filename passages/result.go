package passages

import (
	"cmp"
	"errors"
	"iter"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/share"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/passages/internal/documents"
	"github.com/approx/approx/passages/internal/finder"
	"github.com/approx/approx/passages/internal/spool"
)

// A Result is what a search has found. Many matches are kept in a temporary file, so Close it afterwards.
// It is not safe for concurrent use.
type Result struct {
	Queries []Query
	Window  int    // as in the Options
	Tag     string // likewise

	Documents, Bytes int64 // that were searched
	// Problems name the text that could not be read. Only if there are none does "not found" mean "not there".
	Problems []error
	Notes    []string // about binary files, records without the field, and the like

	compared   []string // the queries
	ignoreCase bool
	field      string
	findings   spool.Spool
	tallies    []documents.Tally
	origins    []documents.Origin
	firsts     []int       // if merged, the place of each part's first tally
	label      share.Label // of a part
	index      string      // its folder, if one was searched
}

// A Match is the best match of a query in a document: of those with the fewest errors, the first to end.
// With Options.Window it may be of a window, if the whole query is not there.
type Match struct {
	Query    int // its place in Result.Queries
	Path     string
	Document string // its name, or else the number of its line or row, from 1
	// Start and End count characters of the document as it is stored, once JSON's escapes are decoded.
	Start, End int64
	Errors     int
	// QueryStart and QueryEnd are what was matched, in characters of the query as it is compared.
	QueryStart, QueryEnd int

	Text     string // from Start to End
	Compared string // the same, as it was compared
}

// A Summary is what was found of one query.
type Summary struct {
	Query     int
	Documents int64 // that have a match
	// Best is the match with the fewest errors, if there is any. One of the whole query comes before any
	// of a window, and of equals it is the first.
	Best Match
	// Length counts the characters of the query as it is compared, and Covered those that any match is of.
	Length, Covered int
}

// Close releases the matches.
func (r *Result) Close() { r.findings.Close() }

// sumUp fills in what follows from the tallies.
func (r *Result) sumUp() {
	isPart := r.label.Part.Of > 0
	report := documents.NewReport(r.tallies, r.field, isPart)
	r.Documents = report.Documents
	r.Bytes = report.Bytes
	r.Problems = report.Problems
	r.Notes = report.Notes
	if report.Files == 0 && len(r.Problems) == 0 && !isPart {
		r.Problems = []error{errors.New("no file was searched")}
		if r.index != "" {
			r.Problems[0] = decode.Blame(r.index, errors.New("this index holds no text"))
		}
	}
	r.origins = documents.Origins(r.tallies)
}

// Matches yields a match for each query and each document that has one, by query and then in the order of
// the input. An error ends them.
func (r *Result) Matches() iter.Seq2[Match, error] { return r.matches(func(*Match) {}) }

// matches also shows each finding to a function, after it has yielded the documents before.
func (r *Result) matches(show func(*Match)) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		var best Match
		current := place{query: -1}
		for f, err := range r.findings.All() {
			if err != nil {
				yield(Match{}, err)
				return
			}
			m, at := r.resolve(f)
			if at != current && current.query >= 0 && !yield(best, nil) {
				return
			}
			if at != current || replaces(&m, &best) {
				best = m
			}
			current = at
			show(&m)
		}
		if current.query >= 0 {
			yield(best, nil)
		}
	}
}

// A place is a query and a document.
type place struct {
	query, file int
	number      int64
}

// resolve turns what a finding counts from the start of its stretch into what counts from that of its file.
func (r *Result) resolve(f *spool.Finding) (Match, place) {
	stretch := int(f.Stretch)
	if r.firsts != nil {
		stretch += r.firsts[f.Part]
	}
	origin := r.origins[stretch]
	at := place{query: int(f.Query), file: origin.First, number: origin.Records + f.Number}
	return Match{
		Query:      at.query,
		Path:       r.tallies[stretch].Path,
		Document:   nameOr(string(f.Name), at.number),
		Start:      origin.Characters + f.Start,
		End:        origin.Characters + f.End,
		Errors:     int(f.Errors),
		QueryStart: int(f.QueryStart),
		QueryEnd:   int(f.QueryEnd),
		Text:       string(f.Text),
		Compared:   string(cmp.Or(f.Compared, f.Text)),
	}, at
}

// compareMatches orders those of one query: the whole query first, and then by errors.
func compareMatches(a, b *Match) int {
	return cmp.Or(cmp.Compare(b.QueryEnd-b.QueryStart, a.QueryEnd-a.QueryStart), cmp.Compare(a.Errors, b.Errors))
}

// replaces reports whether the match of a piece is better than the best of the pieces before it.
//
// Pieces overlap, and the best match of the document lies whole in one. An earlier piece that ties with it
// has only cut its end off, and so has the same start. A later one that ties is no better.
func replaces(later, best *Match) bool {
	order := cmp.Or(compareMatches(later, best), cmp.Compare(later.QueryStart, best.QueryStart))
	return order < 0 || order == 0 && later.Start == best.Start
}

// Summaries yields one for each query, found or not, in order. An error ends them.
func (r *Result) Summaries() iter.Seq2[Summary, error] {
	return func(yield func(Summary, error) bool) {
		var s Summary
		var covered bitset.BitSet
		cover := func(m *Match) {
			if int(covered.Count()) == len(r.compared[m.Query]) { // as after the first of many matches
				return
			}
			for i := m.QueryStart; i < m.QueryEnd; i++ {
				covered.Set(uint(i))
			}
		}
		// upTo yields the summaries before that of a query.
		upTo := func(query int) bool {
			for s.Query < query {
				s.Length = chars.Count(memory.Bytes(r.compared[s.Query]))
				s.Covered = int(covered.Count())
				if !yield(s, nil) {
					return false
				}
				s = Summary{Query: s.Query + 1}
				covered.ClearAll()
			}
			return true
		}
		going := true
		show := func(m *Match) {
			going = going && upTo(m.Query)
			cover(m)
		}
		for m, err := range r.matches(show) {
			if going && err != nil {
				yield(Summary{}, err)
			}
			if !going || err != nil {
				return
			}
			if s.Documents == 0 || compareMatches(&m, &s.Best) < 0 {
				s.Best = m
			}
			s.Documents++
		}
		upTo(len(r.Queries))
	}
}

// An Alignment sets a query beside a match. The three strings together are the query as it is compared.
type Alignment struct {
	Before, Query, After string         // only the middle one is aligned; the others are empty but for a window
	CIGAR                editdist.CIGAR // from Query to Match.Compared
}

// Align returns a cheapest alignment of a match. It needs Options.KeepText.
func (r *Result) Align(m Match) (Alignment, error) {
	query := r.compared[m.Query]
	offsets := finder.Offsets(query)
	a := Alignment{Before: query[:offsets[m.QueryStart]], After: query[offsets[m.QueryEnd]:]}
	a.Query = strings.TrimSuffix(query[len(a.Before):], a.After)
	pattern, err := editdist.Compile(a.Query, m.Errors, editdist.Options{IgnoreCase: r.ignoreCase})
	if err != nil {
		return a, err
	}
	var ok bool
	a.CIGAR, _, ok = pattern.Align([]byte(m.Compared))
	if !ok {
		return a, errors.New("the text of this match was not kept")
	}
	return a, nil
}
