package main

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/permuterm"
)

func (w *wordFinder) findRecords(prefixes []string) error {
	if len(prefixes) != 2 {
		return errors.New("--records takes two prefixes, one for each field")
	}
	records, err := readRecords(w.records, w.files.encoding)
	if err != nil {
		return err
	}
	index, err := permuterm.NewRecords(records, permuterm.Options{Fast: true})
	if err != nil {
		return err
	}
	first, second := chars.Compose(prefixes[0]), chars.Compose(prefixes[1])
	if w.count {
		out := w.table("count")
		n := index.Count(first, second)
		out.Int(n)
		if n == 0 {
			err = errNotFound
		}
		return cmp.Or(out.Flush(), err)
	}
	out := w.table("first", "second")
	return printAll(out, sure(index.Match(first, second)), func(r [2]string) { out.Text(r[0]).Text(r[1]) })
}

func readRecords(path, encoding string) (records [][2]string, err error) {
	input := decode.Options{Encoding: encoding, Strict: true, Held: true}
	err = input.Read(path, func(text io.Reader) error {
		return input.ParseRows(text, "\t", func(_ int, cells []string) error {
			err := decode.OneLine(cells)
			if err != nil {
				return err
			}
			if len(cells) < 2 || strings.Join(cells[2:], "") != "" {
				return errors.New("want two fields with a tab between them")
			}
			records = append(records, [2]string{chars.Compose(cells[0]), chars.Compose(cells[1])})
			return nil
		})
	})
	return records, err
}
