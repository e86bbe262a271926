package passages

import (
	"cmp"
	"strconv"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/memory"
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
	var growth memory.Growth
	unchecked := 0 // bytes
	err = opt.ReadList(path, source.Field != "", func(p documents.Piece) error {
		queries = append(queries, Query{Name: nameOr(string(p.Name), p.Number), Text: string(p.Text)})
		unchecked += len(p.Text) + len(p.Name) + int(memory.SizeOf[Query]())
		if unchecked < 1<<20 {
			return nil
		}
		unchecked = 0
		return growth.Check("reading the queries")
	})
	if err != nil {
		return nil, err
	}
	return queries, nil
}

// memoryOf returns about the most bytes that a search takes for its queries. Each window counts as one more.
func memoryOf(queries []Query, window int) (bytes int64) {
	const forEachQuery, forEachCharacter = 600, 40
	for _, q := range queries {
		length := utf8.RuneCountInString(q.Text)
		bytes += forEachQuery + forEachCharacter*int64(length)
		if 0 < window && window < length {
			windows := (length + window - 1) / window
			bytes += int64(windows) * (forEachQuery + forEachCharacter*int64(window))
		}
	}
	return bytes
}

func nameOr(name string, number int64) string { return cmp.Or(name, strconv.FormatInt(number, 10)) }
