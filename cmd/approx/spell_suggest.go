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

const batchWords = 64

var queryBatches parallel.Pool[queryBatch]

// batches yields the words, or without any those of standard input.
func (s *speller) batches(words []string) iter.Seq[*queryBatch] {
	return func(yield func(*queryBatch) bool) {
		if len(words) > 0 && !slices.Equal(words, []string{decode.Stdin}) {
			yield(&queryBatch{words: words})
			return
		}
		b := new(queryBatch)
		for line, err := range s.input.Lines(decode.Stdin) {
			b.words = slices.AppendSeq(b.words, strings.FieldsSeq(string(line.Text)))
			b.pause = line.Pause
			b.err = err
			if len(b.words) < batchWords && !b.pause && err == nil {
				continue
			}
			if !yield(b) {
				return
			}
			b = queryBatches.Get()
			b.words = b.words[:0]
		}
	}
}

func (s *speller) suggest(words []string) error {
	out := s.table("query", "word", "distance", "count")
	work := func(b *queryBatch) *queryBatch {
		b.rows = table.Rows{JSON: out.JSON, Columns: out.Columns, Bytes: b.rows.Bytes[:0]}
		s.answer(b)
		return b
	}
	outcome := errNotFound
	for b := range parallel.Map(parallel.Threads(s.threads), s.batches(words), work) {
		flush := b.pause || b.err != nil
		err := cmp.Or(out.Add(&b.rows, flush), b.err)
		if err != nil {
			return err
		}
		if b.found {
			outcome = nil
		}
		queryBatches.Put(b)
	}
	return cmp.Or(out.Flush(), outcome)
}

// answer fills the rows of a batch. A word without suggestions gets an empty one.
func (s *speller) answer(b *queryBatch) {
	b.found = false
	for _, word := range b.words {
		var err error
		b.suggestions, err = s.dictionary.Suggest(b.suggestions[:0], word, s.query)
		if err != nil {
			b.err = err
			return
		}
		for _, found := range b.suggestions {
			b.rows.Text(word).Text(found.Word).Int(found.Distance).Int64(found.Count)
			b.found = true
		}
		if len(b.suggestions) == 0 {
			b.rows.Text(word).Empty().Empty().Empty()
		}
	}
}
