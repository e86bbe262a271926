package main

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

// A queryBatch is one job. If pause is set, the user may be waiting for its answers.
type queryBatch struct {
	words []string
	pause bool
	err   error

	rows        table.Rows
	suggestions []spell.Suggestion
	found       bool
}

var queryBatches parallel.Pool[queryBatch]

func (s *speller) batches(words []string) iter.Seq[*queryBatch] {
	return func(yield func(*queryBatch) bool) {
		if len(words) > 0 && !slices.Equal(words, []string{decode.Stdin}) {
			yield(&queryBatch{words: words})
			return
		}
		b := new(queryBatch)
		for line, err := range s.input.Lines(decode.Stdin) {
			if b.pause, b.err = line.Pause, err; len(line.Text) > 0 {
				b.words = slices.AppendSeq(b.words, strings.FieldsSeq(string(line.Text)))
			}
			if len(b.words) >= 64 || b.pause || err != nil {
				if !yield(b) {
					return
				}
				b = queryBatches.Get()
				b.words = b.words[:0]
			}
		}
	}
}

func (s *speller) suggest(words []string) error {
	out, outcome := s.table("query", "word", "distance", "count"), errNotFound
	for b := range parallel.Map(parallel.Threads(s.threads), s.batches(words), func(b *queryBatch) *queryBatch {
		b.rows, b.found = table.Rows{JSON: out.JSON, Columns: out.Columns, Bytes: b.rows.Bytes[:0]}, false
		for _, word := range b.words {
			var err error
			if b.suggestions, err = s.dictionary.Suggest(b.suggestions[:0], word, s.query); err != nil {
				b.err = err
				break
			}
			for _, found := range b.suggestions {
				b.rows.Text(word).Text(found.Word).Int(found.Distance).Int64(found.Count)
			}
			if b.found = b.found || len(b.suggestions) > 0; len(b.suggestions) == 0 {
				b.rows.Text(word).Empty().Empty().Empty()
			}
		}
		return b
	}) {
		if err := cmp.Or(out.Add(&b.rows, b.pause || b.err != nil), b.err); err != nil {
			return err
		}
		if b.found {
			outcome = nil
		}
		queryBatches.Put(b)
	}
	return cmp.Or(out.Flush(), outcome)
}
