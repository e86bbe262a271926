package documents

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/flow"
)

// ReadList visits each record of a file, or if it is text, each line that is not blank. Unlike a search,
// it fails if any cannot be read, or if a visit does. If needsRecords is set, text is refused.
func (o *Options) ReadList(path string, needsRecords bool, visit func(Piece) error) error {
	file := Stat(path)
	r := o.NewReader(file.Whole())
	defer r.Close()
	err := r.start()
	switch {
	case errors.Is(err, errBinary):
		err = errors.New("this is binary: no list, JSON Lines or Parquet file")
	case err != nil:
	case r.in.format == otherJSON:
		err = errors.New("this is not JSON Lines, with one object on each line; jq -c '.[]' converts an array")
	case r.in.format != plainText:
		return r.readRecords(visit)
	case needsRecords:
		err = fmt.Errorf("this is no JSON Lines or Parquet file, so it has no field %q", o.Field)
	default:
		err = r.readLines(visit)
	}
	return decode.Blame(path, err)
}

func (r *Reader) readLines(visit func(Piece) error) error {
	var visitErr error
	err := decode.Options{Strict: true}.EachLine(r.in.text, func(line decode.Line) bool {
		if !flow.IsBlank(line.Text) {
			visitErr = visit(Piece{Number: int64(line.Number), Text: bytes.TrimPrefix(line.Text, []byte("\uFEFF"))})
		}
		return visitErr == nil
	})
	return cmp.Or(visitErr, err)
}

func (r *Reader) readRecords(visit func(Piece) error) error {
	var b Batch
	for r.Next(&b) {
		for piece := range b.Pieces() {
			err := visit(piece)
			if err != nil {
				return decode.Blame(r.stretch.Path, err)
			}
		}
		r.Tally.Add(&b.Tally)
	}
	t := &r.Tally
	report := NewReport([]Tally{*t}, r.opt.Field, false)
	switch {
	case t.Remarks != nil && t.Remarks.NotUTF8: // in Shift JIS, that breaks the JSON too
		return errors.New(decode.NotUTF8.About(t.Path))
	case len(report.Problems) > 0:
		return report.Problems[0]
	case t.Lacking > 0:
		return fmt.Errorf("%s:%d: no text in the field %q", nameOf(t), t.Remarks.FirstLacking, r.opt.Field)
	}
	return nil
}
