package passages

import (
	"cmp"
	"strconv"

	"github.com/approx/approx/internal/tuning"
	"github.com/approx/approx/passages/internal/documents"
)

// A Query is a passage to look for. One that is empty, or all white space, is found nowhere.
type Query struct {
	Name string
	Text string
}

// ReadQueries reads JSON Lines, Parquet, or a list with a query on each line that is not blank. The path
// "-" is standard input. A query is named by the source's ID, or else by the field "id", or else by the
// number of its line or row. It is an error if any record cannot be read, or lacks the field.
func ReadQueries(path string, source Source) (queries []Query, err error) {
	opt := source.documents(tuning.Default(), 0)
	opt.Names = append(opt.Names, defaultID)
	err = opt.ReadList(path, source.Field != "", func(p documents.Piece) {
		queries = append(queries, Query{Name: nameOr(string(p.Name), p.Number), Text: string(p.Text)})
	})
	if err != nil {
		return nil, err
	}
	return queries, nil
}

func nameOr(name string, number int64) string { return cmp.Or(name, strconv.FormatInt(number, 10)) }
