package approx

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/decode"
)

var format = container.Format{Kind: "records", Version: 1}

// A savedIndex is the content of a file. It leaves out the trees, which are many times the size
// of the records and quickly made again.
type savedIndex struct {
	opt  Options
	text string   // the records, one after another
	ends []uint64 // of each in text
}

func (s *savedIndex) parts(c container.Codec) {
	container.Number(c, "metric", &s.opt.Metric, editdist.Damerau)
	container.Flag(c, "ignore-case", &s.opt.IgnoreCase)
	container.Flag(c, "ignore-accents", &s.opt.IgnoreAccents)
	dontCare := int(s.opt.DontCare)
	container.Number(c, "dont-care", &dontCare, utf8.MaxRune)
	s.opt.DontCare = rune(dontCare)
	c.Require(utf8.ValidRune(s.opt.DontCare), "dont-care")
	container.Number(c, "errors", &s.opt.Errors, math.MaxInt)

	container.Text(c, "text", &s.text)
	container.Slice(c, "ends", &s.ends)
	var last uint64
	if len(s.ends) > 0 {
		last = s.ends[len(s.ends)-1]
	}
	c.Require(slices.IsSorted(s.ends) && last == uint64(len(s.text)), "ends")
}

// Save writes the records and the options to a file. What was at path stays whole until the new
// file is complete.
func (x *Index) Save(path string) error {
	records := x.allRecords()
	saved := savedIndex{opt: x.opt, ends: make([]uint64, len(records))}
	var text []byte
	for i, record := range records {
		text = append(text, record...)
		saved.ends[i] = uint64(len(text))
	}
	saved.text = string(text)
	return container.Save(path, format, saved.parts)
}

// Open returns the index that Save wrote, with the same ids. It checks every byte, and builds the
// trees again, so it takes as long as New. The file is not needed afterwards.
func Open(path string) (*Index, error) {
	var saved savedIndex
	file, err := container.Open(path, format, saved.parts)
	if err != nil {
		return nil, err
	}
	err = file.Close()
	if err != nil {
		return nil, err
	}
	records := make([]string, len(saved.ends))
	var start uint64
	for i, end := range saved.ends {
		records[i] = saved.text[start:end]
		start = end
	}
	x, err := New(records, saved.opt)
	return x, decode.Blame(path, err)
}
