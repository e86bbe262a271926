package documents

import (
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// A Report sums up some tallies for a user.
type Report struct {
	Files            int // that were read, in whole or in part
	Documents, Bytes int64
	Problems         []error  // text that should have been read, and was not
	Notes            []string // whatever else may be why something is not found
}

// Of each kind of note, and of files without the field, so many are named.
const mostNamed = 10

// NewReport takes the tallies of stretches in order. If they are only a part of the input, it cannot
// tell whether a file lacks the field.
func NewReport(tallies []Tally, field string, isPart bool) Report {
	r := reporter{field: field, isPart: isPart, noted: map[string]int{}}
	for file := range files(tallies) {
		r.Documents += file.Documents
		r.Bytes += file.Bytes
		if file.Documents > 0 || file.Bytes > 0 || file.Remarks == nil {
			r.Files++
		}
		if file.Remarks != nil {
			r.addProblems(&file)
			r.addNotes(&file)
		}
	}
	r.finish()
	return r.Report
}

// files yields the sum of each file's tallies.
func files(tallies []Tally) iter.Seq[Tally] {
	return func(yield func(Tally) bool) {
		var file Tally
		for i := range tallies {
			if i == 0 || tallies[i].From == 0 {
				file = Tally{Path: tallies[i].Path, Counts: Counts{From: tallies[i].From}}
			}
			file.add(&tallies[i], file.Records)
			isLast := i+1 == len(tallies) || tallies[i+1].From == 0
			if isLast && !yield(file) {
				return
			}
		}
	}
}

type reporter struct {
	Report
	field   string
	isPart  bool
	noted   map[string]int // by kind
	kinds   []string       // in the order in which they were met
	without []Tally        // the files whose records all lack the field
}

// nameOf says from where a file's lines are counted, if that is not its start.
func nameOf(file *Tally) string {
	if file.From > 0 {
		return fmt.Sprintf("%s (from byte %d)", file.Path, file.From)
	}
	return decode.Name(file.Path)
}

func (r *reporter) addProblems(file *Tally) {
	remarks := file.Remarks
	for _, p := range remarks.Problems {
		r.Problems = append(r.Problems, fmt.Errorf("%s:%d: %s", nameOf(file), p.Number, p.Message))
	}
	if remarks.MoreProblems > 0 {
		more := show.Count(int(remarks.MoreProblems), "more record")
		r.Problems = append(r.Problems, fmt.Errorf("%s: %s cannot be read", nameOf(file), more))
	}
	if remarks.Failure != "" {
		r.Problems = append(r.Problems, decode.Blame(file.Path, errors.New(remarks.Failure)))
	}
}

func (r *reporter) addNotes(file *Tally) {
	name := nameOf(file)
	if file.Remarks.Binary {
		r.note("skipped as binary", name+": skipped, as it is binary")
	}
	if file.Remarks.OtherJSON {
		r.note("read as plain text", name+": read as plain text, as it is not JSON Lines; jq -c '.[]' converts an array")
	}
	if file.Remarks.NotUTF8 {
		r.note("not in UTF-8", decode.NotUTF8.About(file.Path))
	}
	switch {
	case file.Lacking == 0:
	case file.Documents == 0 && !r.isPart:
		r.without = append(r.without, *file)
	default:
		records := show.Count(int(file.Lacking), "record")
		r.note("with such records", fmt.Sprintf("%s:%d: no text in the field %q; skipped %s like this",
			name, max(file.Remarks.FirstLacking, 1), r.field, records))
	}
}

func (r *reporter) note(kind, message string) {
	if r.noted[kind] == 0 {
		r.kinds = append(r.kinds, kind)
	}
	r.noted[kind]++
	if r.noted[kind] <= mostNamed {
		r.Notes = append(r.Notes, message)
	}
}

func (r *reporter) finish() {
	lacking := 0
	for i := range r.without {
		file := &r.without[i]
		// A single object among other documents describes them, as dataset_info.json does.
		if file.Lacking == 1 && r.Documents > 0 && extension(file.Path) == ".json" {
			r.note("with such records", NoField(file, r.field).Error())
			continue
		}
		lacking++
		if lacking <= mostNamed {
			r.Problems = append(r.Problems, NoField(file, r.field))
		}
	}
	if lacking > mostNamed {
		more := show.Count(lacking-mostNamed, "more file")
		r.Problems = append(r.Problems, fmt.Errorf("no record has the field %q in %s", r.field, more))
	}
	for _, kind := range r.kinds {
		if r.noted[kind] > mostNamed {
			r.Notes = append(r.Notes, show.Count(r.noted[kind]-mostNamed, "more file")+" "+kind)
		}
	}
}

// NoField returns the error for a file whose records all lack a field.
func NoField(file *Tally, field string) error {
	others := "it is empty in all"
	if file.Remarks != nil && len(file.Remarks.Fields) > 0 {
		others = "the fields are " + strings.Join(file.Remarks.Fields, ", ")
	}
	return decode.Blame(file.Path, fmt.Errorf("no record has text in the field %q; %s", field, others))
}
