package documents

import (
	"cmp"
	"errors"
	"slices"

	"github.com/approx/approx/internal/text/decode"
)

// A Tally is what reading a stretch has found. Parts and indexes save it.
type Tally struct {
	Path string `json:"-"`
	Counts
	Remarks *Remarks `json:"remarks,omitempty"` // nil for most
}

// Counts are the numbers of a Tally. An index saves them as they lie in memory.
type Counts struct {
	From       int64 `json:"from,omitempty"`       // as in the Stretch; if not 0, it goes on from the one before
	Records    int64 `json:"records,omitempty"`    // lines or rows; none in a text file
	Characters int64 `json:"characters,omitempty"` // of a text file; none in others
	Documents  int64 `json:"documents,omitempty"`  // that start in it
	Bytes      int64 `json:"bytes,omitempty"`      // of text
	Lacking    int64 `json:"lacking,omitempty"`    // records without the field
}

// Remarks are what is unusual in a stretch.
type Remarks struct {
	Failure      string    `json:"failure,omitempty"`  // why it was not read to its end
	Problems     []Problem `json:"problems,omitempty"` // the first ones, in order
	MoreProblems int64     `json:"more_problems,omitempty"`
	FirstLacking int64     `json:"first_lacking,omitempty"` // the number of such a record
	Fields       []string  `json:"fields,omitempty"`        // the first in the alphabet that such records have
	Binary       bool      `json:"binary,omitempty"`
	OtherJSON    bool      `json:"other_json,omitempty"`
	NotUTF8      bool      `json:"not_utf8,omitempty"`
}

// A Problem is a record that cannot be read.
type Problem struct {
	Number  int64  `json:"number"`
	Message string `json:"message"`
}

// A tally keeps at most so many of each.
const (
	mostProblems = 100
	mostFields   = 50
)

func (t *Tally) remarks() *Remarks {
	if t.Remarks == nil {
		t.Remarks = new(Remarks)
	}
	return t.Remarks
}

// Failed reports whether the stretch was not read to its end.
func (t *Tally) Failed() bool { return t.Remarks != nil && t.Remarks.Failure != "" }

func (t *Tally) fail(path string, err error) {
	cause := errors.Unwrap(decode.Blame(path, err)) // without the path
	t.remarks().Failure = cmp.Or(t.remarks().Failure, cause.Error())
}

func (t *Tally) addProblem(number int64, message string) {
	r := t.remarks()
	place, _ := slices.BinarySearchFunc(r.Problems, number, func(p Problem, number int64) int {
		return cmp.Compare(p.Number, number)
	})
	r.Problems = slices.Insert(r.Problems, place, Problem{number, message})
	if len(r.Problems) > mostProblems {
		r.Problems = r.Problems[:mostProblems]
		r.MoreProblems++
	}
}

func (t *Tally) addLacking(number int64) {
	t.Lacking++
	t.noteLacking(number)
}

func (t *Tally) noteLacking(number int64) {
	r := t.remarks()
	if r.FirstLacking == 0 || number < r.FirstLacking {
		r.FirstLacking = number
	}
}

func (t *Tally) addField(path string) {
	r := t.remarks()
	place, known := slices.BinarySearch(r.Fields, path)
	if !known && place < mostFields {
		r.Fields = slices.Insert(r.Fields, place, path)
		r.Fields = r.Fields[:min(len(r.Fields), mostFields)]
	}
}

func (t *Tally) checkEncoding(text []byte) {
	if decode.EncodingWarnings(text) != 0 {
		t.remarks().NotUTF8 = true
	}
}

// Add adds the tally of a batch. The order of batches makes no difference.
func (t *Tally) Add(batch *Tally) { t.add(batch, 0) }

// add adds another tally, whose records are numbered from after so many.
func (t *Tally) add(other *Tally, before int64) {
	t.Records += other.Records
	t.Characters += other.Characters
	t.Documents += other.Documents
	t.Bytes += other.Bytes
	t.Lacking += other.Lacking
	theirs := other.Remarks
	if theirs == nil {
		return
	}
	ours := t.remarks()
	ours.Failure = cmp.Or(ours.Failure, theirs.Failure)
	ours.MoreProblems += theirs.MoreProblems
	ours.Binary = ours.Binary || theirs.Binary
	ours.OtherJSON = ours.OtherJSON || theirs.OtherJSON
	ours.NotUTF8 = ours.NotUTF8 || theirs.NotUTF8
	for _, p := range theirs.Problems {
		t.addProblem(before+p.Number, p.Message)
	}
	for _, path := range theirs.Fields {
		t.addField(path)
	}
	if theirs.FirstLacking > 0 {
		t.noteLacking(before + theirs.FirstLacking)
	}
}

// An Origin is what comes before a stretch in its file.
type Origin struct {
	First      int // the place of the file's first stretch
	Records    int64
	Characters int64
}

// Origins returns that of each of some stretches, which are in order.
func Origins(tallies []Tally) []Origin {
	origins := make([]Origin, len(tallies))
	for i := range tallies {
		origins[i].First = i
		if i > 0 && tallies[i].From > 0 {
			origins[i] = origins[i-1]
			origins[i].Records += tallies[i-1].Records
			origins[i].Characters += tallies[i-1].Characters
		}
	}
	return origins
}
